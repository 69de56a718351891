using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// The matrix product on one core. A block of a is packed so that it stays in the second-level cache, and the columns of b
/// are read where they lie. A complex entry x + iy of a is packed as [x −y; y x], which makes the complex product a real
/// one with b and c as they are in memory, at the same count of operations: one micro-kernel serves both.
/// </summary>
internal static unsafe class PackedProduct<T, TSimd>
    where T : unmanaged, INumberBase<T>
    where TSimd : unmanaged, ISimd<TSimd>
{
    /// <summary>The real columns of a packed block.</summary>
    private const int Depth = 256;

    /// <summary>The tiles, one above the other, of a packed block.</summary>
    private const int Slivers = 10;

    [ThreadStatic]
    private static double[]? workspace;

    private static int Parts
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => sizeof(T) / sizeof(double);
    }

    [MethodImpl(Simd.Hot)]
    public static void Multiply(T alpha, Panel<T> a, Op opA, Panel<T> b, Op opB, bool add, Panel<T> c)
    {
        int inner = opA == Op.None ? a.Columns : a.Rows, height = Tile<TSimd>.Rows, width = Tile<TSimd>.Columns;
        int innerStep = Chunks.Even(inner, Depth / Parts, 1), rowStep = Chunks.Even(c.Rows, Slivers * height / Parts, height / Parts);
        fixed (double* memory = workspace ??= GC.AllocateUninitializedArray<double>((Depth * (width + (Slivers * height))) + 8))
        {
            var transposed = (double*)(((nint)memory + 63) & ~63);
            var packed = transposed + (Depth * width);
            for (var k = 0; k < inner; k += innerStep, add = true)
            {
                var depth = Math.Min(innerStep, inner - k);
                for (var i = 0; i < c.Rows; i += rowStep)
                {
                    var rows = Math.Min(rowStep, c.Rows - i);
                    if (opA == Op.None)
                        Pack(alpha, a.Block(i, k, rows, depth), packed);
                    else
                        PackTransposed(alpha, a.Block(k, i, depth, rows), opA == Op.Adjoint, packed);
                    for (var j = 0; j < c.Columns; j += width)
                    {
                        var columns = Math.Min(width, c.Columns - j);
                        var factor = opB == Op.None ? b.Block(k, j, depth, columns) : new((T*)transposed, depth, columns, depth);
                        if (opB != Op.None)
                            b.Block(j, k, columns, depth).TransposeTo(factor, opB == Op.Adjoint);
                        Sweep(packed, AsReal(factor), add, AsReal(c.Block(i, j, rows, columns)));
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Panel<double> AsReal(Panel<T> a) => new((double*)a.Origin, a.Rows * Parts, a.Columns, a.Stride * Parts);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Sweep(double* packed, in Panel<double> b, bool add, Panel<double> c)
    {
        for (var i = 0; i < c.Rows; i += Tile<TSimd>.Rows)
            Tile<TSimd>.Multiply(packed + (i * b.Rows), b, add, c.RowRange(i, Math.Min(Tile<TSimd>.Rows, c.Rows - i)));
    }

    [MethodImpl(Simd.Hot)]
    private static void Pack(T alpha, Panel<T> a, double* packed)
    {
        nint length = a.Rows * Parts, height = Tile<TSimd>.Rows, sliver = height * a.Columns * Parts;
        var factor = new Multiplier<T, TSimd>(alpha);
        for (var k = 0; k < a.Columns; k++)
        {
            double* source = (double*)a.At(0, k), target = packed + (k * Parts * height);
            for (var left = length; left > 0; target += sliver)
            {
                for (nint i = 0; i < height; i += TSimd.Count, source += TSimd.Count, left -= TSimd.Count)
                {
                    Simd.Prefetch(source + (2 * Parts * (nint)a.Stride));
                    var value = left > 0 ? factor.Times(TSimd.Load(source, left)) : default;
                    TSimd.Store(value, target + i);
                    if (Parts == 2)
                        TSimd.Store(TSimd.SwapPairs(value) * TSimd.Alternating(1), target + height + i);
                }
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    private static void PackTransposed(T alpha, Panel<T> a, bool conjugate, double* packed)
    {
        int height = Tile<TSimd>.Rows, count = height / Parts;
        for (var first = 0; first < a.Columns; first += count)
        {
            var present = Math.Min(count, a.Columns - first);
            for (var k = 0; k < a.Rows; k++, packed += Parts * height)
            {
                for (var i = 0; present < count && i < Parts * height; i += TSimd.Count)
                    TSimd.Store(default, packed + i);
                var source = a.At(k, first);
                for (var i = 0; i < present; i++, source += a.Stride)
                {
                    var value = alpha * (conjugate ? Scalar.Conj(*source) : *source);
                    ((T*)packed)[i] = value;
                    if (Parts == 2)
                        ((Complex*)(packed + height))[i] = new(-Scalar.Imaginary(value), Scalar.Real(value));
                }
            }
        }
    }
}
