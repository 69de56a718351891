using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// The matrix [A B; C D]: a diagonal block, or the source of shifts. Real entries give exactly real or conjugate results.
/// </summary>
internal readonly record struct TwoByTwo(Complex A, Complex B, Complex C, Complex D)
{
    /// <summary>The block whose first row and column is k.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwoByTwo At<T>(Panel<T> a, int k)
        where T : unmanaged, INumberBase<T> =>
        new(Scalar.ToComplex(a[k, k]), Scalar.ToComplex(a[k, k + 1]), Scalar.ToComplex(a[k + 1, k]), Scalar.ToComplex(a[k + 1, k + 1]));

    /// <summary>
    /// The eigenvalue farther from D and the nearer one. (Offset, C) is an eigenvector of the farther, which is D + Offset.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public (Complex Far, Complex Near, Complex Offset) Eigenvalues()
    {
        var half = (A - D) * 0.5;
        var size = Math.Max(Scalar.Abs1(half), Math.Sqrt(Scalar.Abs1(B)) * Math.Sqrt(Scalar.Abs1(C)));
        if (size == 0)
            return (A, D, Complex.Zero);
        var scale = size is > 1e-100 and < 1e100 ? 1 : PowerOfTwo.Normalizing(size);
        half *= scale;
        var product = Scalar.Abs1(B) < Scalar.Abs1(C) ? B * scale * scale * C : C * scale * scale * B;
        var square = (half * half) + product;
        if (square is { Imaginary: 0, Real: < 0 } && A.Imaginary == 0 && D.Imaginary == 0)
        {
            var value = new Complex((A.Real + D.Real) * 0.5, Math.Sqrt(-square.Real) / scale);
            return (value, Complex.Conjugate(value), value - D);
        }

        var root = Complex.Sqrt(square);
        var offset = (half.Real * root.Real) + (half.Imaginary * root.Imaginary) >= 0 ? half + root : half - root;
        return (D + (offset / scale), D - (product / offset / scale), offset / scale);
    }

    /// <summary>A multiple of (H − s₁)(H − s₂) e₁, for the Hessenberg matrix H that starts with this block and has h₃₂ below it.</summary>
    [MethodImpl(Simd.Hot)]
    public unsafe void StartBulge<T>(T below, Complex first, Complex second, T* column)
        where T : unmanaged, INumberBase<T>
    {
        var size = Math.Max(Scalar.Abs1(A - second) + Scalar.Abs1(C), 1e-300);
        var c = C / size;
        column[0] = Scalar.From<T>((c * B) + ((A - first) * ((A - second) / size)));
        column[1] = Scalar.From<T>(c * (A - first + (D - second)));
        column[2] = Scalar.From<T>(c) * below;
    }

    /// <summary>
    /// A shift of about the right size that breaks a cycle. Its direction turns by the golden angle, so it never repeats.
    /// </summary>
    public Complex ExceptionalShift(int attempt, double spread) =>
        D + Complex.FromPolarCoordinates(Scalar.Abs1(C) + spread, 2.399963 * attempt);

    /// <summary>A null vector of this singular block, with a largest part of about one.</summary>
    public (Complex First, Complex Second) NullVector()
    {
        double upper = Scalar.Abs1(A) + Scalar.Abs1(B), lower = Scalar.Abs1(C) + Scalar.Abs1(D);
        return upper > lower ? (B / upper, -A / upper) : lower > 0 ? (D / lower, -C / lower) : (Complex.One, Complex.ImaginaryOne);
    }
}
