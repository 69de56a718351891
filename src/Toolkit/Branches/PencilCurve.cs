using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Solvers;

namespace Twopar.Branches;

/// <summary>The curve of a second equation. Its branches are the finite eigenvalues μ of −(B1 + λ B2) y = μ B3 y.</summary>
internal sealed class PencilCurve : Curve
{
    private const int LargestPencil = 1000;
    private const int LargestPairing = 2500;

    /// <summary>The relative distance at which two branches are sought, in place of none.</summary>
    private const double Separation = 1e-6;

    private readonly Balance balance;
    private readonly Dense<Complex>[] parts;

    private PencilCurve(Balance balance)
        : base(balance.Form.Large)
    {
        (this.balance, parts) = (balance, Array.ConvertAll(Pencil.Matrices, matrix => matrix.ToDense<Complex>()));
        var generic = Spectrum(0.7381 * Unit);
        if (generic.IsSingular)
            throw new TwoparException("The second equation is singular for every λ and μ, so it defines no branches μ = g(λ). Use the default method.");
        Count = generic.Values.Length == Pencil.Size ? Pencil.Size : Math.Max(generic.Values.Length, Spectrum(-0.0137 * Unit).Values.Length);
        if (Count == 0)
            throw new TwoparException("The second equation does not determine μ, so it has no finite branches μ = g(λ). Exchange the equations, or use the default method.");
    }

    public override int Count { get; }

    protected override ReducedPencil Reduced => field ??= ReducedPencil.Of(Pencil, exact: false);

    public static PencilCurve Of(Equation pencil) => pencil.Size <= LargestPencil
        ? new(new Balance(new Form(pencil, [])))
        : throw new TwoparException($"Branches are followed for a small second equation, and its {pencil.Size} rows are past the limit of {LargestPencil}. Put the larger equation first, or use the default method.");

    /// <summary>The eigenvalues by QZ, each with g′ = −wᴴB2y / wᴴB3y.</summary>
    public override Fan At(Complex lambda)
    {
        var spectrum = Spectrum(lambda);
        var images = Array.ConvertAll(parts, part => Products.Times(part, spectrum.Right));
        var (values, slopes) = (spectrum.Values, new Complex[spectrum.Values.Length]);
        for (var i = 0; i < values.Length; i++)
        {
            var p = Array.ConvertAll(images, image => Vectors.Dot<Complex>(spectrum.Left!.Value.Column(i), image.Column(i)));
            slopes[i] = -p[1] / p[2];
            if (Pencil.IsReal && lambda.Imaginary == 0 && values[i].Imaginary == 0)
                slopes[i] = slopes[i].Real;
        }

        return Fan.Sorted(lambda, values, slopes);
    }

    public override bool IsMultiple(Fan fan, int branch)
    {
        var (mu, gap) = (fan.Values[branch], fan.Gap(branch));
        var size = mu.Magnitude + MuUnit(fan.Lambda);
        return gap <= 1e-14 * size || (gap <= 1e-2 * size && Enumerable.Range(0, fan.Count).Any(other =>
            other != branch && (fan.Values[other] - mu).Magnitude <= gap
            && (fan.Slopes[other] - fan.Slopes[branch]).Magnitude is var spread && !(gap > 1e-12 * ScaleAt(fan.Lambda) * spread)));
    }

    public override Vec Eigenvector(Complex lambda, Complex mu) => balance.Restore(new Estimate(lambda, [mu], base.Eigenvector(lambda, mu))).X;

    /// <summary>
    /// The λ at which two branches are a fixed relative distance apart: g_i − τ = (1 + ε)(g_j − τ), after Jarlebring, Kvaal and Michiels.
    /// That is a two-parameter problem of the pencil with itself, and unlike the one for g_i = g_j it is regular.
    /// </summary>
    public override Complex[] BranchPointCandidates()
    {
        if (Count == 1)
            return [];
        var (b, center) = (Pencil.Matrices, 0.3719 * MuUnit(Unit));
        var stretched = new Equation([new("B1", b[0], 1, 0, 0), new("B2", b[1], 0, 1, 0), new("B3", b[2], -Separation * center, 0, 1 + Separation)]);
        var pairing = new Linearization(stretched, [Reduced]);
        if (pairing.Size > LargestPairing)
            throw new TwoparException($"The branch points are the eigenvalues of a pencil with {pairing.Size} rows, which is past the limit of {LargestPairing}.");
        return pairing.IsReal ? Eigenvalues<double>(pairing) : Eigenvalues<Complex>(pairing);
    }

    /// <summary>The eigenvalues of B22, without those that cancel: at a pole, some slope grows as λ comes closer.</summary>
    protected override Complex[] FindPoles() => Array.FindAll(base.FindPoles(), pole =>
    {
        var step = new Complex(0, 1e-7 * ScaleAt(pole));
        var (near, far) = (At(pole + step), At(pole + (8 * step)));
        return near.Count < Count || far.Count < Count || !(Steepest(near) <= 2 * Steepest(far));

        static double Steepest(Fan fan) => fan.Slopes.Max(slope => slope.Magnitude);
    });

    private double MuUnit(Complex lambda) => Pencil.Magnitude(Pencil.At(lambda, 0)) / Pencil.Matrices[2].Norm;

    /// <summary>By shift and invert, which needs no rank decision: an infinite eigenvalue only adds a candidate that comes to nothing.</summary>
    private Complex[] Eigenvalues<T>(Linearization pairing)
        where T : unmanaged, INumberBase<T>
    {
        var (value, slope) = (pairing.Assemble<T>(derivative: false, 1), pairing.Assemble<T>(derivative: true, -Unit));
        if (Reduced.IsDegenerate)
            return Array.ConvertAll(FiniteSpectrum.Of(value, slope).Values, z => z * Unit);

        const double Shift = 0.0913;
        Vectors.Axpy<T>(Scalar.From<T>(-Shift), slope.Data, value.Data);
        using var factors = new DenseLu<T>(value);
        factors.Solve(slope);
        return [.. Eigensolver.Of(slope, vectors: false).Values.Where(theta => theta.Magnitude > 1e-8).Select(theta => (Shift + (1 / theta)) * Unit)];
    }

    private FiniteSpectrum Spectrum(Complex lambda)
    {
        var value = Dense<Complex>.Create(Pencil.Size, Pencil.Size, (i, j) => -parts[0][i, j] - (lambda * parts[1][i, j]));
        return value.HasRealEntries() && Pencil.Matrices[2].IsReal
            ? FiniteSpectrum.Of(value.To<double>(), parts[2].To<double>(), left: true)
            : FiniteSpectrum.Of(value, parts[2].Copy(), left: true);
    }
}
