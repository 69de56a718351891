using System.Runtime.CompilerServices;
using Term = (System.Numerics.Complex Weight, Twopar.Coefficient Matrix);

namespace Twopar.LinearAlgebra;

/// <summary>Linear combinations Σ weight·matrix of coefficients of one size.</summary>
internal static class Combination
{
    /// <summary>Whether the sum can be formed in real arithmetic.</summary>
    public static bool IsReal(IReadOnlyList<Term> terms) =>
        terms.All(term => term.Weight == Complex.Zero || (term.Weight.Imaginary == 0 && term.Matrix.IsReal));

    public static bool IsReal(Complex[] weights, IReadOnlyList<Coefficient> matrices) => IsReal(Terms(weights, matrices));

    public static Term[] Terms(Complex[] weights, IReadOnlyList<Coefficient> matrices)
    {
        var terms = new Term[weights.Length];
        for (var k = 0; k < terms.Length; k++)
            terms[k] = (weights[k], matrices[k]);
        return terms;
    }

    public static Coefficient Sum(IReadOnlyList<Term> terms)
    {
        var first = terms[0].Matrix;
        if (terms.Any(term => (term.Matrix.RowCount, term.Matrix.ColumnCount) != (first.RowCount, first.ColumnCount)))
            throw new ArgumentException("The terms of a sum have one size.", nameof(terms));
        if (terms.Count == 1 && terms[0].Weight == Complex.One)
            return first;
        if (terms.All(term => term.Matrix.IsSparse))
            return IsReal(terms) ? ToSparse<double>(terms) : ToSparse<Complex>(terms).Narrowed();
        return IsReal(terms) ? Coefficient.Of(ToDense<double>(terms)) : Coefficient.Of(ToDense<Complex>(terms));
    }

    /// <summary>The sum as a new dense matrix, made in one parallel pass over the dense terms.</summary>
    public static Dense<T> ToDense<T>(IReadOnlyList<Term> terms)
        where T : unmanaged, INumberBase<T>
    {
        const int PieceEntries = 1 << 16;
        var sum = Dense<T>.Uninitialized(terms[0].Matrix.RowCount, terms[0].Matrix.ColumnCount);
        Term[] active = [.. terms.Where(term => term.Weight != Complex.Zero)];
        var width = Math.Max(1, PieceEntries / Math.Max(sum.Rows, 1));
        if (sum.Columns <= width)
            SumColumns(active, sum, 0, sum.Columns);
        else
            Compute.For(((sum.Columns - 1) / width) + 1, k => SumColumns(active, sum, k * width, Math.Min(sum.Columns, (k + 1) * width)));

        foreach (var (weight, matrix) in active)
            if (matrix.IsSparse)
            {
                var adder = new Adder<T>(Scalar.From<T>(weight), sum);
                matrix.Visit(ref adder);
            }

        return sum;
    }

    /// <summary>The sum of sparse terms on the union of their patterns, whatever the weights.</summary>
    public static SparseCoefficient<T> ToSparse<T>(IReadOnlyList<Term> terms)
        where T : unmanaged, INumberBase<T>
    {
        var (rows, columns) = (terms[0].Matrix.RowCount, terms[0].Matrix.ColumnCount);
        var sum = new SparseCoefficient<T>(rows, columns, new int[rows + 1], [], []);
        foreach (var (weight, matrix) in terms.OrderBy(term => term.Matrix.StoredCount))
            sum = matrix is SparseCoefficient<double> real
                ? Merge(sum, Scalar.From<T>(weight), real)
                : Merge(sum, Scalar.From<T>(weight), (SparseCoefficient<Complex>)matrix);
        return sum;
    }

    /// <summary>A + weight·B.</summary>
    [MethodImpl(Simd.Hot)]
    private static SparseCoefficient<T> Merge<T, TOther>(SparseCoefficient<T> a, T weight, SparseCoefficient<TOther> b)
        where T : unmanaged, INumberBase<T>
        where TOther : unmanaged, INumberBase<TOther>
    {
        var sum = new SparseBuilder<T>(a.RowCount, a.ColumnCount, CountUnion(a, b));
        for (int i = 0, p = 0, q = 0; i < a.RowCount; i++)
        {
            var (endA, endB) = (a.RowStarts[i + 1], b.RowStarts[i + 1]);
            while (p < endA || q < endB)
            {
                var (inA, inB) = (p < endA ? a.ColumnIndices[p] : int.MaxValue, q < endB ? b.ColumnIndices[q] : int.MaxValue);
                var value = inA <= inB ? a.Values[p++] : T.Zero;
                sum.Add(Math.Min(inA, inB), inB <= inA ? value + Mixed.Times(b.Values[q++], weight) : value);
            }

            sum.EndRow();
        }

        return sum.Build();
    }

    private static int CountUnion(SparseCoefficient a, SparseCoefficient b)
    {
        var count = a.StoredCount + b.StoredCount;
        for (var i = 0; i < a.RowCount; i++)
            for (int p = a.RowStarts[i], q = b.RowStarts[i]; p < a.RowStarts[i + 1] && q < b.RowStarts[i + 1];)
            {
                var order = a.ColumnIndices[p] - b.ColumnIndices[q];
                (p, q, count) = (order <= 0 ? p + 1 : p, order >= 0 ? q + 1 : q, order == 0 ? count - 1 : count);
            }

        return checked((int)count);
    }

    private static void SumColumns<T>(Term[] terms, Dense<T> sum, int first, int end)
        where T : unmanaged, INumberBase<T>
    {
        for (var j = first; j < end; j++)
        {
            sum.Column(j).Clear();
            foreach (var (weight, matrix) in terms)
                if (matrix is DenseCoefficient<double> real)
                    AddColumn<T, double>(Scalar.From<T>(weight), real.Entries.Column(j), sum.Column(j));
                else if (matrix is DenseCoefficient<Complex> complex)
                    AddColumn<T, Complex>(Scalar.From<T>(weight), complex.Entries.Column(j), sum.Column(j));
        }
    }

    [MethodImpl(Simd.Hot)]
    private static void AddColumn<T, TOther>(T weight, ReadOnlySpan<TOther> source, Span<T> target)
        where T : unmanaged, INumberBase<T>
        where TOther : unmanaged
    {
        for (var i = 0; i < source.Length; i++)
            target[i] += Mixed.Times(source[i], weight);
    }

    /// <summary>Adds weight·entry to its place in a dense view.</summary>
    private readonly struct Adder<T>(T weight, Dense<T> sum) : IEntryVisitor
        where T : unmanaged, INumberBase<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit<TEntry>(int row, int column, TEntry value)
            where TEntry : unmanaged, INumberBase<TEntry> => sum[row, column] += Mixed.Times(value, weight);
    }
}
