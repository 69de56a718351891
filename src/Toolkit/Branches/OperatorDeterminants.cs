using Twopar.LinearAlgebra;

namespace Twopar;

public sealed partial class TwoParameterProblem
{
    /// <summary>The three operator determinants, of size nm. They are sparse if the matrices of one equation all are.</summary>
    /// <exception cref="TwoparException">They do not fit in memory.</exception>
    public OperatorDeterminants OperatorDeterminants() => new(Measured.Large.Matrices, Measured.Equations[1].Matrices);
}

/// <summary>
/// The matrices with Δ1 z = λ Δ0 z and Δ2 z = μ Δ0 z for z = y ⊗ x. If A3 and B3 are both singular these pencils are singular too,
/// and plain QZ mixes their eigenvalues with noise; <see cref="Problem.SolveAll"/> does not.
/// </summary>
public sealed class OperatorDeterminants
{
    internal OperatorDeterminants(Coefficient[] a, Coefficient[] b)
    {
        var sparse = Array.TrueForAll(a, matrix => matrix.IsSparse) || Array.TrueForAll(b, matrix => matrix.IsSparse);
        var real = a.Concat(b).All(matrix => matrix.IsReal);
        CheckFits(a, b, sparse, real);
        (Delta0, Delta1, Delta2) = (Minor(1, 2), Minor(2, 0), Minor(0, 1));

        Coefficient Minor(int i, int j) => Coefficient.Sum([(1, Kronecker(b[i], a[j])), (-1, Kronecker(b[j], a[i]))]);

        Coefficient Kronecker(Coefficient outer, Coefficient inner) => (sparse, real) switch
        {
            (true, true) => Sparse<double>(outer.ToSparse(), inner.ToSparse()),
            (true, false) => Sparse<Complex>(outer.ToSparse(), inner.ToSparse()),
            (false, true) => Full(outer.ToDense<double>(), inner.ToDense<double>()),
            (false, false) => Full(outer.ToDense<Complex>(), inner.ToDense<Complex>()),
        };
    }

    /// <summary>Δ0 = B2 ⊗ A3 − B3 ⊗ A2.</summary>
    public Coefficient Delta0 { get; }

    /// <summary>Δ1 = B3 ⊗ A1 − B1 ⊗ A3.</summary>
    public Coefficient Delta1 { get; }

    /// <summary>Δ2 = B1 ⊗ A2 − B2 ⊗ A1.</summary>
    public Coefficient Delta2 { get; }

    private static void CheckFits(Coefficient[] a, Coefficient[] b, bool sparse, bool real)
    {
        var size = (double)a[0].RowCount * b[0].RowCount;
        var entries = sparse ? Enumerable.Range(0, 3).Max(i => Entries(i, (i + 1) % 3) + Entries((i + 1) % 3, i)) : size * size;

        // The three results, and the two products that make up the last.
        var bytes = 5 * ((entries * ((real ? 8 : 16) + (sparse ? 4 : 0))) + (4 * size));
        if (Math.Max(size, entries) >= Array.MaxLength || bytes > Memory.Available)
        {
            throw new TwoparException(
                Wording.Invariant($"The operator determinants have {size:0} rows and need about {bytes / 1e9:0.0} GB, ")
                + "which is past the limit of memory or of a matrix's size. Solve near a target instead, which does not form them.");
        }

        double Entries(int i, int j) => (double)b[i].CountNonzeros(long.MaxValue) * a[j].CountNonzeros(long.MaxValue);
    }

    private static Coefficient Full<T>(Dense<T> outer, Dense<T> inner)
        where T : unmanaged, INumberBase<T>
    {
        var n = inner.Rows;
        return Coefficient.Of(Dense<T>.Create(outer.Rows * n, outer.Rows * n, (i, j) => outer[i / n, j / n] * inner[i % n, j % n]));
    }

    private static SparseCoefficient<T> Sparse<T>(SparseCoefficient outer, SparseCoefficient inner)
        where T : unmanaged, INumberBase<T>
    {
        var (n, size) = (inner.RowCount, inner.RowCount * outer.RowCount);
        var product = new SparseBuilder<T>(size, size, checked((int)(outer.StoredCount * inner.StoredCount)));
        for (var row = 0; row < size; row++)
        {
            for (var p = outer.RowStarts[row / n]; p < outer.RowStarts[(row / n) + 1]; p++)
                for (var q = inner.RowStarts[row % n]; q < inner.RowStarts[(row % n) + 1]; q++)
                    product.Add((outer.ColumnIndices[p] * n) + inner.ColumnIndices[q], Value(outer, p) * Value(inner, q));
            product.EndRow();
        }

        return product.Build();

        static T Value(SparseCoefficient matrix, int k) =>
            matrix is SparseCoefficient<T> same ? same.Values[k] : Scalar.From<T>(((SparseCoefficient<double>)matrix).Values[k]);
    }
}
