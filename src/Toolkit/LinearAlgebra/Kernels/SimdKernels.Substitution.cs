using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Twopar.LinearAlgebra;

// Triangular solves with one vector. Four unknowns at a time are found entry by entry, and meet the others in whole registers.
internal sealed unsafe partial class SimdKernels<T, TSimd>
{
    [MethodImpl(Simd.Hot)]
    private static void SubstituteDownwards(Panel<T> t, bool unit, T* x)
    {
        var k = 0;
        for (; k + 4 <= t.Columns; k += 4)
        {
            var d = t.Block(k, k, 4, 4);
            var y = x + k;
            var x0 = y[0] = Over(y[0], d[0, 0], unit);
            var x1 = y[1] = Over(Mixed.Minus(y[1], d[1, 0], x0), d[1, 1], unit);
            var x2 = y[2] = Over(Mixed.Minus(Mixed.Minus(y[2], d[2, 0], x0), d[2, 1], x1), d[2, 2], unit);
            var x3 = y[3] = Over(Mixed.Minus(Mixed.Minus(Mixed.Minus(y[3], d[3, 0], x0), d[3, 1], x1), d[3, 2], x2), d[3, 3], unit);
            var four = new FourUpdates(Negated(x0), Negated(x1), Negated(x2), Negated(x3), d.At(4, 0), t.Stride, y + 4);
            Lanes<TSimd>.Run(ref four, (t.Rows - k - 4) * Parts);
        }

        for (; k < t.Columns; k++)
        {
            var one = new Update(Negated(x[k] = Over(x[k], t[k, k], unit)), t.At(k + 1, k), x + k + 1);
            Lanes<TSimd>.Run(ref one, (t.Rows - k - 1) * Parts);
        }
    }

    [MethodImpl(Simd.Hot)]
    private static void SubstituteUpwards(Panel<T> t, bool unit, T* x)
    {
        var k = t.Columns - 4;
        for (; k >= 0; k -= 4)
        {
            var d = t.Block(k, k, 4, 4);
            var y = x + k;
            var x3 = y[3] = Over(y[3], d[3, 3], unit);
            var x2 = y[2] = Over(Mixed.Minus(y[2], d[2, 3], x3), d[2, 2], unit);
            var x1 = y[1] = Over(Mixed.Minus(Mixed.Minus(y[1], d[1, 3], x3), d[1, 2], x2), d[1, 1], unit);
            var x0 = y[0] = Over(Mixed.Minus(Mixed.Minus(Mixed.Minus(y[0], d[0, 3], x3), d[0, 2], x2), d[0, 1], x1), d[0, 0], unit);
            var four = new FourUpdates(Negated(x0), Negated(x1), Negated(x2), Negated(x3), t.At(0, k), t.Stride, x);
            Lanes<TSimd>.Run(ref four, k * Parts);
        }

        for (k += 3; k >= 0; k--)
        {
            x[k] = Over(x[k], t[k, k], unit);
            for (var i = 0; i < k; i++)
                x[i] = Mixed.Minus(x[i], t[i, k], x[k]);
        }
    }

    /// <summary>The rows of op(t) are the columns of t, so each unknown takes an inner product with those before it.</summary>
    [MethodImpl(Simd.Hot)]
    private void SubstituteByRows(Panel<T> t, bool upper, bool unit, bool conjugate, T* x)
    {
        var minusOne = Scalar.From<T>(new(-1, 0));
        for (var solved = 0; solved < t.Columns; solved += 4)
        {
            int count = Math.Min(4, t.Columns - solved), first = upper ? solved : t.Columns - solved - count, end = first + count;
            var known = upper ? 0 : end;
            Project(minusOne, t.Block(known, first, upper ? first : t.Rows - end, count), conjugate, x + known, x + first);
            for (nint step = upper ? 1 : -1, start = upper ? first : end - 1, j = start; count > 0; count--, j += step)
            {
                var column = t.At(0, (int)j);
                var sum = x[j];
                for (var i = start; i != j; i += step)
                    sum = Mixed.Minus(sum, conjugate ? Scalar.Conj(column[i]) : column[i], x[i]);
                x[j] = Over(sum, conjugate ? Scalar.Conj(column[j]) : column[j], unit);
            }
        }
    }

    /// <summary>The operator of a complex number is not inlined, and a call from here costs more than a short column.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Negated(T x) => Scalar.Times(x, -1);

    /// <summary>A complex division is slow, and each unknown waits for it. The pivot's reciprocal waits for nothing.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Over(T x, T pivot, bool unit) =>
        unit ? x
        : Scalar.IsComplex<T>() && Scalar.AbsSquared(pivot) is var square && Vectors.IsSafeSquare(square)
            ? Mixed.Times(Scalar.Over(Scalar.Conj(pivot), square), x)
            : Scalar.IsComplex<T>() ? Quotient(x, pivot) : x / pivot;

    [MethodImpl(NoInlining)]
    private static T Quotient(T x, T pivot) => x / pivot;
}
