using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Refinement;

/// <summary>
/// A null vector of M = op(T(λ, μ)) from the factors F of T at another point. It solves the regular system M z = ν b, cᴴz = 1, where
/// b is the null vector on the other side, by GMRES with the same bordering of F as the preconditioner. The plain iteration
/// z ← z − F⁻¹M z would reach only the eigenvalue nearest to F's point, and would fail where F is singular.
/// </summary>
/// <param name="equation">T.</param>
/// <param name="weights">Its weights at the eigenvalue.</param>
/// <param name="nearby">F.</param>
/// <param name="op">None for the right vector, Adjoint for the left one.</param>
/// <param name="border">b, a unit vector.</param>
internal sealed class BorderedSystem(Equation equation, Complex[] weights, Factored nearby, Op op, Vec border)
{
    private const int MostCycles = 6;
    private const int CycleLength = 120;

    /// <summary>The error that is aimed at in the vector itself, whatever its residual.</summary>
    private const double Accuracy = 1e-9;

    /// <summary>The least relative residual that is asked of GMRES, and the margin by which it aims below the goal.</summary>
    private const double Tightest = 1e-14, Margin = 0.3;

    /// <summary>The relative residual to which a correction from an exact residual is solved for. The next one takes the rest.</summary>
    private const double Inexact = 1e-3;

    private readonly IFactorization factors = nearby.Factors;
    private readonly Vec response = nearby.Factors.Solve(border, op).Normalize();

    /// <summary>M − F. The constant part cancels exactly, so products with it are cheaper and more accurate than with M.</summary>
    private readonly Complex[] difference = [.. weights.Zip(nearby.Weights, Complex.Subtract)];

    /// <summary>The most steps of GMRES in one cycle that are worth taking.</summary>
    public int MostSteps { get; init; } = CycleLength;

    /// <summary>Newton's correction of z, from a residual that is more accurate than a plain product. It overwrites that.</summary>
    public Vec Correct(Vec z, Vec residual) => Precondition(residual, z) is { Norm: > 0 and var size } load && double.IsFinite(size)
        ? Gmres(load, z, Inexact).Solution.Scale(-size).Add(1, z).Normalize()
        : z;

    /// <summary>Newton's correction itself, where F was factored at the eigenvalue. It overwrites the residual.</summary>
    public Vec Correction(Vec z, Vec residual) => Precondition(residual, z).Scale(-1);

    /// <summary>The unit null vector, with a backward error of at most <paramref name="goal"/> if rounding allows that.</summary>
    public Vec NullVector(Vec? start, double goal)
    {
        var (z, error) = Corrected(start ?? response, goal);
        if (error <= 5 * goal)
            return z;

        // If F is singular at a multiple eigenvalue, one border cannot make it regular. But then inverse iteration works.
        var inverse = factors.SolveInPlace(equation.Apply(difference, z, op), op).Normalize();
        return inverse.Norm > 0 && equation.BackwardError(weights, inverse, op) < error / 2 ? inverse : z;
    }

    /// <summary>Restarted GMRES for as long as it helps, and the backward error that it leaves.</summary>
    private (Vec Vector, double Error) Corrected(Vec z, double goal)
    {
        var theta = equation.Magnitude(weights);
        var (last, lastError, accurate) = (z, double.PositiveInfinity, false);
        for (var cycle = 0; ; cycle++)
        {
            var residual = equation.Apply(weights, z, op);
            var error = residual.Norm / theta;
            if (error > Math.Max(lastError, Run.DefaultTolerance))
                return (last, lastError);
            if (!(error > 0) || cycle == (MostSteps < CycleLength ? 2 : MostCycles)
                || (accurate && (error <= goal || error > lastError / 2)))
                return (z, error);

            var load = Precondition(residual, z);
            var size = load.Norm;
            if (!double.IsNormal(size) || (size <= Accuracy && error <= goal))
                return (z, error);
            var forResidual = Margin * Math.Max(goal, Scalar.Roundoff / 10) / error;
            (var correction, accurate) = Gmres(load, z, Math.Max(Tightest, Math.Min(Accuracy / size, forResidual)));
            var next = correction.Scale(-size).Add(1, z).Normalize();
            if (!(next.Norm > 0))
                return (z, error);
            (last, lastError, z) = (z, error, next);
        }
    }

    /// <summary>
    /// The t with F t = r + ν b and zᴴt = 0. It overwrites r, whose part along b goes first so that a singular F amplifies nothing.
    /// </summary>
    private Vec Precondition(Vec r, Vec z)
    {
        var t = factors.SolveInPlace(r.Add(-border.Dot(r), border), op);
        return t.Add(-z.Dot(t) / z.Dot(response), response);
    }

    /// <summary>Solves t + Precondition((M − F) t) = load / ‖load‖, and says whether the residual reached the tolerance.</summary>
    private (Vec Solution, bool Reached) Gmres(Vec load, Vec z, double tolerance)
    {
        var basis = new Subspace(equation.Size);
        basis.Add(load);
        var columns = new List<Complex[]>();
        var rotations = new List<(Complex Cos, Complex Sin)>();
        List<Complex> right = [1];
        for (var k = 0; k < basis.Count && k < Math.Min(MostSteps, CycleLength) && right[k].Magnitude > tolerance; k++)
        {
            Compute.ThrowIfCancelled();
            var h = new Complex[k + 2];
            basis.Add(Precondition(equation.Apply(difference, basis[k], op), z)).CopyTo(h, 0);
            h[k] += 1;
            for (var i = 0; i < k; i++)
                (h[i], h[i + 1]) = Rotate(rotations[i], h[i], h[i + 1]);
            var length = double.Hypot(h[k].Magnitude, h[k + 1].Magnitude);
            if (!(length > 0))
                break;
            rotations.Add((h[k] / length, h[k + 1] / length));
            h[k] = length;
            columns.Add(h);
            (right[k], var rest) = Rotate(rotations[k], right[k], 0);
            right.Add(rest);
        }

        var y = right.Take(columns.Count).ToArray();
        for (var k = y.Length - 1; k >= 0; k--)
        {
            y[k] /= columns[k][k];
            Vectors.Axpy<Complex>(-y[k], columns[k].AsSpan(0, k), y.AsSpan(0, k));
        }

        return (basis.Combine(y), right[^1].Magnitude <= tolerance);

        static (Complex, Complex) Rotate((Complex Cos, Complex Sin) by, Complex a, Complex b) =>
            ((Complex.Conjugate(by.Cos) * a) + (Complex.Conjugate(by.Sin) * b), (by.Cos * b) - (by.Sin * a));
    }
}
