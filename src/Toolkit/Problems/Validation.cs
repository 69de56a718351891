using System.Runtime.CompilerServices;
using Twopar.LinearAlgebra;
using MathNetVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Twopar.Problems;

/// <summary>The checks that every problem's matrices pass before anything is computed.</summary>
internal static class Validation
{
    /// <summary>The determinants of C0 and of the operators have k! terms, and nothing larger than this is solvable anyway.</summary>
    private const int MostEquations = 7;

    /// <summary>The form of k equations, each a sum of matrices whose factors are linear in the coordinates.</summary>
    public static Form Checked(Summand[][] equations, Coordinates coordinates) => new(
        [.. equations.Select((summands, i) => Checked(summands, equations.Length - 1 + coordinates.Monomials.Length, (char)('A' + i)))], [])
    {
        Coordinates = coordinates,
    };

    public static int CheckEquationCount(int count) => count is >= 2 and <= MostEquations
        ? count
        : throw new TwoparException($"A problem in several parameters has from 2 to {MostEquations} equations, not {count}.");

    /// <summary>The equation of these summands, which are square, of one size and finite.</summary>
    public static Equation Checked(IReadOnlyList<Summand> summands, int terms, char letter = 'B')
    {
        if (summands.Count == 0)
            throw new TwoparException("The equation has no matrix.");
        foreach (var summand in CheckFactors([.. summands], terms))
            CheckShape(summand);

        // Blame the matrix that differs from most of the others.
        var usual = summands.MaxBy(s => summands.Count(other => other.Matrix.RowCount == s.Matrix.RowCount))!;
        foreach (var summand in summands)
        {
            if (summand.Matrix.RowCount != usual.Matrix.RowCount)
                throw new TwoparException($"{Shape(summand)}, but {Shape(usual)}. The matrices of one equation must have the same size.");
            CheckFinite(summand.Matrix, summand.Name);
        }

        return new Equation(summands) { Letter = letter };
    }

    /// <summary>The summands, each with a finite multiple of every term.</summary>
    public static Summand[] CheckFactors(Summand[] summands, int terms)
    {
        Array.ForEach(summands, summand => CheckFactor(summand, terms));
        return summands;
    }

    /// <summary>A user's vector, which must have a given length and be finite.</summary>
    public static Vec Checked(MathNetVector vector, int length, string name)
    {
        ArgumentNullException.ThrowIfNull(vector, name);
        if (vector.Count != length)
            throw new TwoparException($"{name} has {vector.Count} entries, but it must have {length}.");
        if (!vector.ForAll(Complex.IsFinite))
            throw new TwoparException($"{name} has a NaN or an infinity. All entries must be finite.");
        return Vec.From(vector);
    }

    /// <summary>The unit vector along a user's approximate eigenvector.</summary>
    public static Vec Start(MathNetVector vector, int length, string name) =>
        Checked(vector, length, name).Normalize() is { Norm: > 0 } start
        ? start
        : throw new TwoparException($"{name} is zero. Give an approximate eigenvector, or none.");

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
        if (summand.Parts.Length != 2 + terms)
        {
            throw new TwoparException(
                $"{summand.Name} has {summand.Parts.Length - 2} nonlinear factors, but the equation has {terms} nonlinear terms.");
        }

        if (!Array.TrueForAll(summand.Parts, Complex.IsFinite))
        {
            throw new TwoparException(
                $"The factor of {summand.Name} is not finite. Check the scalars for a division by zero or an overflow.");
        }
    }

    private static string Shape(Summand summand) => $"{summand.Name} is {summand.Matrix.RowCount}×{summand.Matrix.ColumnCount}";
}
