using System.Runtime.InteropServices;

namespace Twopar.LinearAlgebra;

/// <summary>Scaling by powers of two, which rounds nothing.</summary>
internal static class PowerOfTwo
{
    /// <summary>The factor that brings a size into [1, 2), as far as the range of doubles allows. For zero it is one.</summary>
    public static double Normalizing(double size) => size > 0 ? Math.ScaleB(1, Math.Clamp(-Math.ILogB(size), -1022, 1022)) : 1;

    /// <summary>Scales a matrix so that its largest part is about one, and returns the factor.</summary>
    /// <exception cref="NoConvergenceException">An entry is NaN or infinite.</exception>
    public static double Normalize<T>(Dense<T> a)
        where T : unmanaged, INumberBase<T>
    {
        var factor = Normalizing(LargestPart(a));
        Scale(a, factor);
        return factor;
    }

    /// <summary>The largest real or imaginary part of any entry, in magnitude.</summary>
    private static double LargestPart<T>(Dense<T> a)
        where T : unmanaged, INumberBase<T>
    {
        var largest = 0.0;
        for (var j = 0; j < a.Columns; j++)
            largest = Math.Max(largest, Vectors.LargestPart<T>(a.Column(j)));
        return double.IsFinite(largest) ? largest : throw new NoConvergenceException("A matrix has an entry that is NaN or infinite.");
    }

    public static void Scale<T>(Dense<T> a, double factor)
        where T : unmanaged, INumberBase<T>
    {
        for (var j = 0; j < a.Columns && factor != 1; j++)
            Vectors.Scale(factor, MemoryMarshal.Cast<T, double>(a.Column(j)));
    }
}
