using Microsoft.FSharp.Collections;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Symbolic;
using Equation = Twopar.Problems.Equation;

namespace Twopar.Solvers;

/// <summary>
/// Two polynomial equations as linear ones in blocks of their matrices, which the symbolic layer derives and proves. Each has the
/// determinant of its polynomial but for a constant, and the first blocks of its null vectors are the polynomial's.
/// </summary>
internal static class BlockLinearization
{
    /// <summary>The linear problem; the form itself if it is linear already.</summary>
    public static Form Of(Form form) => form.Coordinates.IsPolynomial
        ? new(Array.ConvertAll(form.Equations, equation => Of(equation, form.Coordinates)), [])
        : form;

    /// <summary>An estimate for the linear problem as one for the polynomial one.</summary>
    public static Estimate Restore(Form form, Estimate estimate) => form.Coordinates.IsPolynomial
        ? estimate.Map((vector, i, _) => Vec.CopyOf<Complex>(vector.As<Complex>().Column(0)[..form.Equations[i].Size]).Normalize())
            with
        { Mu = form.ValuesNear(estimate.Lambda, estimate.Mu) }
        : estimate;

    private static Equation Of(Equation equation, Coordinates coordinates)
    {
        int[][] monomials = [[0, 0], [1, 0], [0, 1], .. coordinates.Monomials];
        var parts = monomials.Zip(equation.Collected.Matrices).Where(part => !part.Second.IsZero).ToList();
        var pencil = PolynomialPencilModule.ofMonomials(ListModule.OfSeq(parts.Select(part => part.First)));

        // The identities have rows or columns of their own, so they may be as large as the matrices.
        var size = parts.Select(part => part.Second.Norm).DefaultIfEmpty(1).Max();
        var blocks = pencil.Blocks.ToLookup(block => block.Part, block => (block.Row, block.Column, Matrix: Coefficient.Sum(
            [block.Monomial is { } powers
                ? (block.Sign, parts.Find(part => part.First.SequenceEqual(powers)).Second)
                : (block.Sign * size, Coefficient.Identity(equation.Size))]).ToSparse()));
        return Equation.OfParts(equation.Letter, [.. Enumerable.Range(0, 3).Select(Coefficient (part) => equation.IsReal
            ? Assembled<double>([.. blocks[part]], pencil.Size, equation.Size)
            : Assembled<Complex>([.. blocks[part]], pencil.Size, equation.Size))]);
    }

    private static SparseCoefficient<T> Assembled<T>((int Row, int Column, SparseCoefficient Matrix)[] blocks, int count, int n)
        where T : unmanaged, INumberBase<T>
    {
        var (matrix, entries) = (new SparseBuilder<T>(count * n, count * n, n), new Dictionary<int, Complex>());
        for (var row = 0; row < count * n; row++)
        {
            foreach (var (_, column, block) in blocks.Where(block => block.Row == row / n))
            {
                foreach (var j in block.ColumnIndices.AsSpan(block.RowStarts[row % n]..block.RowStarts[(row % n) + 1]))
                    entries[(column * n) + j] = entries.GetValueOrDefault((column * n) + j) + block[row % n, j];
            }

            foreach (var (column, entry) in entries)
                matrix.Add(column, Scalar.From<T>(entry));
            matrix.EndRow();
            entries.Clear();
        }

        return matrix.Build();
    }
}
