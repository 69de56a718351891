using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Twopar.LinearAlgebra;

/// <summary>A x and vᴴA x, as accurate as if they had been summed in twice the working precision.</summary>
/// <param name="Image">A x, each entry rounded once.</param>
/// <param name="Projection">vᴴA x.</param>
/// <param name="Moduli">|v|ᵀ|A| |x|: the most that a relative change of each entry moves the projection, per unit of that change.</param>
/// <param name="Scatter">The 2-norm of the terms of that sum: what such changes come to when their signs are random.</param>
internal sealed record CompensatedProduct(Vec Image, ComplexDoubleDouble Projection, double Moduli, double Scatter)
{
    /// <summary>The rows whose sums stay in the first-level cache while a dense matrix's columns pass.</summary>
    private const int DenseRows = 512, SparseRows = 4096;

    public static CompensatedProduct Of(Coefficient matrix, Vec x, Vec v)
    {
        var image = Vec.Uninitialized(matrix.RowCount, matrix.IsReal && x.IsReal);
        var step = matrix.IsSparse ? SparseRows : DenseRows;
        var parts = new Partial[Chunks.Count(matrix.RowCount, step)];
        Chunks.For(matrix.RowCount, step, (first, count) => parts[first / step] = Rows(matrix, first, count, x, v, image));

        var whole = parts[0];
        foreach (var part in parts.AsSpan(1))
            whole = new(whole.Projection + part.Projection, whole.Moduli + part.Moduli, double.Hypot(whole.Scatter, part.Scatter));
        return new(image, whole.Projection, whole.Moduli, whole.Scatter);
    }

    private static Span<double> Doubles(Vec x) =>
        x.IsReal ? x.As<double>().Data : MemoryMarshal.Cast<Complex, double>(x.As<Complex>().Data.AsSpan());

    [MethodImpl(Simd.Hot)]
    private static Partial Rows(Coefficient matrix, int first, int count, Vec x, Vec v, Vec image)
    {
        var (parts, stride, width) = (matrix.IsReal ? 1 : 2, x.IsReal ? 1 : 2, image.IsReal ? 1 : 2);
        var target = Doubles(image).Slice(first * width, count * width);
        if (matrix is SparseCoefficient sparse && sparse.RowStarts[first] == sparse.RowStarts[first + count])
        {
            target.Clear();
            return default;
        }

        using var scratch = new Scratch<double>(count * parts, (2 * CompensatedRows.Width) + 1);
        var ofReal = new CompensatedRows(scratch.Matrix.ColumnRange(0, CompensatedRows.Width));
        var ofImaginary = new CompensatedRows(scratch.Matrix.ColumnRange(CompensatedRows.Width, CompensatedRows.Width));
        ofReal.Multiply(matrix, first, Doubles(x), stride);
        if (stride == 2)
            ofImaginary.Multiply(matrix, first, Doubles(x)[1..], stride);

        var (isComplexLeft, moduli) = (!v.IsReal, 0.0);
        var left = Doubles(v)[(isComplexLeft ? 2 * first : first)..];
        var terms = scratch.Matrix.Column(2 * CompensatedRows.Width)[..count];
        DoubleDouble real = default, imaginary = default;
        for (int i = 0, k = 0; i < count; i++, k += parts)
        {
            var (re, im, size) = (ofReal[k], default(DoubleDouble), ofReal.Size(k));
            if (parts == 2)
                (im, size) = (ofReal[k + 1], size + ofReal.Size(k + 1));
            if (stride == 2)
                (im, size) = (im + ofImaginary[k], size + ofImaginary.Size(k));
            if (parts == 2 && stride == 2)
                (re, size) = (re - ofImaginary[k + 1], size + ofImaginary.Size(k + 1));

            var (a, b) = isComplexLeft ? (left[2 * i], left[(2 * i) + 1]) : (left[i], 0);
            (target[i * width], real) = (re.High, AddProduct(real, a, re));
            if (width == 2)
                (target[(2 * i) + 1], imaginary) = (im.High, AddProduct(imaginary, a, im));
            if (isComplexLeft)
                (real, imaginary) = (AddProduct(real, b, im), AddProduct(imaginary, -b, re));
            moduli += terms[i] = (Math.Abs(a) + Math.Abs(b)) * size;
        }

        var projection = new ComplexDoubleDouble(DoubleDouble.Sum(real.High, real.Low), DoubleDouble.Sum(imaginary.High, imaginary.Low));
        return new(projection, moduli, Vectors.Norm<double>(terms));
    }

    /// <summary>sum + a x, with the errors gathered in the low part and not yet carried.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble AddProduct(DoubleDouble sum, double a, DoubleDouble x)
    {
        var product = DoubleDouble.Product(a, x.High);
        var next = DoubleDouble.Sum(sum.High, product.High);
        return new(next.High, sum.Low + (next.Low + Math.FusedMultiplyAdd(a, x.Low, product.Low)));
    }

    private readonly record struct Partial(ComplexDoubleDouble Projection, double Moduli, double Scatter);
}
