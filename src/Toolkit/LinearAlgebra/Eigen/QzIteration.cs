using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// The QZ algorithm of Moler and Stewart, by rotations alone. It takes pinned matrices (H, P) with entries of about one, P from a
/// pivoted QR, to generalized Schur form. Q gathers the left transformations and Z the right ones, where these have rows.
/// A real pencil keeps a 2×2 block in H, over a diagonal one in P, for each complex pair.
/// </summary>
internal sealed unsafe class QzIteration<T>(Panel<T> h, Panel<T> p, Panel<T> q, Panel<T> z)
    where T : unmanaged, INumberBase<T>
{
    /// <summary>The steps of a sweep after which the rest of the matrices catches up.</summary>
    private const int Stride = 48;

    private const int MostStalls = 400;

    /// <summary>After so many sweeps without a deflation, an entry need only be negligible beside the whole matrix.</summary>
    private const int Patience = 30;

    private const double Precision = 2 * Scalar.Roundoff;

    private readonly TransformLog<Rotation<T>, T> left = new(q), right = new(z);

    /// <summary>The rows and columns on which rotations act at once.</summary>
    private int top, end;

    /// <summary>Finishes the Schur form, and gives each eigenvalue as α / β with β ≥ 0.</summary>
    [MethodImpl(Simd.Hot)]
    public void Run(Span<Complex> alphas, Span<double> betas)
    {
        var zero = Math.Max(1e-100, Precision * Vectors.Norm(new ReadOnlySpan<T>(p.Origin, p.Stride * p.Columns)));
        DeflateZeroRows(zero);
        ReduceToHessenberg();
        for (int last = h.Rows - 1, stalls = 0, previous = -1; last >= 0;)
        {
            var first = Split(last, stalls >= Patience ? Precision : 1e-305);
            (stalls, previous) = (first == previous ? stalls + 1 : 0, first);
            if (stalls > MostStalls)
                throw new NoConvergenceException("The QZ iteration for the eigenvalues of a dense pencil did not converge.");
            var infinite = last;
            while (infinite >= first && Scalar.Abs1(p[infinite, infinite]) > zero)
                infinite--;
            if (infinite >= first)
                p[infinite, infinite] = T.Zero;

            if (first == last)
            {
                alphas[last] = Scalar.ToComplex(h[last, last] * Scalar.Conj(Scalar.Sign(p[last, last])));
                betas[last] = Scalar.Abs(p[last, last]);
                (last, stalls) = (last - 1, 0);
            }
            else if (infinite >= first)
            {
                DeflateInfinite(first, infinite, last);
            }
            else if (Step(first, last, stalls) is { } pair)
            {
                betas[first] = betas[last] = Math.Sqrt(Scalar.Abs(p[first, first] * p[last, last]));
                (alphas[first], alphas[last]) = (pair * betas[last], Complex.Conjugate(pair) * betas[last]);
                (last, stalls) = (first - 1, 0);
            }
        }

        left.UpdateVectors();
        right.UpdateVectors();
    }

    /// <summary>
    /// Splits off an infinite eigenvalue for each negligible row of P, by gathering that row of H in its last entry.
    /// Left to the iteration, these zeros would fill with rounding errors, and come out as huge finite eigenvalues.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    private void DeflateZeroRows(double zero)
    {
        (top, end) = (0, h.Rows);
        for (var i = end - 1; i >= 0 && Scalar.Abs1(p[i, i]) <= zero; i--)
            for (var j = i; j < end; j++)
                p[i, j] = T.Zero;
        for (var last = end - 1; last > 0 && Scalar.Abs1(p[last, last]) <= zero; last--)
        {
            p[last, last] = T.Zero;
            for (var k = 0; k < last; k++)
            {
                Right(Rotation<T>.OfRow(k, h[last, k], h[last, k + 1]), last);
                if (p[k + 1, k] != T.Zero)
                    Left(Rotation<T>.OfColumn(k, p[k, k], p[k + 1, k]), 0);
                h[last, k] = p[k + 1, k] = T.Zero;
            }

            EndWindow(0, end - 1);
        }
    }

    /// <summary>The rotations that clear a column of H leave P in Hessenberg form, and those that mend P leave that column alone.</summary>
    [MethodImpl(Simd.Hot)]
    private void ReduceToHessenberg()
    {
        var n = h.Rows;
        for (var j = 0; j < n - 2; j++)
        {
            Compute.ThrowIfCancelled();
            for (var i = n - 2; i > j; i--)
            {
                if (h[i + 1, j] == T.Zero)
                    continue;
                var rotation = Rotation<T>.OfColumn(i, h[i, j], h[i + 1, j]);
                (h[i, j], h[i + 1, j]) = (rotation.First(h[i, j], h[i + 1, j]), T.Zero);
                left.Add(rotation);
            }

            left.Left(h.ColumnRange(j + 1, n - j - 1));
            left.LeftOfTriangle(p, j + 1);
            for (var i = n - 2; i > j; i--)
            {
                if (p[i + 1, i] == T.Zero)
                    continue;
                var rotation = Rotation<T>.OfRow(i, p[i + 1, i], p[i + 1, i + 1]);
                rotation.Right(p.RowRange(0, i + 2));
                p[i + 1, i] = T.Zero;
                right.Add(rotation);
            }

            right.Right(h);
            left.EndWindow();
            right.EndWindow();
        }
    }

    /// <summary>Finds the start of the unreduced block that ends at <paramref name="last"/>.</summary>
    [MethodImpl(Simd.Hot)]
    private int Split(int last, double floor)
    {
        var k = last;
        while (k > 0 && Scalar.Abs1(h[k, k - 1]) > Math.Max(floor, Precision * (Scalar.Abs1(h[k - 1, k - 1]) + Scalar.Abs1(h[k, k]))))
            k--;
        if (k > 0)
            h[k, k - 1] = T.Zero;
        return k;
    }

    /// <summary>Moves a zero on P's diagonal up to the block's first row, where it splits off.</summary>
    private void DeflateInfinite(int first, int zero, int last)
    {
        (top, end) = (first, last + 1);
        for (var k = zero; k > first; k--)
        {
            Right(Rotation<T>.OfRow(k - 1, p[k - 1, k - 1], p[k - 1, k]), Math.Min(k + 1, last));
            p[k - 1, k - 1] = T.Zero;
            if (k == last)
                continue;
            Left(Rotation<T>.OfColumn(k, h[k, k - 1], h[k + 1, k - 1]), k - 1);
            h[k + 1, k - 1] = T.Zero;
        }

        Left(Rotation<T>.OfColumn(first, h[first, first], h[first + 1, first]), first);
        h[first + 1, first] = T.Zero;
        EndWindow(first, last);
    }

    /// <summary>Works on a block once, or returns its upper eigenvalue if it is a finished complex pair of a real pencil.</summary>
    [MethodImpl(Simd.Hot)]
    private Complex? Step(int first, int last, int stalls)
    {
        var corner = Quotient(last - 1);
        var (far, shift, _) = corner.Eigenvalues();
        var isPair = !Scalar.IsComplex<T>() && shift.Imaginary != 0;
        if (isPair && last == first + 1)
        {
            // Only over a diagonal P are the eigenvalues of the quotient backward stable.
            if (p[first, last] == T.Zero)
                return far;
            Diagonalize(first);
            return null;
        }

        if (stalls % 10 == 9)
        {
            shift = corner.ExceptionalShift(stalls, 0);
            isPair = !Scalar.IsComplex<T>() && last > first + 1;
        }

        var start = stackalloc T[3];
        if (isPair)
            Quotient(first).StartBulge(h[first + 2, first + 1] / p[first + 1, first + 1], shift, Complex.Conjugate(shift), start);
        else
            (start[0], start[1]) = (h[first, first] - (Scalar.From<T>(shift) * p[first, first]), h[first + 1, first]);
        Sweep(first, last, start, isPair ? 2 : 1);
        return null;
    }

    /// <summary>The 2×2 block of H at k times the inverse of that of P.</summary>
    [MethodImpl(Simd.Hot)]
    private TwoByTwo Quotient(int k)
    {
        TwoByTwo over = TwoByTwo.At(h, k), under = TwoByTwo.At(p, k);
        Complex a = over.A / under.A, c = over.C / under.A;
        return new(a, (over.B - (a * under.B)) / under.D, c, (over.D - (c * under.B)) / under.D);
    }

    /// <summary>Makes a 2×2 block of P diagonal: its columns become orthogonal, and the longer one is turned onto its axis.</summary>
    private void Diagonalize(int k)
    {
        (top, end) = (k, k + 2);
        double Square(int j) => Scalar.AbsSquared(p[k, j]) + Scalar.AbsSquared(p[k + 1, j]);
        if (p[k, k] * p[k, k + 1] is var overlap && overlap != T.Zero)
            Right(Rotation<T>.Orthogonalizing(k, Square(k), Square(k + 1), overlap), k + 1);
        if (Square(k) >= Square(k + 1))
            Left(Rotation<T>.OfColumn(k, p[k, k], p[k + 1, k]), k);
        else
            Left(Rotation<T>.OfRow(k, p[k, k + 1], p[k + 1, k + 1]), k);
        p[k + 1, k] = p[k, k + 1] = T.Zero;
        EndWindow(k, k + 1);
    }

    /// <summary>Chases the bulge of one or two shifts down the block, from the first column of their polynomial.</summary>
    [MethodImpl(Simd.Hot)]
    private void Sweep(int first, int last, T* start, int shifts)
    {
        for (var from = first; from < last; from += Stride)
        {
            var to = Math.Min(from + Stride, last);
            (top, end) = (from, Math.Min(to + shifts, last + 1));
            for (var k = from; k < to; k++)
            {
                var bulge = k == first ? start : h.At(k, k - 1);
                for (var i = Math.Min(shifts, last - k) - 1; i >= 0; i--)
                {
                    var rotation = Rotation<T>.OfColumn(k + i, bulge[i], bulge[i + 1]);
                    (bulge[i], bulge[i + 1]) = (rotation.First(bulge[i], bulge[i + 1]), T.Zero);
                    Left(rotation, k);
                    Right(Rotation<T>.OfRow(k + i, p[k + i + 1, k + i], p[k + i + 1, k + i + 1]), Math.Min(k + shifts + 1, last));
                    p[k + i + 1, k + i] = T.Zero;
                }
            }

            EndWindow(first, last);
        }
    }

    [MethodImpl(Simd.Hot)]
    private void Left(in Rotation<T> rotation, int firstColumn)
    {
        rotation.Left(h.ColumnRange(firstColumn, end - firstColumn));
        rotation.Left(p.ColumnRange(rotation.Index, end - rotation.Index));
        left.Add(rotation);
    }

    [MethodImpl(Simd.Hot)]
    private void Right(in Rotation<T> rotation, int lastRow)
    {
        rotation.Right(h.RowRange(top, lastRow + 1 - top));
        rotation.Right(p.RowRange(top, rotation.Index + 2 - top));
        right.Add(rotation);
    }

    /// <summary>Applies the window's rotations outside it. Without vectors, nothing outside the unreduced block matters.</summary>
    [MethodImpl(Simd.Hot)]
    private void EndWindow(int first, int last)
    {
        Compute.ThrowIfCancelled();
        var (lowest, highest) = q.Rows + z.Rows > 0 ? (0, h.Rows - 1) : (first, last);
        left.Left(h.ColumnRange(end, highest + 1 - end));
        left.Left(p.ColumnRange(end, highest + 1 - end));
        right.Right(h.RowRange(lowest, top - lowest));
        right.Right(p.RowRange(lowest, top - lowest));
        left.EndWindow();
        right.EndWindow();
    }
}
