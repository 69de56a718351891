using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// The singular value decomposition A = U Σ Vᴴ, by one-sided Jacobi rotations after a pivoted QR (Drmač and Veselić).
/// It keeps small singular values of graded matrices accurate, and zero rows and columns give exact zeros.
/// </summary>
internal sealed unsafe class Svd<T>
    where T : unmanaged, INumberBase<T>
{
    private const int MostSweeps = 100;

    /// <summary>The size to which the matrix is scaled, 2⁴⁵⁰: its squares then use nearly the whole range of doubles.</summary>
    private const double Large = 2.9073548971824275e135;

    /// <summary>A column whose squared norm is less counts as zero.</summary>
    private const double LeastSquare = 1e-285;

    /// <exception cref="NoConvergenceException">An entry is NaN or infinite.</exception>
    public Svd(Dense<T> a)
    {
        if (a.Rows >= a.Columns)
            (U, Values, V) = OfTall(a);
        else
            (V, Values, U) = OfTall(a.Adjoint());
    }

    /// <summary>The min(rows, columns) singular values, descending.</summary>
    public double[] Values { get; }

    /// <summary>An orthonormal left vector for each value, also for the zero ones.</summary>
    public Dense<T> U { get; }

    /// <summary>An orthonormal right vector for each value, also for the zero ones.</summary>
    public Dense<T> V { get; }

    /// <summary>With A P = Q R and Rᴴ J = W Σ, it is U = Q J and V = P W.</summary>
    private static (Dense<T> U, double[] Values, Dense<T> V) OfTall(Dense<T> a)
    {
        var (n, rows) = (a.Columns, RowsBySize(a));
        var sorted = Dense<T>.Create(a.Rows, n, (i, j) => a[rows[i], j]);
        var scale = PowerOfTwo.Normalize(sorted);
        PowerOfTwo.Scale(sorted, Large);
        var qr = new Qr<T>(sorted, pivot: true);

        // J lies below Rᴴ, so that one rotation turns both.
        var stacked = new Dense<T>(2 * n, n);
        qr.R.Adjoint().CopyTo(stacked.Block(0, 0, n, n));
        for (var j = 0; j < n; j++)
            stacked[n + j, j] = T.One;
        var squares = Orthogonalize(stacked);

        Dense<T> left = new(a.Rows, n), right = stacked.Block(0, 0, n, n);
        stacked.Block(n, 0, n, n).CopyTo(left.Block(0, 0, n, n));
        var (values, rank) = (new double[n], 0);
        for (var j = 0; j < n; j++)
        {
            // The rounding of many cosines has stretched both halves alike. Taking that out must not upset the order.
            var stretch = Vectors.Normalize(left.Column(j));
            Vectors.Normalize(right.Column(j));
            values[j] = Math.Min(Math.Sqrt(squares[j]) / stretch / Large / scale, j > 0 ? values[j - 1] : double.PositiveInfinity);
            rank += squares[j] > 0 ? 1 : 0;
        }

        qr.ApplyQ(Op.None, left);
        if (rank < n)
            new Qr<T>(right.ColumnRange(0, rank)).Q(n).ColumnRange(rank, n - rank).CopyTo(right.ColumnRange(rank, n - rank));
        return (left.ScatterRows(rows), values, right.ScatterRows(qr.Permutation));
    }

    /// <summary>Householder's QR respects small rows only if they come last.</summary>
    private static int[] RowsBySize(Dense<T> a)
    {
        var (sizes, rows) = (new double[a.Rows], new int[a.Rows]);
        for (var i = 0; i < a.Rows; i++)
        {
            rows[i] = i;
            for (var j = 0; j < a.Columns; j++)
                sizes[i] = Math.Min(sizes[i], -Scalar.Abs1(a[i, j]));
        }

        Array.Sort(sizes, rows);
        return rows;
    }

    /// <summary>Rotates columns until their upper halves are orthogonal and descend in norm. Returns their squared norms.</summary>
    [MethodImpl(Simd.Hot)]
    private static double[] Orthogonalize(Dense<T> stacked)
    {
        var n = stacked.Columns;
        var squares = new double[n];
        for (var j = 0; j < n; j++)
            squares[j] = Square(stacked.Column(j)[..n]);
        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            Compute.ThrowIfCancelled();
            var rotated = false;
            for (var i = 0; i < n; i++)
            {
                var largest = i;
                for (var j = i + 1; j < n; j++)
                    largest = squares[j] > squares[largest] ? j : largest;
                stacked.ExchangeColumns(i, largest);
                (squares[i], squares[largest]) = (squares[largest], squares[i]);
                for (var j = i + 1; j < n; j++)
                    rotated |= Rotate(stacked, i, j, squares);
            }

            if (!rotated)
                return squares;
        }

        throw new NoConvergenceException("The Jacobi rotations of a singular value decomposition did not converge.");
    }

    [MethodImpl(Simd.Hot)]
    private static bool Rotate(Dense<T> stacked, int i, int j, double[] squares)
    {
        if (squares[i] == 0 || squares[j] == 0)
            return false;
        var n = stacked.Columns;
        Span<T> x = stacked.Column(i)[..n], y = stacked.Column(j)[..n];
        var overlap = Vectors.Dot<T>(x, y);
        if (Scalar.Abs1(overlap) <= (4 + Math.Sqrt(n)) * Scalar.Roundoff * Math.Sqrt(squares[i]) * Math.Sqrt(squares[j]))
            return false;
        fixed (T* first = x)
            Rotation<T>.Orthogonalizing(0, squares[i], squares[j], overlap).Right(new(first, 2 * n, 2, (j - i) * stacked.Stride));
        (squares[i], squares[j]) = (Square(x), Square(y));
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Square(ReadOnlySpan<T> x) => Scalar.Real(Vectors.Dot(x, x)) is >= LeastSquare and var square ? square : 0;
}
