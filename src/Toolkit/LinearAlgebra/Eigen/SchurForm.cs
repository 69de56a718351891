using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// Pinned matrices with A = Z H Zᴴ, and the operations on the diagonal blocks of H that keep it so. A finished H is triangular,
/// but for a 2×2 block [a b; c a] with b c &lt; 0 for each complex pair of a real matrix. Z has no rows if only eigenvalues are wanted.
/// </summary>
internal readonly unsafe struct SchurForm<T>(Panel<T> h, Panel<T> z)
    where T : unmanaged, INumberBase<T>
{
    public Panel<T> H => h;

    public Panel<T> Z => z;

    /// <summary>The order of the finished block that ends in row <paramref name="last"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SizeOfBlockEnding(int last) => last > 0 && h[last, last - 1] != T.Zero ? 2 : 1;

    /// <summary>The order of the finished block that starts in row <paramref name="first"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SizeOfBlockStarting(int first) => first + 1 < h.Rows && h[first + 1, first] != T.Zero ? 2 : 1;

    /// <summary>The eigenvalue of the finished block at k. Of a pair, it is that with the positive imaginary part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Complex Eigenvalue(int k) => SizeOfBlockStarting(k) == 1
        ? Scalar.ToComplex(h[k, k])
        : new(Scalar.Real(h[k, k]), Math.Sqrt(Scalar.Abs1(h[k, k + 1])) * Math.Sqrt(Scalar.Abs1(h[k + 1, k])));

    /// <summary>The eigenvalues of the finished blocks in the leading rows.</summary>
    [MethodImpl(Simd.Hot)]
    public Complex[] Eigenvalues(int count)
    {
        var values = new Complex[count];
        for (var k = 0; k < count; k++)
            values[k] = SizeOfBlockEnding(k) == 2 ? Complex.Conjugate(values[k - 1]) : Eigenvalue(k);
        return values;
    }

    /// <summary>Finishes the 2×2 block at k.</summary>
    [MethodImpl(Simd.Hot)]
    public void Standardize(int k)
    {
        var block = TwoByTwo.At(h, k);
        if (block.C == Complex.Zero)
            return;
        var (far, near, offset) = block.Eigenvalues();
        if (Scalar.IsComplex<T>() || far.Imaginary == 0)
        {
            Rotate(Rotation<T>.OfColumn(k, Scalar.From<T>(offset), h[k + 1, k]), k, 2);
            (h[k, k], h[k + 1, k], h[k + 1, k + 1]) = (Scalar.From<T>(far), T.Zero, Scalar.From<T>(near));
        }
        else if (block.A != block.D)
        {
            // A rotation by θ turns a − d into (a − d) cos 2θ + (b + c) sin 2θ. Rounding may then leave real eigenvalues.
            double gap = block.A.Real - block.D.Real, sum = block.B.Real + block.C.Real;
            Rotate(Rotation<T>.OfColumn(k, Scalar.From<T>(sum + Math.CopySign(double.Hypot(gap, sum), sum)), Scalar.From<T>(-gap)), k, 2);
            h[k, k] = h[k + 1, k + 1] = Scalar.From<T>(far);
            Standardize(k);
        }
    }

    /// <summary>Moves the block at k up to the row <paramref name="target"/>, as far as that is stable, and returns where it is.</summary>
    [MethodImpl(Simd.Hot)]
    public int MoveUp(int k, int size, int target)
    {
        while (k > target && SizeOfBlockEnding(k - 1) is var above && TryExchange(k - above, above, size))
            k -= above;
        return k;
    }

    /// <summary>Exchanges two adjacent blocks of the given orders.</summary>
    [MethodImpl(Simd.Hot)]
    [SkipLocalsInit]
    private bool TryExchange(int first, int above, int size)
    {
        int k = first + above, order = above + size;
        if (order == 2)
        {
            var (upper, lower) = (h[first, first], h[k, k]);
            Rotate(Rotation<T>.OfColumn(first, h[first, k], lower - upper), first, 2);
            (h[first, first], h[k, first], h[k, k]) = (lower, T.Zero, upper);
            return true;
        }

        Span<Rotation<T>> rotations = stackalloc Rotation<T>[5];
        if (!BlockExchange.TryPlan(h.Block(first, first, order, order), above, ref rotations))
            return false;
        foreach (var rotation in rotations)
            Rotate(new(first + rotation.Index, rotation.Cosine, rotation.Sine), first, order);
        for (var j = first; j < first + size; j++)
            for (var i = first + size; i < first + order; i++)
                h[i, j] = T.Zero;
        if (size == 2)
            Standardize(first);
        if (above == 2)
            Standardize(first + size);
        return true;
    }

    /// <summary>A similarity within the diagonal block of the given start and order.</summary>
    [MethodImpl(Simd.Hot)]
    private void Rotate(Rotation<T> rotation, int first, int order)
    {
        rotation.Left(h.ColumnRange(first, h.Columns - first));
        rotation.Right(h.RowRange(0, first + order));
        rotation.Right(z);
    }
}
