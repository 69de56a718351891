using Twopar.LinearAlgebra;
using static Twopar.Tests.LinearAlgebra.DenseCheck;

namespace Twopar.Tests.LinearAlgebra;

/// <summary>Families of matrices on which shifted iterations are known to stall, overflow or lose accuracy.</summary>
public static class HardMatrices
{
    private static readonly Dictionary<string, Func<int, int, int, double>> Entries = new()
    {
        ["zero"] = (_, _, _) => 0,
        ["identity"] = (_, i, j) => i == j ? 1 : 0,
        ["ones"] = (_, _, _) => 1,
        ["cycle"] = (n, i, j) => i == (j + 1) % n ? 1 : 0,
        ["ring"] = (n, i, j) => i == (j + 1) % n || j == (i + 1) % n ? 1 : 0,
        ["antidiagonal"] = (n, i, j) => i + j == n - 1 ? 1 : 0,
        ["twin blocks"] = (_, i, j) => (i ^ 1) != j ? 0 : i < j ? 1 : 2.25,
        ["weakly coupled ring"] = (n, i, j) => (i ^ 1) == j ? 1 : i == (j + 1) % n ? 1e-3 : 0,
        ["uneven antidiagonal"] = (n, i, j) => i + j == n - 1 ? (i < j ? 1 : 9) * (1 - (2 * (i % 2))) : 0,
        ["signed antidiagonal"] = (n, i, j) => i + j == n - 1 ? (i < j ? 1 : -1) : 0,
        ["Jordan"] = (_, i, j) => i == j ? 2 : i + 1 == j ? 1 : 0,
        ["lower nilpotent"] = (_, i, j) => i == j + 1 ? 1 : 0,
        ["perturbed Jordan"] = (n, i, j) => i == j + 1 ? 1 : i == 0 && j == n - 1 ? 1e-17 : 0,
        ["coupled swaps"] = (n, i, j) => (i ^ 1) == j ? 1 : i == (j + 1) % n ? 1e-9 : 0,
        ["coupled rotations"] = (_, i, j) => (i ^ 1) == j ? i - j : Math.Abs(i - j) == 1 ? 1e-10 * (i - j) : 0,
        ["defective rotations"] = (_, i, j) => (i ^ 1) == j ? i - j : j == i + 2 ? 1 : 0,
        ["skew"] = (_, i, j) => Math.Abs(i - j) == 1 ? i - j : 0,
        ["Wilkinson"] = (n, i, j) => i == j ? Math.Abs(i - (n / 2)) : Math.Abs(i - j) == 1 ? 1 : 0,
        ["Frank"] = (n, i, j) => i > j + 1 ? 0 : n - Math.Max(i, j),
        ["Grcar"] = (_, i, j) => i == j + 1 ? -1 : j >= i && j <= i + 3 ? 1 : 0,
        ["Hadamard"] = (_, i, j) => 1 - (2 * (int.PopCount(i & j) % 2)),
    };

    /// <summary>Factors on the entries of a random matrix.</summary>
    private static readonly Dictionary<string, Func<int, int, int, double>> Weights = new()
    {
        ["tiny"] = (_, _, _) => 1e-150,
        ["huge"] = (_, _, _) => 1e150,
        ["graded down"] = (n, i, j) => Math.Pow(10, 150 - (150.0 * (i + j) / n)),
        ["graded up"] = (n, i, j) => Math.Pow(10, (150.0 * (i + j) / n) - 150),
        ["graded rows"] = (n, i, _) => Math.Pow(10, 20.0 * i / n),
        ["unbalanced"] = (n, i, j) => Math.Pow(10, 150.0 * (i - j) / n),
        ["wild"] = (_, i, j) => Math.Pow(10, 150 * Math.Sin((i * i) + (7.0 * j * (i + 1)))),
        ["sparse"] = (n, i, j) => Math.Sin((i * i) + (7.0 * j * (i + 1))) > Math.Cos(6.0 / n) ? 1 : 0,
        ["zero rows"] = (_, i, _) => i % 3 == 0 ? 0 : 1,
    };

    public static TheoryData<string> Names => [.. Entries.Keys.Concat(Weights.Keys)];

    internal static Dense<T> Get<T>(string name, int n)
        where T : unmanaged, INumberBase<T> => Entries.TryGetValue(name, out var entry)
            ? Real<T>(n, (i, j) => entry(n, i, j))
            : Scaled(Random<T>(n, n, n), (i, j) => Weights[name](n, i, j));
}
