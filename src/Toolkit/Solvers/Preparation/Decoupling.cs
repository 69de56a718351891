using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>
/// An equation without what makes it far from normal, but with the same determinant. A long triangular chain, like strong convection,
/// gives points far from any eigenvalue a tiny backward error. The entries outside the diagonal blocks of the triangular form are dropped,
/// and convection is scaled away by a diagonal similarity.
/// </summary>
internal sealed class Decoupling
{
    /// <summary>The blocks in a chain up to which its growth costs few digits. Rows for boundary conditions make short chains.</summary>
    private const int HarmlessDepth = 8;

    /// <summary>The growth in one solve which shows that it has met another block with the same eigenvalue.</summary>
    private const double Resonance = 1e13;

    /// <summary>The diagonal blocks, and the entries outside them; null if those are kept.</summary>
    private readonly (Equation Blocks, Equation Outside)? split;
    private readonly int[]? exponents;

    public Decoupling(Equation equation)
    {
        Equation = equation;
        if (equation.IsSymmetric || Symmetrization.IsEvenChain(equation.Matrices))
            return;
        if (BlockTriangularForm.Of(Entries.Couplings(equation.Matrices)) is { Depth: > HarmlessDepth } form)
        {
            split = (Part(inside: true), Part(inside: false));
            Equation = split.Value.Blocks;

            Equation Part(bool inside) =>
                equation.Map(matrix => matrix.Rescaled((i, j) => form.RowBlocks[i] == form.ColumnBlocks[j] == inside ? 0 : null));
        }

        if ((exponents = Symmetrization.Exponents(Entries.Couplings(Equation.Matrices))) is { } d)
            Equation = Equation.Map(matrix => matrix.Rescaled((i, j) => d[j] - d[i]));
    }

    public Equation Equation { get; }

    /// <summary>A vector of the original equation in the coordinates of this one.</summary>
    public Vec Apply(Vec vector, bool isLeft = false) =>
        exponents is null ? vector : isLeft ? vector.DirectionScaledBy(exponents) : Inverse(vector);

    /// <summary>The estimate with the original equation's vectors, and whether the dropped entries join it to a Jordan chain.</summary>
    public (Estimate Estimate, bool IsChained) Restore(Estimate estimate, int i)
    {
        var (right, left) = (estimate.Right(i)!, estimate.Left(i)!);
        if (exponents is not null)
            (right, left) = (right.DirectionScaledBy(exponents), Inverse(left));
        if (split is not var (blocks, rest))
            return (estimate.With(i, right, left), false);

        var (weights, isChained) = (blocks.At(estimate.Lambda, estimate.Mu), false);
        var theta = blocks.Magnitude(weights) + rest.Magnitude(weights);
        using var factors = blocks.Analysis.Factor(weights);
        return (estimate.With(i, Substituted(right, Op.None), Substituted(left, Op.Adjoint)), isChained);

        // Back substitution, one level of blocks at a time. What the next level has yet to take up is the residual.
        Vec Substituted(Vec start, Op op)
        {
            var (sum, level) = (start.Copy(), start);
            for (var depth = 0; depth < start.Length; depth++)
            {
                var load = rest.Apply(weights, level, op);
                if (load.Norm is var size && size <= Scalar.Roundoff * theta)
                    break;
                level = factors.SolveInPlace(load, op).Scale(-1);
                isChained |= level.Norm * theta > Resonance * size;
                var shrink = 1 / sum.Add(1, level).Norm;
                sum.Scale(shrink);
                level.Scale(shrink);
            }

            return sum;
        }
    }

    private Vec Inverse(Vec vector) => vector.DirectionScaledBy(Array.ConvertAll(exponents!, exponent => -exponent));
}
