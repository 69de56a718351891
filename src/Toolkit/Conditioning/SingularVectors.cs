using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Conditioning;

/// <summary>
/// One equation's last singular vectors at a point, converged, where they were not given. Two rounds of inverse iteration
/// do at an eigenvalue, and Lanczos on (TᴴT)⁻¹ takes over farther away. A multiple eigenvalue has spaces of them.
/// </summary>
internal sealed class SingularVectors : IDisposable
{
    private const double Accuracy = 1e-10;
    private const int BasisLength = 16;
    private const int MostSteps = 400;
    private const int MostCopies = 16;
    private const int LargestSvd = 1000;

    private readonly Equation equation;
    private readonly Complex[] weights;
    private readonly (Vec? Right, Vec? Left) given;
    private readonly IFactorization? factors;
    private readonly List<Vec> rights = [];
    private readonly List<Vec> lefts = [];

    private SingularVectors(Form form, int i, Estimate point, Run run)
    {
        (equation, given) = (form.Equations[i], (point.Right(i), point.Left(i)));
        weights = equation.At(point.Lambda, point.Mu);
        if (given is (not null, not null))
            return;
        factors = run.Factor(form, i, weights);
        var (right, left) = Last(factors);
        rights.Add(right);
        lefts.Add(left);
    }

    private Vec Right => given.Right ?? rights[0];

    private Vec Left => given.Left ?? lefts[0];

    /// <summary>
    /// The estimate at a point, with the given vectors and the best ones for the rest. Where rows differ in scale, the last singular
    /// vectors can lie in tiny rows and belong to a distant eigenvalue. Those of the balanced problem then take their place.
    /// </summary>
    public static Estimate Complete(Form form, Lazy<Balance> balance, Estimate given, Run run)
    {
        var (plain, equations) = (At(form, given, run), Enumerable.Range(0, form.Equations.Length));
        if (equations.All(i => given.Right(i) is not null && given.Left(i) is not null) || balance.Value.Form == form)
            return plain;
        var balanced = At(balance.Value.Form, new(given.Lambda, given.Mu), run);
        var step = (new LocalModel(form, plain).Stepped().Estimate.Lambda - given.Lambda).Magnitude;
        return step <= 2 * JudgedPair.Of(balance.Value.Form, balanced, run).ErrorBound
            ? plain
            : balance.Value.Restore(balanced).Map((vector, i, isLeft) => (isLeft ? given.Left(i) : given.Right(i)) ?? vector);
    }

    /// <summary>The estimate with the vectors that it has, and the last singular vectors for the rest.</summary>
    public static Estimate At(Form form, Estimate estimate, Run run)
    {
        var spaces = form.Equations.Select((_, i) => new SingularVectors(form, i, estimate, run)).ToArray();
        var projected = Array.ConvertAll(spaces, space => ProjectedEquation.Plain(space.equation, space.Right, space.Left));
        foreach (var (i, space) in spaces.Index())
        {
            var (right, left) = space.MostSensitive(LocalModel.Direction(form, estimate, projected, i));
            (estimate, projected[i]) = (estimate.With(i, right, left), ProjectedEquation.Plain(space.equation, right, left));
            space.Dispose();
        }

        return estimate;
    }

    public void Dispose() => factors?.Dispose();

    /// <summary>
    /// Takes from a vector its part in an orthonormal basis. It comes back as a unit vector, or as zero if nothing is left.
    /// </summary>
    private static Vec Outside(List<Vec> basis, Vec z)
    {
        for (var round = 0; round < 2; round++)
        {
            z.Normalize();
            foreach (var known in basis)
                z.Add(-known.Dot(z), known);
        }

        return z.Norm > 0.5 ? z.Normalize() : Vec.Zero(z.Length);
    }

    private (Vec Right, Vec Left) Last(IFactorization lu)
    {
        var before = lu.SingularPair(Vec.Random(equation.Size, seed: 1)).Right;
        var (right, left) = lu.SingularPair(before);
        if (!(Math.Abs(right.Norm * left.Norm - 1) < 0.5))
            return BySvd();
        if ((right - before).Norm <= Accuracy || equation.BackwardError(weights, right) <= 2 * Scalar.Roundoff)
            return (right, left);

        var inverseGram = new InverseGram(lu, equation.Size, equation.Apply(weights, right).Norm);
        var krylov = KrylovSchur.Start(inverseGram, lu.IsReal, BasisLength, tolerance: 0);
        for (var step = 1; ; step++)
        {
            krylov.Extend();
            var top = krylov.Analyse(value => -value.Magnitude)[0];
            if (top.Residual <= Accuracy * top.Value.Magnitude || krylov.Length == equation.Size || step == MostSteps)
                return lu.SingularPair(krylov.RitzVectors(1)[0]);
            if (krylov.Length == krylov.Capacity)
                krylov.Truncate(BasisLength / 3, BasisLength);
        }
    }

    /// <summary>For a matrix so singular that a solve overflows, as at the end of a long Jordan chain.</summary>
    private (Vec Right, Vec Left) BySvd()
    {
        if (equation.Size > LargestSvd)
        {
            throw new TwoparException(
                "The matrix is so singular at this point that inverse iteration overflows. Give the right and left vectors.");
        }

        var svd = new Svd<Complex>(equation.Assemble(weights).ToDense<Complex>());
        return (Vec.CopyOf<Complex>(svd.V.Column(equation.Size - 1)), Vec.CopyOf<Complex>(svd.U.Column(equation.Size - 1)));
    }

    /// <summary>
    /// The pair whose copy of a multiple eigenvalue can be moved the most. With null spaces X and V, and the derivative D
    /// along the other equation's curve, it is the last singular pair of VᴴDX. A given vector stands for its whole space.
    /// </summary>
    private (Vec Right, Vec Left) MostSensitive(Complex[] direction)
    {
        if (factors is null || !FindCopies(factors, direction))
            return (Right, Left);
        Vec[] x = given.Right is null ? [.. rights] : [given.Right], v = given.Left is null ? [.. lefts] : [given.Left];
        var images = Array.ConvertAll(x, right => equation.Apply(direction, right));
        var svd = new Svd<Complex>(Dense<Complex>.Create(v.Length, x.Length, (i, j) => v[i].Dot(images[j])));
        var last = svd.Values.Length - 1;
        return (given.Right ?? Vec.Combine(svd.V.Column(last), x), given.Left ?? Vec.Combine(svd.U.Column(last), v));
    }

    /// <summary>Adds further null vectors, by inverse iteration outside the known ones, and tells whether there were any.</summary>
    private bool FindCopies(IFactorization lu, Complex[] direction)
    {
        if (equation.BackwardError(weights, rights[0]) > Run.DefaultTolerance)
            return false;
        var slope = lefts[0].Dot(equation.Apply(direction, rights[0])).Magnitude;
        while (rights.Count < Math.Min(MostCopies, equation.Size))
        {
            var left = Outside(lefts, lu.Solve(Outside(rights, Vec.Random(equation.Size, seed: 1 + rights.Count)), Op.Adjoint));
            var right = Outside(rights, lu.Solve(left));
            left = Outside(lefts, lu.Solve(right, Op.Adjoint));
            var error = Math.Max(equation.BackwardError(weights, right), equation.BackwardError(weights, left, Op.Adjoint));

            // In tiny rows every residual is small, but so is the derivative: there the eigenvalue may lie far away.
            var isNull = left.Norm > 0 && error <= Run.DefaultTolerance;
            if (!(isNull && error * slope <= Run.DefaultTolerance * equation.Apply(direction, right).Norm))
                break;
            rights.Add(right);
            lefts.Add(left);
        }

        return rights.Count > 1;
    }

    /// <summary>σ² (TᴴT)⁻¹, where σ is about the least singular value and keeps the products in range.</summary>
    private sealed class InverseGram(IFactorization factors, int size, double sigma) : IOperator
    {
        public int Size => size;

        public void Apply<T>(Dense<T> x, Dense<T> y)
            where T : unmanaged, INumberBase<T>
        {
            x.CopyTo(y);
            foreach (var op in (ReadOnlySpan<Op>)[Op.Adjoint, Op.None])
            {
                factors.Solve(y, op);
                Vectors.Scale(Scalar.From<T>(sigma), y.Column(0));
            }
        }

        public void Randomize<T>(Dense<T> x, Noise noise)
            where T : unmanaged, INumberBase<T> => noise.Fill(x.Column(0));
    }
}
