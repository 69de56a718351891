using System.Collections.Concurrent;
using Twopar.Branches;
using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Counting;

/// <summary>
/// The function P(λ) whose zeros are the eigenvalues, from the user's matrices and functions alone. For one equation it is the product of
/// det T over some sheets. For two it is their resultant: the product of det A over the branches of B, with their poles multiplied out.
/// For more it is the product of det A over the eigenvalues of the others, whose Δ0 does not depend on λ.
/// </summary>
internal sealed class Determinant
{
    /// <summary>A factor that changes every rounding of a matrix, and its determinant only by a known amount.</summary>
    private const double Jitter = 1.0594630943592953;

    /// <summary>The multiple of its own scale at which μ shows the degree of det A.</summary>
    private const double LargeMu = 1e6;

    /// <summary>The modelled seconds that any factorization takes, however small.</summary>
    private const double Overhead = 1e-5;

    private readonly ConcurrentDictionary<Complex, Lazy<Complex>> values = new();
    private readonly Form form;
    private readonly BranchStructure structure;
    private readonly Run run;
    private readonly Lazy<int> degree;
    private readonly bool isMirrored;

    public Determinant(Form form, BranchStructure structure, int[][] sheets, Run run)
    {
        (this.form, this.structure, Sheets, this.run, degree) = (form, structure, sheets, run, new(DegreeInMu));
        isMirrored = form.IsReal && sheets.Length == form.Terms.Aggregate(1, (count, term) => count * term.Sheets);
        var branches = form.HasOneEquation ? sheets.Length : structure.Branches;
        Cost = (branches * (form.Large.Analysis.FactorCost(real: false) + Overhead)) + structure.ValuesCost;
    }

    /// <summary>The combinations of sheets that the product runs over.</summary>
    public int[][] Sheets { get; }

    /// <summary>The modelled seconds of one value.</summary>
    public double Cost { get; }

    /// <summary>Whether an eigenvalue on these sheets is a zero of P.</summary>
    public bool Covers(int[] sheets) => Array.Exists(Sheets, own => own.AsSpan().SequenceEqual(sheets));

    public bool Covers(JudgedPair pair) => Covers(pair.Sheets);

    /// <summary>
    /// A logarithm of P(λ), but for a constant; NaN where it cannot be computed. Each is computed once, and serves its mirror image.
    /// </summary>
    public Complex Logarithm(Complex lambda) => isMirrored && lambda.Imaginary < 0
        ? Complex.Conjugate(Logarithm(Complex.Conjugate(lambda)))
        : values.GetOrAdd(lambda, z => new(() => Evaluate(z, 1))).Value;

    /// <summary>The relative error of P(λ), as a second computation with other roundings shows it.</summary>
    public double Noise(Complex lambda) =>
        Principal(Evaluate(lambda * (1 + (2 * Scalar.Roundoff)), Jitter) - Logarithm(lambda)).Magnitude is var noise && double.IsNaN(noise)
            ? double.PositiveInfinity
            : noise;

    /// <summary>The logarithm with its imaginary part between −π and π.</summary>
    public static Complex Principal(Complex logarithm) => new(logarithm.Real, Math.IEEERemainder(logarithm.Imaginary, 2 * Math.PI));

    private Complex Evaluate(Complex lambda, double scale)
    {
        Compute.ThrowIfCancelled();
        if (!Complex.IsFinite(lambda))
            return Complex.NaN;
        if (form.HasOneEquation || structure.HasSeveral)
            return Sum(structure.At(lambda, Sheets), mu => Of(form.Large, lambda, mu, scale));

        // det B = lc(λ) Π (μ − g_i), and the poles of the product are those of 1 / lc to the degree of det A.
        var branches = structure.SecondValues(lambda);
        var product = Sum(structure.Isolated(lambda, branches), mu => Of(form.Large, lambda, [mu], scale));
        if (branches.Length == form.Equations[1].Size)
            return product;
        var anyMu = BranchStructure.Anywhere * form.Equations[1].Magnitude(form.Equations[1].At(lambda, 0)) / form.Equations[1]
            .Magnitude(form.Equations[1].PartWeights(2));
        var leading = Of(form.Equations[1], lambda, [anyMu], scale) - Sum(branches, mu => Complex.Log(anyMu - mu));
        return product + (degree.Value * leading);
    }

    private static Complex Sum<T>(IEnumerable<T> items, Func<T, Complex> term) =>
        items.Aggregate(Complex.Zero, (sum, item) => sum + term(item));

    private Complex Of(Equation equation, Complex lambda, Complex[] mu, double scale) =>
        run.LogDeterminant(equation, Array.ConvertAll(equation.At(lambda, mu), weight => weight * scale), refusesZero: scale == Jitter)
        - (equation.Size * Math.Log(scale));

    /// <summary>
    /// If this is off, P has zeros or poles at the poles of the branches, and a small circle round each accounts for them.
    /// </summary>
    private int DegreeInMu()
    {
        var lambda = BranchStructure.Anywhere * form.Scale.Typical;
        var large = form.Large.Magnitude(form.Large.At(lambda, 0)) / form.Large.Magnitude(
            form.Large.PartWeights(2)) * LargeMu * BranchStructure.Anywhere;
        var slope = (Of(form.Large, lambda, [2 * large], 1) - Of(form.Large, lambda, [large], 1)).Real / Math.Log(2);
        return double.IsFinite(slope) ? (int)Math.Round(slope) : 0;
    }
}
