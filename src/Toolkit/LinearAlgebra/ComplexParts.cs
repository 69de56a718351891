using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>Complex columns as pairs of real ones, so that a real matrix acts on them in real arithmetic.</summary>
internal static class ComplexParts
{
    /// <summary>The real matrix whose columns 2j and 2j + 1 are the real and the imaginary part of column j.</summary>
    [MethodImpl(Simd.Hot)]
    public static Dense<double> Split(Dense<Complex> z)
    {
        var parts = Dense<double>.Uninitialized(z.Rows, 2 * z.Columns);
        for (var j = 0; j < z.Columns; j++)
        {
            Span<double> real = parts.Column(2 * j), imaginary = parts.Column((2 * j) + 1);
            var source = z.Column(j);
            for (var i = 0; i < source.Length; i++)
                (real[i], imaginary[i]) = (source[i].Real, source[i].Imaginary);
        }

        return parts;
    }

    /// <summary>z ← alpha · (the complex matrix with these parts) + beta · z. Where beta is zero, z is not read.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Merge(Complex alpha, Dense<double> parts, Complex beta, Dense<Complex> z)
    {
        var overwrite = beta == Complex.Zero;
        for (var j = 0; j < z.Columns; j++)
        {
            Span<double> real = parts.Column(2 * j), imaginary = parts.Column((2 * j) + 1);
            var target = z.Column(j);
            for (var i = 0; i < target.Length; i++)
            {
                var value = alpha * new Complex(real[i], imaginary[i]);
                target[i] = overwrite ? value : value + (beta * target[i]);
            }
        }
    }
}
