using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>
/// The projected problem Wᴴ M(λ) V z = 0 for a growing V. The test space is W = M(σ)⁻ᴴ V: like shift and invert, that keeps
/// spurious Ritz values away from the target, where W = V would put them for a problem that is not symmetric.
/// </summary>
internal sealed class Projection(Iteration iteration)
{
    /// <summary>The share of a unit vector below which what is left of it is rounding.</summary>
    private const double Rounding = 1e-13;

    private readonly Subspace right = new(iteration.Large.Size);
    private readonly Subspace left = new(iteration.Large.Size);
    private Dense<Complex>[] projected = Array.ConvertAll(iteration.Large.Matrices, _ => new Dense<Complex>(0, 0));

    public int Count => right.Count;

    /// <summary>Whether V is the whole space, so that the Ritz values are all the eigenvalues.</summary>
    public bool IsFull => Count == iteration.Large.Size;

    /// <summary>The last column of V.</summary>
    public Vec Last => right[Count - 1];

    /// <summary>Extends V by a direction, and says whether it was new. With real factors V stays real, and takes both parts.</summary>
    public bool Expand(Vec direction)
    {
        if (direction.IsReal || !iteration.Factors.IsReal || !right.IsReal)
            return Append(direction);
        var parts = ComplexParts.Split(direction.As<Complex>());
        var byRealPart = Append(Vec.CopyOf<double>(parts.Column(0)));
        return Append(Vec.CopyOf<double>(parts.Column(1))) || byRealPart;
    }

    /// <summary>The Ritz pair with x = V z.</summary>
    public Estimate Lift(Estimate ritz) => new(ritz.Lambda, ritz.Mu, right.Combine(ritz.X.As<Complex>().Data).Normalize());

    /// <summary>
    /// The Ritz pairs nearest to a point, on all branches and nearest first. The projected problem has the form of the large one,
    /// so it is lifted back to a small two-parameter problem and solved as one.
    /// </summary>
    public Estimate[] Nearest(Complex point, int count)
    {
        var parts = new Queue<Dense<Complex>>(Compressed());
        var small = iteration.Form.With([iteration.Large.Map(_ => Coefficient.Of(parts.Dequeue())), .. iteration.Form.Equations.Skip(1)]);
        var options = new SolveOptions
        {
            Backend = iteration.Run.Options.Backend,
            AllSheets = !iteration.Branch.IsPrincipal,
            CheckCount = IsFull ? CountCheck.Auto : CountCheck.Never
        };
        using var inner = new Run(options, Compute.Cancellation);
        var outcome = DefaultSolver.Instance.Solve(small, small, Query.Nearest(point, count), inner);

        // In a smaller space, later steps make up for a Ritz value that is missed.
        if (IsFull && outcome.Shortfall?.Reason is { } reason)
            throw new NoConvergenceException($"The projected problem could not be solved. {reason}");
        return [.. outcome.Converged.Select(pair => pair.Estimate).OrderBy(ritz => (ritz.Lambda - point).Magnitude)];
    }

    /// <summary>Whether M(σ)⁻¹ leaves nothing but rounding outside V, since an eigenvalue at σ swamps all others.</summary>
    public bool IsSwamped() =>
        !IsFull && right.Outside(iteration.Factors.SolveInPlace(Vec.Random(iteration.Large.Size, seed: 3)).Normalize()).Norm < Rounding;

    /// <summary>
    /// Copies of the projected matrices. If μ's matrix has few nonzero rows, W is turned so that its projection has as few.
    /// The lifted problem grows with their number.
    /// </summary>
    private Dense<Complex>[] Compressed()
    {
        var parts = Array.ConvertAll(projected, part => part.Copy());
        var nonlinear = iteration.Large.Summands.Index().Where(summand => summand.Item.Parts.Skip(2).Any(factor => factor != 0));
        if (nonlinear.ToList() is [var (j, only)] && only.Matrix.NonzeroRows.Length is var rows && rows < Count)
        {
            var turn = new Qr<Complex>(parts[j].Copy(), pivot: true);
            Array.ForEach(parts, part => turn.ApplyQ(Op.Adjoint, part));
            for (var column = 0; column < Count; column++)
                parts[j].Column(column)[rows..].Clear();
        }

        return parts;
    }

    private bool Append(Vec direction)
    {
        var p = Count;
        if (!right.TryExtend(direction))
            return false;
        var v = Last;
        if (!left.TryExtend(iteration.Factors.Solve(v, Op.Adjoint)) && !left.TryExtend(Vec.Random(v.Length, seed: p)))
        {
            right.Truncate(p);
            return false;
        }

        var w = left[p];
        projected = [.. iteration.Large.Matrices.Zip(projected, Bordered)];
        return true;

        Dense<Complex> Bordered(Coefficient matrix, Dense<Complex> old)
        {
            var (column, row) = (left.Project(matrix.Times(v)), right.Project(matrix.Times(w, Op.Adjoint)));
            return Dense<Complex>.Create(p + 1, p + 1, (i, j) => j == p ? column[i] : i == p ? Complex.Conjugate(row[j]) : old[i, j]);
        }
    }
}
