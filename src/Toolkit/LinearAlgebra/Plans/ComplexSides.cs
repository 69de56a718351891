namespace Twopar.LinearAlgebra;

/// <summary>Lets a solver of one type take right-hand sides of either.</summary>
internal static class ComplexSides
{
    /// <summary>Runs an in-place solve on b, or, if the solve is real and b is not, on b's real and imaginary parts.</summary>
    public static void Solve<T, TVector>(Dense<TVector> b, Action<Dense<T>> solve)
        where T : unmanaged, INumberBase<T>
        where TVector : unmanaged, INumberBase<TVector>
    {
        if (b is Dense<T> same)
        {
            solve(same);
            return;
        }

        var sides = (Dense<Complex>)(object)b;
        var parts = ComplexParts.Split(sides);
        solve((Dense<T>)(object)parts);
        ComplexParts.Merge(Complex.One, parts, Complex.Zero, sides);
    }
}
