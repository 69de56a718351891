using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// The QZ algorithm of Moler and Stewart, by rotations alone. It takes pinned matrices (H, P) with entries of about one, P from a
/// pivoted QR, to generalized Schur form. Q gathers the left transformations and Z the right ones, where these have rows.
/// A real pencil keeps a 2×2 block in H, over a diagonal one in P, for each complex pair.
/// Large blocks get early deflation and chains of bulges, as in <see cref="QrIteration{T}"/>.
/// </summary>
internal sealed unsafe class QzIteration<T>(Panel<T> h, Panel<T> p, Panel<T> q, Panel<T> z)
    where T : unmanaged, INumberBase<T>
{
    /// <summary>The steps of a sweep after which the rest of the matrices catches up.</summary>
    private const int Stride = 24;

    /// <summary>The order up to which one bulge at a time is faster.</summary>
    private const int Small = 75;

    /// <summary>The bulges that travel together.</summary>
    private const int ChainLength = 12;

    private const int MostStalls = 400;

    /// <summary>After so many sweeps without a deflation, an entry need only be negligible beside the whole matrix.</summary>
    private const int Patience = 30;

    private const double Precision = 2 * Scalar.Roundoff;

    private readonly TransformLog<Rotation<T>, T> left = new(q), right = new(z);

    /// <summary>The rows and columns on which rotations act at once.</summary>
    private int top, end;

    /// <summary>Finishes the Schur form, and gives each eigenvalue as α / β with β ≥ 0.</summary>
    public void Run(Span<Complex> alphas, Span<double> betas)
    {
        var zero = Math.Max(1e-100, Precision * Vectors.Norm(new ReadOnlySpan<T>(p.Origin, p.Stride * p.Columns)));
        DeflateZeroRows(zero);
        HessenbergTriangular.Reduce(h, p, left, right);
        Iterate(alphas, betas, zero);
    }

    /// <summary>The same from Hessenberg form. Entries of P's diagonal up to <paramref name="zero"/> are negligible.</summary>
    [MethodImpl(Simd.Hot)]
    public void Iterate(Span<Complex> alphas, Span<double> betas, double zero)
    {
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
            else if (last - first >= Small && stalls < Patience)
            {
                stalls = DeflateAndSweep(first, last, stalls, zero) ? 0 : stalls;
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

        Sweep(first, last, [(shift, Complex.Conjugate(shift))], degree: isPair ? 2 : 1);
        return null;
    }

    /// <returns>Whether any eigenvalue was deflated.</returns>
    private bool DeflateAndSweep(int first, int last, int stalls, double zero)
    {
        var bulges = Math.Clamp(h.Rows / 32, 4, 64);
        var window = Math.Min(4 * bulges << Math.Min(stalls / 4, 2), (last - first + 1) / 2);
        left.UpdateVectors();
        right.UpdateVectors();
        var undeflated = PencilDeflation.Run(h, p, q, z, first, last, window, zero);
        var deflated = window - undeflated.Length;
        if (EarlyDeflation.IsWorthRepeating(deflated, window))
            return true;

        last -= deflated;
        var shifts = EarlyDeflation.Pairs(Array.FindAll(undeflated, Complex.IsFinite), !Scalar.IsComplex<T>(), bulges);
        if (shifts.Length == 0 || stalls % 6 == 5)
        {
            var shift = Quotient(last - 1).ExceptionalShift(stalls, 0);
            shifts = [(shift, Complex.Conjugate(shift))];
        }

        for (int i = 0, step = Chunks.Even(shifts.Length, ChainLength, 1); i < shifts.Length; i += step)
            Sweep(first, last, shifts.AsSpan(i, Math.Min(step, shifts.Length - i)), degree: 2);
        return deflated > 0;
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

    /// <summary>
    /// Chases a bulge for each pair of shifts down the block, three rows apart, in a window that moves with them.
    /// With a degree of one, a bulge has only the first shift of its pair.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    private void Sweep(int first, int last, ReadOnlySpan<(Complex, Complex)> shifts, int degree)
    {
        var start = stackalloc T[3];
        var trail = 3 * (shifts.Length - 1);
        for (var from = first; from < last + trail; from += Stride)
        {
            var to = Math.Min(from + Stride, last + trail);
            (top, end) = (Math.Max(first, from - trail), Math.Min(to + degree, last + 1));
            for (var lead = from; lead < to; lead++)
            {
                for (int bulge = 0, k = lead; bulge < shifts.Length && k >= first; bulge++, k -= 3)
                {
                    if (k == first)
                        StartBulge(first, shifts[bulge], degree, start);
                    if (k < last)
                        Chase(k, k == first ? start : h.At(k, k - 1), degree, last);
                }
            }

            EndWindow(first, last);
        }
    }

    /// <summary>The first column of the shifts' polynomial in H P⁻¹.</summary>
    [MethodImpl(Simd.Hot)]
    private void StartBulge(int k, (Complex First, Complex Second) shifts, int degree, T* column)
    {
        if (degree == 1)
        {
            (column[0], column[1]) = (h[k, k] - (Scalar.From<T>(shifts.First) * p[k, k]), h[k + 1, k]);
            return;
        }

        // The bulges ahead may have brought an infinite eigenvalue to the top. No bulge starts until it is split off.
        Quotient(k).StartBulge(h[k + 2, k + 1] / p[k + 1, k + 1], shifts.First, shifts.Second, column);
        if (!T.IsFinite(column[0] + column[1] + column[2]))
            column[0] = column[1] = column[2] = T.Zero;
    }

    /// <summary>Moves the bulge whose first column starts in row k down by one row.</summary>
    [MethodImpl(Simd.Hot)]
    private void Chase(int k, T* bulge, int degree, int last)
    {
        for (var i = Math.Min(degree, last - k) - 1; i >= 0; i--)
        {
            var rotation = Rotation<T>.OfColumn(k + i, bulge[i], bulge[i + 1]);
            (bulge[i], bulge[i + 1]) = (rotation.First(bulge[i], bulge[i + 1]), T.Zero);
            Left(rotation, k);
            Right(Rotation<T>.OfRow(k + i, p[k + i + 1, k + i], p[k + i + 1, k + i + 1]), Math.Min(k + degree + 1, last));
            p[k + i + 1, k + i] = T.Zero;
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
