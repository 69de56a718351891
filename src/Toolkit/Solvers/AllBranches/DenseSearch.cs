using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>Finds the eigenvalues of a small problem in a region, from the whole spectrum of its linearization.</summary>
internal sealed class DenseSearch(Form form, Linearization unscaled, Region region, Run run)
{
    /// <summary>How many complex matrices of the linearization's size are alive at once, at most.</summary>
    private const int Copies = 8;

    public static bool Fits(double size) => size * size <= Array.MaxLength && Copies * 16 * size * size < Memory.Available;

    /// <summary>The size of the pencil that is solved.</summary>
    public static long Size(Form form, Linearization linearization) => Companion.Of(form, linearization)?.Size ?? linearization.Size;

    public Outcome Search()
    {
        var sizes = unscaled.Sizes(0, form.Scale.Typical);
        var linearization = sizes is null ? unscaled : unscaled.Scaled(sizes);
        var outcome = Search(linearization, degenerate: sizes is null, quick: true);
        return outcome.Reason is null ? outcome : Search(linearization, degenerate: sizes is null, quick: false);
    }

    private Outcome Search(Linearization linearization, bool degenerate, bool quick)
    {
        run.Report("Computing the whole spectrum", 0);
        var companion = Companion.Of(form, linearization);
        var solved = companion?.Linearized(form.Scale.Typical) ?? linearization;
        var spectrum = solved.IsReal ? Spectrum<double>(solved, quick) : Spectrum<Complex>(solved, quick);
        if (spectrum.IsSingular && !degenerate)
        {
            run.Remark("The problem is singular: it has a solution for every λ. The eigenvalues given are those at which its rank "
                + "drops further; their bounds hold only for changes that keep it singular.");
        }

        var states = spectrum.Values.Select((value, j) => new State(
            value * form.Scale.Typical, Column(spectrum.Right, j), spectrum.Left is { } left ? Column(left, j) : null));
        var extraction = new Extraction(form, linearization, lambda => Math.Max(lambda.Magnitude, form.Scale.Low), run)
        {
            ByTrial = degenerate || spectrum.IsSingular,
        };
        var sieve = new Sieve(form, new Polisher(form, run), run)
        {
            IsSingular = spectrum.IsSingular,
            Leeway = quick ? 1e-3 : double.PositiveInfinity,
        };
        var sifted = SiftNearest(extraction.Candidates([.. states]), sieve);
        return Selection.Of(sifted, region, run) with { CountChecked = spectrum.IsSingular ? false : null };

        Vec Column(Dense<Complex> vectors, int j) =>
            Vec.CopyOf<Complex>(companion is null ? vectors.Column(j) : companion.Unfolded(solved, vectors.ColumnRange(j, 1)).Column(0));
    }

    /// <summary>Sifts the candidates that are needed. If some turn out to be artefacts, that leaves room for the farther ones.</summary>
    private Sifted SiftNearest(List<Candidate> candidates, Sieve sieve)
    {
        var reach = Selection.Reach(candidates, region.Count, region) ?? region.Radius;
        var near = candidates.FindAll(c => region.Distance(c.Lambda) <= reach + (1e-3 * c.Unit));
        var sifted = sieve.Sift(near);
        var isEnough = sifted.Found.Count(pair => region.Distance(pair.Estimate.Lambda) <= reach + (1e-6 * reach)) >= region.Count;
        return region.IsDisc || near.Count == candidates.Count || isEnough ? sifted : sieve.Sift(candidates);
    }

    private FiniteSpectrum Spectrum<T>(Linearization linearization, bool quick)
        where T : unmanaged, INumberBase<T>
    {
        // Left eigenvectors of the linearization cost about as much as ten of its factorizations; each spares one of the problem's.
        var size = (double)linearization.Size;
        var spared = Math.Min(region.Count, size) * run.Analysis(form.Large).FactorCost(real: false);
        var (a, b) = (linearization.Assemble<T>(derivative: false, 1), linearization.Assemble<T>(derivative: true, -form.Scale.Typical));
        return FiniteSpectrum.Of(a, b, left: spared > Math.Max(0.05, 4e-10 * size * size * size), quick);
    }
}
