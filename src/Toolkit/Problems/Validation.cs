using System.Runtime.CompilerServices;

namespace Twopar.Problems;

/// <summary>The checks that every problem's matrices pass before anything is computed.</summary>
internal static class Validation
{
    /// <summary>The equation of these summands, which are square, of one size and finite.</summary>
    public static Equation Checked(IReadOnlyList<Summand> summands, int terms)
    {
        if (summands.Count == 0)
            throw new TwoparException("The equation has no matrix.");
        foreach (var summand in summands)
        {
            CheckShape(summand);
            CheckFactor(summand, terms);
        }

        // Blame the matrix that differs from most of the others.
        var usual = summands.MaxBy(s => summands.Count(other => other.Matrix.RowCount == s.Matrix.RowCount))!;
        foreach (var summand in summands)
        {
            if (summand.Matrix.RowCount != usual.Matrix.RowCount)
                throw new TwoparException($"{Shape(summand)}, but {Shape(usual)}. The matrices of one equation must have the same size.");
            CheckFinite(summand.Matrix, summand.Name);
        }

        return new Equation(summands);
    }

    public static void CheckFinite(Complex value, string what)
    {
        if (!Complex.IsFinite(value))
            throw new TwoparException($"{what} must be a finite number.");
    }

    public static void CheckFinite(Coefficient matrix, string name)
    {
        if (matrix.FindNonFinite() is var (row, column))
        {
            throw new TwoparException(
                $"{name} has a NaN or an infinity in row {row + 1}, column {column + 1}. All entries must be finite.");
        }
    }

    /// <summary>A copy of a caller's list, in which nothing is null.</summary>
    public static T[] Items<T>(IReadOnlyList<T> list, [CallerArgumentExpression(nameof(list))] string? name = null)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(list, name);
        T[] items = [.. list];
        var missing = Array.FindIndex(items, item => item is null);
        return missing < 0 ? items : throw new ArgumentException($"The item at the index {missing} is null.", name);
    }

    /// <summary>The value, which is finite and not negative.</summary>
    public static double CheckSize(double value, string what) => double.IsFinite(value) && value >= 0
        ? Math.Abs(value)
        : throw new TwoparException($"{what} must be a finite number, zero or more.");

    private static void CheckShape(Summand summand)
    {
        if (summand.Matrix.RowCount != summand.Matrix.ColumnCount)
            throw new TwoparException($"{Shape(summand)}, but it must be square.");
        if (summand.Matrix.RowCount == 0)
            throw new TwoparException($"{summand.Name} is empty. It must have at least one row and column.");
    }

    private static void CheckFactor(Summand summand, int terms)
    {
        if (summand.Nonlinear.Length != terms)
        {
            throw new TwoparException(
                $"{summand.Name} has {summand.Nonlinear.Length} nonlinear factors, but the equation has {terms} nonlinear terms.");
        }

        if (!Array.TrueForAll([summand.Constant, summand.Linear, .. summand.Nonlinear], Complex.IsFinite))
        {
            throw new TwoparException(
                $"The factor of {summand.Name} is not finite. Check the scalars for a division by zero or an overflow.");
        }
    }

    private static string Shape(Summand summand) => $"{summand.Name} is {summand.Matrix.RowCount}×{summand.Matrix.ColumnCount}";
}
