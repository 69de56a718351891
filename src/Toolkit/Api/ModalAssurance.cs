using MathNet.Numerics.LinearAlgebra;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using MathNetVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Twopar;

/// <summary>The modal assurance criterion, which tells how alike two modes are: 1 if they are parallel, and 0 if orthogonal.</summary>
public static class ModalAssurance
{
    /// <summary>The matrix of |xᴴy|² / (xᴴx · yᴴy), with a row for each x of one set and a column for each y of the other.</summary>
    /// <example><code>var mac = ModalAssurance.Between(solution.Eigenpairs.Select(pair => pair.X), measured);</code></example>
    /// <exception cref="TwoparException">A set is empty, or a vector is zero, not finite, or of another length than the first.</exception>
    public static Matrix<double> Between(IEnumerable<MathNetVector> first, IEnumerable<MathNetVector> second)
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        var (xs, ys) = (Validation.Items([.. first], nameof(first)), Validation.Items([.. second], nameof(second)));
        if (xs.Length == 0 || ys.Length == 0)
            throw new TwoparException("The modal assurance criterion needs at least one mode in each set.");
        var (rows, columns) = (Units(xs, "first"), Units(ys, "second"));
        return CreateMatrix.Dense(rows.Length, columns.Length, (i, j) => Math.Min(1, Scalar.AbsSquared(rows[i].Dot(columns[j]))));

        Vec[] Units(MathNetVector[] modes, string set) => [.. modes.Select((mode, j) =>
            Validation.Checked(mode, xs[0].Count, $"Mode {j + 1} of the {set} set").Normalize() is { Norm: > 0 } unit
                ? unit
                : throw new TwoparException($"Mode {j + 1} of the {set} set is zero."))];
    }
}
