using MathNet.Numerics.LinearAlgebra;

namespace Twopar.Tests.Sweeps;

/// <summary>Problems in a scalar p, and comparisons of their sweeps.</summary>
internal static class Families
{
    public static NonlinearProblem Equation(string text, double p, params Matrix<double>[] matrices) => new(
        text,
        matrices.Index().ToDictionary(item => ((char)('A' + item.Index)).ToString(), item => (Coefficient)item.Item),
        new Dictionary<string, Complex> { ["p"] = p });

    /// <summary>A + p B − λ I in a basis that hides the structure of both.</summary>
    public static NonlinearProblem Pencil(double[,] a, double[,] b)
    {
        var q = Seeded(a.GetLength(0), 7).QR().Q;
        return Equation("A + p*B - lambda*I", 0, q * Of(a) * q.Transpose(), q * Of(b) * q.Transpose());
    }

    public static Matrix<double> Of(double[,] entries) => CreateMatrix.DenseOfArray(entries);

    public static double[,] Diagonal(params double[] entries) => CreateMatrix.DenseOfDiagonalArray(entries).ToArray();

    public static Matrix<double> Seeded(int size, int seed)
    {
        var random = new Random(seed);
        return CreateMatrix.Dense(size, size, (_, _) => random.NextDouble() - 0.5);
    }

    /// <summary>Asserts that one mode is this curve at all of its points, and returns it.</summary>
    public static Mode AssertCurve(Sweep sweep, Func<double, Complex> curve, double tolerance = 1e-9)
    {
        var mode = sweep.Modes.FirstOrDefault(mode => mode.Points.All(point => (point.Lambda - curve(point.Value)).Magnitude < tolerance));
        Assert.NotNull(mode);
        return mode;
    }

    /// <summary>Asserts that each mode of a sweep lies on one mode of another, whose grid has all its values.</summary>
    public static void AssertSameModes(Sweep coarse, Sweep fine)
    {
        Assert.Equal((SolveStatus.Converged, SolveStatus.Converged), (coarse.Status, fine.Status));
        Assert.Equal(fine.Modes.Count, coarse.Modes.Count);
        Assert.All(coarse.Modes, mode => Assert.Contains(fine.Modes, other => mode.Points.All(point => other.Points.Any(same =>
            Math.Abs(same.Value - point.Value) < 1e-12 && (same.Lambda - point.Lambda).Magnitude < 1e-7))));
    }
}
