using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Refinement;

namespace Twopar.Solvers;

/// <summary>Proposes the whole spectrum of a small problem's linearization.</summary>
/// <param name="unscaled">The linearization.</param>
/// <param name="isQuick">Whether the QR algorithm may be used in place of QZ, where the second matrix is regular.</param>
internal sealed class DenseSearch(Linearization unscaled, bool isQuick) : Search
{
    /// <summary>How many complex matrices of the linearization's size are alive at once, at most.</summary>
    private const int Copies = 8;

    /// <summary>The modelled seconds for the cube of the size: of the spectrum, and of its left vectors.</summary>
    private const double SpectrumCost = 1.5e-9, LeftCost = 4e-10;

    /// <summary>The modelled seconds below which sparing factorizations is not worth left vectors, which are less accurate.</summary>
    private const double WorthSparing = 0.05;

    protected override string Name => "dense";

    /// <summary>The size of the pencil that is solved.</summary>
    public static long Size(Form form, Linearization linearization) => Companion.Of(form, linearization)?.Size ?? linearization.Size;

    public static void CheckFits(double size)
    {
        if (size * size > Array.MaxLength || Copies * 16 * size * size >= Memory.Available)
        {
            throw new TwoparException(
                $"All eigenvalues at once would take dense matrices with {size:0} rows or more, which do not fit in memory. "
                + "Ask for a few near a target instead.", Remedy.Target);
        }
    }

    protected override Evidence Run(Spectrum found)
    {
        var (form, unit) = (found.Form, found.Form.Scale.Typical);
        found.Run.Report("Computing the whole spectrum", 0);
        var sizes = unscaled.Sizes(0, unit);
        var linearization = sizes is null ? unscaled : unscaled.Scaled(sizes);
        var companion = Companion.Of(form, linearization);
        var solved = companion?.Linearized(unit) ?? linearization;
        var spectrum = solved.IsReal ? SpectrumOf<double>(solved, found) : SpectrumOf<Complex>(solved, found);

        // The eigenvectors of a singular pencil say nothing about μ.
        if (sizes is null || spectrum.IsSingular)
        {
            var sheets = found.Structure.Sheets(_ => true);
            found.Propose(spectrum.Values.SelectMany(value => Estimates.At(form, found.Structure, value * unit, 0, sheets, found.Run)));
            found.Embedded = [.. spectrum.Values.Select(value => EmbeddedEigenvalues.At(form, found.Structure, value * unit, found.Run))
                .OfType<JudgedPair>()];
            return Evidence.Complete with { IsDoubtful = true };
        }

        State[] states = [.. spectrum.Values.Select((value, j) =>
            new State(value * unit, Column(spectrum.Right, j), spectrum.Left is { } left ? Column(left, j) : null))];
        return Evidence.After(found.Propose(new Extraction(found, linearization).Of(states).SelectMany(estimates => estimates)));

        Vec Column(Dense<Complex> vectors, int j) =>
            Vec.CopyOf<Complex>(companion is null ? vectors.Column(j) : companion.Unfolded(solved, vectors.ColumnRange(j, 1)).Column(0));
    }

    private FiniteSpectrum SpectrumOf<T>(Linearization linearization, Spectrum found)
        where T : unmanaged, INumberBase<T>
    {
        var cube = Math.Pow(linearization.Size, 3);
        var spared = Math.Min(found.Query.Count, linearization.Size) * found.Form.Large.Analysis.FactorCost(real: false);
        var (a, b) =
            (linearization.Assemble<T>(derivative: false, 1), linearization.Assemble<T>(derivative: true, -found.Form.Scale.Typical));
        found.Run.Spend(SpectrumCost * cube);
        return FiniteSpectrum.Of(a, b, left: spared > Math.Max(WorthSparing, LeftCost * cube), isQuick);
    }
}
