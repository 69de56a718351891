namespace Twopar.LinearAlgebra;

/// <summary>The 1-norm of a matrix that is known only by its action, by the method of Hager and Higham.</summary>
internal static class OneNorm
{
    private const int MostSteps = 5;

    /// <summary>A lower bound, nearly always within a factor of three. <paramref name="apply"/> overwrites x with A x or Aᴴx.</summary>
    public static double Estimate<T>(int size, Action<Dense<T>, Op> apply)
        where T : unmanaged, INumberBase<T>
    {
        var entries = new T[size];
        var x = new Dense<T>(entries, size, 1);
        Array.Fill(entries, Scalar.From<T>(1.0 / size));
        var estimate = 0.0;
        for (var step = 0; step < MostSteps; step++)
        {
            apply(x, Op.None);
            var norm = entries.Sum(Scalar.Abs);
            if (step > 0 && norm <= estimate)
                break;
            estimate = norm;

            // The gradient of ‖A x‖₁ points to the column that promises most.
            for (var i = 0; i < size; i++)
                entries[i] = Scalar.Sign(entries[i]);
            apply(x, Op.Adjoint);
            var steepest = Enumerable.Range(0, size).MaxBy(i => Scalar.Abs(entries[i]));
            Array.Clear(entries);
            entries[steepest] = T.One;
        }

        // An alternating ramp catches the matrices that mislead the ascent.
        for (var i = 0; i < size; i++)
            entries[i] = Scalar.From<T>((i % 2 == 0 ? 1 : -1) * (1 + (i / Math.Max(1.0, size - 1))) / (1.5 * size));
        apply(x, Op.None);
        return Math.Max(estimate, entries.Sum(Scalar.Abs));
    }
}
