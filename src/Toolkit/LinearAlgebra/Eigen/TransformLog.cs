using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// Rotations or reflectors that have so far acted only on a small window around the diagonal. The rest of the matrix gets them when
/// the window moves on, and the accumulated vectors later still: strip by strip, each in the cache for all steps, and on all cores.
/// </summary>
/// <param name="vectors">The pinned matrix that gathers all steps from the right. It has no rows if none is wanted.</param>
internal sealed unsafe class TransformLog<TStep, T>(Panel<T> vectors)
    where TStep : unmanaged, IPlaneTransform<TStep, T>
    where T : unmanaged, INumberBase<T>
{
    /// <summary>The products of steps and bytes from which other cores repay the time to wake them.</summary>
    private const long ParallelWork = 1 << 24;

    /// <summary>The columns whose cache lines stay at hand while steps from the left run down them.</summary>
    private const int Band = 32;

    private TStep[] steps = new TStep[32];
    private int count;
    private int windowStart;

    /// <summary>The entries across a strip: eight cache lines.</summary>
    private static int Strip => 512 / sizeof(T);

    /// <summary>The steps of the present window.</summary>
    public ReadOnlySpan<TStep> Window => new(steps, windowStart, count - windowStart);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in TStep step)
    {
        if (count == steps.Length)
            Array.Resize(ref steps, 2 * count);
        steps[count++] = step;
    }

    /// <summary>Applies the steps of the present window to whole columns from the left.</summary>
    public void Left(Panel<T> a) => Replay(windowStart, left: true, a);

    /// <summary>
    /// The same for the columns of an upper triangle from <paramref name="first"/> on,
    /// and for the window's steps after the earlier ones, if they go upwards one by one.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public void LeftOfTriangle(Panel<T> a, int first, int earlier)
    {
        var pending = Window[earlier..];
        for (var end = a.Columns; end > first; end -= Band)
        {
            // The steps that start beside this band's part of the diagonal reach only some of its columns.
            var start = Math.Max(first, end - Band);
            for (; !pending.IsEmpty && pending[0].Index > start; pending = pending[1..])
                pending[0].Left(a.ColumnRange(pending[0].Index, end - pending[0].Index));
            ReplayOnOneCore(pending, left: true, a.ColumnRange(start, end - start));
        }
    }

    /// <summary>Applies the steps of the present window to whole rows from the right.</summary>
    public void Right(Panel<T> a) => Replay(windowStart, left: false, a);

    public void EndWindow()
    {
        windowStart = count;
        if (vectors.Rows <= 2 * Strip || count >= 8 * vectors.Columns)
            UpdateVectors();
    }

    /// <summary>Brings the vectors up to date, between two windows.</summary>
    public void UpdateVectors()
    {
        Replay(0, left: false, vectors);
        count = windowStart = 0;
    }

    [MethodImpl(Simd.Hot)]
    private static void ReplayInPlace(ReadOnlySpan<TStep> steps, bool left, Panel<T> a)
    {
        if (!left)
        {
            TStep.Right(steps, 0, a);
            return;
        }

        for (var j = 0; j < a.Columns; j += Band)
            foreach (ref readonly var step in steps)
                step.Left(a.ColumnRange(j, Math.Min(Band, a.Columns - j)));
    }

    /// <summary>Copies each strip to aligned memory; from the left as its adjoint, so that registers run along it there too.</summary>
    [MethodImpl(Simd.Hot)]
    private static void ReplayOnCopies(ReadOnlySpan<TStep> steps, int first, int size, bool left, Panel<T> a)
    {
        // One line more than a strip keeps the columns in different sets of the cache.
        var stride = Strip + (64 / sizeof(T));
        using var scratch = new Scratch<T>(stride, size + 1);
        fixed (T* start = scratch.Matrix)
        {
            for (int i = 0, length = left ? a.Columns : a.Rows; i < length; i += Strip)
            {
                var copy = new Panel<T>((T*)(((nint)start + 63) & ~63), Math.Min(Strip, length - i), size, stride);
                var strip = left ? a.Block(first, i, size, copy.Rows) : a.Block(i, first, copy.Rows, size);
                Move(strip, copy, left);
                TStep.Right(steps, first, copy);
                Move(copy, strip, left);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Move(Panel<T> source, Panel<T> target, bool adjoint)
    {
        if (adjoint)
            source.TransposeTo(target, conjugate: true);
        else
            source.CopyTo(target);
    }

    [MethodImpl(Simd.Hot)]
    private void Replay(int from, bool left, Panel<T> a)
    {
        var length = left ? a.Columns : a.Rows;
        if (length <= 0 || from == count)
            return;
        if ((long)(count - from) * length * sizeof(T) * (left ? 4 : 1) < ParallelWork)
            ReplayOnOneCore(steps.AsSpan(from..count), left, a);
        else
            ReplayOnAllCores(from, left, a, length);
    }

    private void ReplayOnAllCores(int from, bool left, Panel<T> a, int length) => Chunks.For(
        length,
        Strip * Chunks.Count(length, 16 * Strip),
        (i, size) => ReplayOnOneCore(steps.AsSpan(from..count), left, left ? a.ColumnRange(i, size) : a.RowRange(i, size)));

    [MethodImpl(Simd.Hot)]
    private static void ReplayOnOneCore(ReadOnlySpan<TStep> pending, bool left, Panel<T> a)
    {
        if (pending.IsEmpty)
            return;
        int first = int.MaxValue, end = 0;
        foreach (ref readonly var step in pending)
            (first, end) = (Math.Min(first, step.Index), Math.Max(end, step.Index + step.Size));

        // In place, steps from the left go entry by entry for a real matrix, so that even one pass over the rows repays the copies.
        var passes = (double)pending.Length / (end - first);
        if (passes > 3 || (left && !Scalar.IsComplex<T>() && passes > 0.5 && a.Columns >= Band / 2))
            ReplayOnCopies(pending, first, end - first, left, a);
        else
            ReplayInPlace(pending, left, a);
    }
}
