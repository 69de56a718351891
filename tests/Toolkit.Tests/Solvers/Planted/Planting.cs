using MathNet.Numerics.LinearAlgebra;

namespace Twopar.Tests.Planted;

/// <summary>A problem with every one of its eigenvalues.</summary>
internal sealed record KnownProblem(Problem Problem, List<Complex> Spectrum)
{
    /// <summary>If there are infinitely many, the modulus up to which all are listed.</summary>
    public double Listed { get; init; } = double.PositiveInfinity;
}

/// <summary>
/// The random choices behind one planted problem. Block diagonal matrices are hidden between two others, and all numbers are short binary
/// fractions, so that the stored problem has exactly the planted eigenvalues.
/// </summary>
internal sealed class Planting(int seed)
{
    public Random Random { get; } = new(seed);

    /// <summary>A size. One in five is past what the dense search takes.</summary>
    public int Size(int unknownsEach = 1) => Random.Next(5) == 0 ? Random.Next(160, 260) / unknownsEach : Random.Next(3, 40);

    public bool Chance(int oneIn) => Random.Next(oneIn) == 0;

    /// <summary>A multiple of 1/256 between two numbers.</summary>
    public double Number(double least, double most) => Random.Next((int)(256 * least), (int)(256 * most)) / 256.0;

    public Complex Point(double size, bool isReal) => new(Number(-size, size), isReal ? 0 : Number(-size, size));

    public double Power(int least, int most) => Math.ScaleB(1, Random.Next(least, most + 1));

    public static Matrix<Complex> Diagonal(IEnumerable<Complex> entries) => Matrix<Complex>.Build.DenseOfDiagonalArray([.. entries]);

    /// <summary>The matrices between the same two well-conditioned ones, which are banded or full.</summary>
    public Matrix<Complex>[] Hidden(params Matrix<Complex>[] parts)
    {
        var n = parts[0].RowCount;
        var (isBanded, isSymmetric) = (n > 60 || Chance(3), Chance(3));
        var left = Mixer();
        var right = isSymmetric ? left.Transpose() : Mixer();
        return Array.ConvertAll(parts, part => isBanded ? left * Matrix<Complex>.Build.SparseOfMatrix(part) * right : left * part * right);

        Matrix<Complex> Mixer() => isBanded
            ? Matrix<Complex>.Build.SparseOfIndexed(n, n, Enumerable.Range(0, 3 * n).Select(k => (k / 3, (k / 3) + (k % 3) - 1))
                .Where(at => at.Item2 >= 0 && at.Item2 < n).Select(at => (at.Item1, at.Item2, Entry(at.Item1, at.Item2, 32))))
            : Matrix<Complex>.Build.Dense(n, n, (i, j) => Entry(i, j, n > 10 ? 128 : 64));

        Complex Entry(int i, int j, double divisor) => i == j ? 1 : Random.Next(-8, 9) / divisor;
    }

    /// <summary>The matrices with the same rows and columns in other units, up to 2^±<paramref name="range"/>.</summary>
    public Matrix<Complex>[] InOtherUnits(int range, params Matrix<Complex>[] parts)
    {
        var (rows, columns) = (Units(), Units());
        return Array.ConvertAll(parts, part => part.MapIndexed((i, j, entry) => entry * (rows[i] * columns[j])));

        double[] Units() =>
            Chance(3) is var isEven ? [.. Enumerable.Range(0, parts[0].RowCount).Select(_ => isEven ? 1 : Power(-range, range))] : [];
    }

    /// <summary>An equation over the matrices A, B, C, ….</summary>
    public static NonlinearProblem Equation(string text, params Matrix<Complex>[] parts) =>
        new(text, parts.Zip("ABCDE").ToDictionary(part => $"{part.Second}", part => Coefficient.From(part.First)));
}
