using Twopar.LinearAlgebra;

namespace Twopar.Files;

/// <summary>Numbers as a reader collects them: real parts, and imaginary parts if there are any.</summary>
internal readonly record struct Values(double[] Real, double[]? Imaginary = null)
{
    public Complex this[int index] => new(Real[index], Imaginary is null ? 0 : Imaginary[index]);

    public static Values Ones(int count, Budget budget)
    {
        var ones = budget.Allocate<double>(count);
        Array.Fill(ones, 1);
        return new Values(ones);
    }

    /// <summary>Whether the first numbers are all real.</summary>
    public bool AreReal(int count) => Imaginary is null || !Imaginary.AsSpan(0, count).ContainsAnyExcept(0.0);

    /// <summary>A dense matrix of the first numbers, which it takes over.</summary>
    public Coefficient ToDense(int rows, int columns, bool byRows, Budget budget)
    {
        var count = rows * columns;
        byRows &= rows > 1 && columns > 1;
        if (!AreReal(count))
            return Arrange<Complex>(rows, columns, byRows, budget);
        if (byRows || Real.Length != count)
            return Arrange<double>(rows, columns, byRows, budget);
        budget.Release(Imaginary);
        return new DenseCoefficient<double>(new Dense<double>(Real, rows, columns));
    }

    /// <summary>The numbers as indices, counted from zero. It gives up the numbers.</summary>
    public int[] ToIndices(Budget budget)
    {
        var indices = budget.Allocate<int>(Real.Length);
        for (var k = 0; k < indices.Length; k++)
            indices[k] = Index(Real[k]);
        Release(budget);
        return indices;
    }

    /// <summary>A whole number as an index, or <see cref="int.MinValue"/>, which no check of a range lets pass.</summary>
    public static int Index(double value) => (int)value == value ? (int)value : int.MinValue;

    public void Release(Budget budget)
    {
        budget.Release(Real);
        budget.Release(Imaginary);
    }

    private DenseCoefficient<T> Arrange<T>(int rows, int columns, bool byRows, Budget budget)
        where T : unmanaged, INumberBase<T>
    {
        // A transposition goes by strips of rows, which stay in the cache.
        var entries = new Dense<T>(budget.Allocate<T>(rows * columns), rows, columns);
        var (rowStep, columnStep, strip) = byRows ? (columns, 1, 32) : (1, rows, rows);
        for (int first = 0, end; first < rows; first = end)
        {
            end = first + Math.Min(strip, rows - first);
            for (var j = 0; j < columns; j++)
                for (var i = first; i < end; i++)
                    entries[i, j] = Scalar.From<T>(this[(i * rowStep) + (j * columnStep)]);
        }

        Release(budget);
        return new DenseCoefficient<T>(entries);
    }
}

/// <summary>A list of numbers that grows with the data, never with what a header claims.</summary>
internal sealed class ValueList(Budget budget, int capacity = 0)
{
    private double[] real = budget.Allocate<double>(capacity);
    private double[]? imaginary;

    public int Count { get; private set; }

    public Values Values => new(real, imaginary);

    /// <summary>The capacity that follows a full one.</summary>
    public static int Doubled(int count) => Budget.Length(Math.Max(count + 16L, Math.Min(2L * count, Array.MaxLength - 1)), "entries");

    public void Add(Complex value)
    {
        if (Count == real.Length)
            Grow();
        real[Count] = value.Real;
        if (imaginary is not null || value.Imaginary != 0)
            (imaginary ??= budget.Zeros<double>(real.Length))[Count] = value.Imaginary;
        Count++;
    }

    /// <summary>Keeps only the first numbers.</summary>
    public void Truncate(int count) => Count = count;

    private void Grow()
    {
        real = budget.Grow(real, Doubled(Count));
        imaginary = imaginary is null ? null : budget.Grow(imaginary, real.Length);
    }
}
