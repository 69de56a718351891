using Twopar.LinearAlgebra;
using Twopar.Problems;
using MathNetVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Twopar;

/// <summary>A change of rank one to each matrix of a problem. It is kept in factors, so it is small at any size.</summary>
public sealed class Perturbation
{
    private readonly Form form;

    internal Perturbation(Form form, RankOneChange[] changes) => (this.form, Changes) = (form, changes.AsReadOnly());

    /// <summary>The change of each matrix, in the order of <see cref="ConditioningReport.Weights"/>.</summary>
    public IReadOnlyList<RankOneChange> Changes { get; }

    /// <summary>The perturbed problem, which has the original's type.</summary>
    /// <exception cref="TwoparException">The changed matrices, which are dense, do not fit in memory.</exception>
    public Problem ToProblem()
    {
        RequireMemory();
        Summand[][] changed = [.. form.Equations.Select((equation, i) =>
            Changed(equation, Changes.Skip(form.Equations.Take(i).Sum(earlier => earlier.Summands.Length))))];
        return form.HasOneEquation ? new NonlinearProblem(changed[0], form.Terms)
            : form.Coordinates == Coordinates.LambdaAndMu ? new TwoParameterProblem(changed[0], changed[1])
            : new MultiparameterProblem(Validation.Checked(changed, form.Coordinates));
    }

    private static Summand[] Changed(Equation equation, IEnumerable<RankOneChange> changes) =>
        [.. equation.Summands.Zip(changes, (summand, change) => summand.With(change.AddedTo(summand.Matrix)))];

    private void RequireMemory()
    {
        double[] entries = [0, .. Changes.Where(change => change.Scale != 0).Select(change => (double)change.Size * change.Size)];
        if (entries.Max() > Array.MaxLength / 2 || 16 * entries.Sum() > Memory.Available / 2)
        {
            var size = Wording.Invariant($"{16 * entries.Sum() / 1e9:0.0} GB");
            throw new TwoparException(
                $"The perturbed matrices are dense and would take up to {size}, which is past the limit. Use their factors in Changes.");
        }
    }
}

/// <summary>The change Scale · Left · Rightᴴ of one matrix. The vectors have unit length, so its 2-norm is |Scale|.</summary>
public sealed class RankOneChange
{
    private readonly Vec left;
    private readonly Vec right;

    internal RankOneChange(string matrix, Complex scale, Vec left, Vec right) =>
        (Matrix, Scale, this.left, this.right) = (matrix, scale, left, right);

    /// <summary>The matrix's name.</summary>
    public string Matrix { get; }

    /// <summary>The factor in front.</summary>
    public Complex Scale { get; }

    /// <summary>The left eigenvector of the matrix's equation.</summary>
    public MathNetVector Left => field ??= left.ToMathNet();

    /// <summary>The right eigenvector of the matrix's equation.</summary>
    public MathNetVector Right => field ??= right.ToMathNet();

    internal int Size => left.Length;

    internal Coefficient AddedTo(Coefficient matrix)
    {
        if (Scale == 0)
            return matrix;
        var sum = matrix.ToDense<Complex>();
        Products.Multiply(Scale, left.As<Complex>(), Op.None, right.As<Complex>(), Op.Adjoint, Complex.One, sum);
        return Coefficient.Of(sum);
    }
}
