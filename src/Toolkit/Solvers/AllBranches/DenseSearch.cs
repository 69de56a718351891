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
            run.Remark("The problem is singular: it has a solution for every λ. The eigenvalues given are those at which its rank drops further; their bounds hold only for changes that keep it singular.");

        var states = spectrum.Values.Select((value, j) => new State(
            value * form.Scale.Typical, Column(spectrum.Right, j), spectrum.Left is { } left ? Column(left, j) : null));
        var extraction = new Extraction(form, linearization, lambda => Math.Max(lambda.Magnitude, form.Scale.Low), run) { ByTrial = degenerate || spectrum.IsSingular };
        var candidates = extraction.Candidates([.. states]);
        var sieve = new Sieve(form, new Polisher(form, run), run) { IsSingular = spectrum.IsSingular, Leeway = quick ? 1e-3 : double.PositiveInfinity };

        // Candidates that turn out to be artefacts leave room for farther ones.
        for (var reach = Reach(candidates, region.Count); ; reach = double.PositiveInfinity)
        {
            var near = candidates.FindAll(c => region.Distance(c.Lambda) <= reach + (1e-3 * c.Unit));
            var sifted = sieve.Sift(near);
            if (region.IsDisc || near.Count == candidates.Count || sifted.Found.Count(pair => region.Distance(pair.Estimate.Lambda) <= reach + 1e-6 * reach) >= region.Count)
                return Selection.Of(sifted, region, run) with { CountChecked = spectrum.IsSingular ? false : null };
        }

        Vec Column(Dense<Complex> vectors, int j) =>
            Vec.CopyOf<Complex>(companion is null ? vectors.Column(j) : companion.Unfolded(solved, vectors.ColumnRange(j, 1)).Column(0));
    }

    private double Reach(List<Candidate> candidates, int count) =>
        candidates.Where(c => c.Counts).Select(c => region.Distance(c.Lambda)).Order().Skip(count - 1).DefaultIfEmpty(region.Radius).First();

    private FiniteSpectrum Spectrum<T>(Linearization linearization, bool quick)
        where T : unmanaged, INumberBase<T>
    {
        // Left eigenvectors of the linearization cost about as much as ten of its factorizations; each spares one of the problem's.
        var size = (double)linearization.Size;
        var left = Math.Min(region.Count, size) * run.Analysis(form.Large).FactorCost(real: false) > Math.Max(0.05, 4e-10 * size * size * size);
        return FiniteSpectrum.Of(linearization.Assemble<T>(derivative: false, 1), linearization.Assemble<T>(derivative: true, -form.Scale.Typical), left, quick);
    }
}
