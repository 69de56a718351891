using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Branches;

/// <summary>The curve of a second equation. Its branches are the finite eigenvalues μ of −(B1 + λ B2) y = μ B3 y.</summary>
internal sealed class PencilCurve : Curve
{
    private const int LargestPencil = 1000;

    /// <summary>Two points without a meaning, in units of λ, at which the branches are counted.</summary>
    private const double FirstSample = 0.7381, SecondSample = -0.0137;

    /// <summary>The relative gap below which two values are one, and the one above which they are surely two.</summary>
    private const double Equal = 1e-14, Apart = 1e-2;

    /// <summary>The relative distance in λ within which two branches meet right here.</summary>
    private const double Here = 1e-12;

    /// <summary>The relative distance from which a pole is examined.</summary>
    private const double PoleProbe = 1e-7;

    private readonly Balance balance;
    private readonly Dense<Complex>[] parts;

    private PencilCurve(Balance balance)
        : base(balance.Form.Large)
    {
        this.balance = balance;
        parts = Array.ConvertAll(Pencil.Matrices, matrix => matrix.ToDense<Complex>());
        var sample = Spectrum(FirstSample * Unit);
        if (sample.IsSingular)
        {
            throw new TwoparException(
                "The second equation is singular for every λ and μ, so it defines no branches μ = g(λ). Use the default method.");
        }

        Count = sample.Values.Length;
        if (Count < Pencil.Size)
            Count = Math.Max(Count, Spectrum(SecondSample * Unit).Values.Length);
        if (Count == 0)
        {
            throw new TwoparException("The second equation does not determine μ, so it has no finite branches μ = g(λ). "
                + "Exchange the equations, or use the default method.");
        }
    }

    public override int Count { get; }

    protected override ReducedPencil Reduced => field ??= ReducedPencil.Of(Pencil, exact: false);

    public static PencilCurve Of(Equation pencil) => pencil.Size <= LargestPencil
        ? new(new Balance(new Form([pencil], [])))
        : throw new TwoparException($"Branches are followed for a small second equation, and its {pencil.Size} rows are past "
            + $"the limit of {LargestPencil}. Put the larger equation first, or use the default method.");

    /// <summary>The eigenvalues by QZ, each with g′ = −wᴴB2y / wᴴB3y.</summary>
    public override BranchValues At(Complex lambda)
    {
        var spectrum = Spectrum(lambda);
        var (byLambda, byMu) = (Products.Times(parts[1], spectrum.Right), Products.Times(parts[2], spectrum.Right));
        var slopes = new Complex[spectrum.Values.Length];
        for (var i = 0; i < slopes.Length; i++)
        {
            var w = spectrum.Left!.Value.Column(i);
            slopes[i] = -Vectors.Dot<Complex>(w, byLambda.Column(i)) / Vectors.Dot<Complex>(w, byMu.Column(i));
            if (Pencil.IsReal && lambda.Imaginary == 0 && spectrum.Values[i].Imaginary == 0)
                slopes[i] = slopes[i].Real;
        }

        return BranchValues.Sorted(lambda, spectrum.Values, slopes);
    }

    /// <summary>Rounding splits a Jordan chain widely, but the slopes are then so steep that the parts meet at once.</summary>
    public override bool IsMultiple(BranchValues all, int branch)
    {
        if (all.Count == 1)
            return false;
        var neighbour = all.Places.Where(other => other != branch).MinBy(other => all.Distance(branch, other));
        var gap = all.Distance(branch, neighbour);
        var size = all.Values[branch].Magnitude + MuUnit(all.Lambda);
        var closing = (all.Slopes[branch] - all.Slopes[neighbour]).Magnitude;
        return gap <= Equal * size || (gap <= Apart * size && !(gap > Here * ScaleAt(all.Lambda) * closing));
    }

    public override Vec Eigenvector(Complex lambda, Complex mu) =>
        balance.Restore(new Estimate(lambda, [mu], base.Eigenvector(lambda, mu))).X;

    public override Complex[] BranchPointCandidates() => Count == 1 ? [] : Discriminant.Zeros(Reduced, Unit);

    /// <summary>The eigenvalues of B22, without those that cancel.</summary>
    protected override Complex[] FindPoles() => Array.FindAll(base.FindPoles(), BlowsUpAt);

    /// <summary>A weak pole shows only in the slopes. A strong one shows only in the values, since wᴴB3y drowns in rounding.</summary>
    private bool BlowsUpAt(Complex point)
    {
        var step = new Complex(0, PoleProbe * ScaleAt(point));
        var (near, far) = (At(point + step), At(point + (8 * step)));
        return near.Count < Count || far.Count < Count || Doubles(far.Values, near.Values) || Doubles(far.Slopes, near.Slopes);

        static bool Doubles(Complex[] from, Complex[] to) => !(to.Max(Complex.Abs) <= 2 * from.Max(Complex.Abs));
    }

    private FiniteSpectrum Spectrum(Complex lambda)
    {
        var value = Dense<Complex>.Create(Pencil.Size, Pencil.Size, (i, j) => -parts[0][i, j] - (lambda * parts[1][i, j]));
        return value.HasRealEntries() && Pencil.Matrices[2].IsReal
            ? FiniteSpectrum.Of(value.To<double>(), parts[2].To<double>(), left: true)
            : FiniteSpectrum.Of(value, parts[2].Copy(), left: true);
    }
}
