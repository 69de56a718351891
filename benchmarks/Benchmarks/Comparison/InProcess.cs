using System.Diagnostics;
using Twopar.LinearAlgebra;

namespace Twopar.Benchmarks;

/// <summary>The contestants that are timed warm, within one process. Each prints its JSON for <see cref="Contestant"/>.</summary>
internal static class InProcess
{
    private const int LuSize = 2000;

    /// <summary>Times the LU, ours or OpenBLAS's, and fails if its determinant is not the one that the other path finds.</summary>
    public static void Lu(bool openBlas)
    {
        var (matrix, pivots) = (new Noise(seed: 1).Matrix<Complex>(LuSize, LuSize), new int[LuSize]);
        var factors = matrix.Copy();
        var seconds = Warm(warmUps: 2, Fresh, a =>
        {
            if (openBlas)
                Lapack.Factor(a, pivots);
            else
                LinearAlgebra.Lu.Factor(a, pivots);
        });

        using var transposed = new DenseLu<Complex>(matrix.Transpose());
        var logarithm = Enumerable.Range(0, LuSize).Sum(i => Math.Log(factors[i, i].Magnitude));
        if (!(Math.Abs(logarithm - transposed.LogDeterminant().Real) < 1e-8))
            throw new InvalidOperationException("The factors are wrong.");
        Console.WriteLine($$$"""{"seconds": {"solve": {{{seconds}}}}}""");

        Dense<Complex> Fresh()
        {
            matrix.CopyTo(factors);
            return factors;
        }
    }

    /// <summary>The median seconds of five runs.</summary>
    private static double Warm<T>(int warmUps, Func<T> prepare, Action<T> work)
    {
        var seconds = new List<double>();
        for (var run = 0; run < warmUps + 5; run++)
        {
            var input = prepare();
            var start = Stopwatch.GetTimestamp();
            work(input);
            seconds.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        return seconds.Skip(warmUps).Order().ElementAt(2);
    }
}
