using System.Diagnostics;
using MathNet.Numerics.LinearAlgebra;
using Twopar.LinearAlgebra;

namespace Twopar.Benchmarks;

/// <summary>What more digits cost beside the plain solve, and what a certificate costs beside a complex LU.</summary>
internal static class PreciseBenchmark
{
    private const int Width = 400, Height = 250, DenseSize = 500, Rounds = 3;

    public static void Run()
    {
        Console.WriteLine($"{"work",-52}{"seconds",9}{"CPU s",8}{"ratio",7}{"CPU ratio",11}");
        var membrane = Membrane();
        var plain = Row("six eigenvalues of a membrane, n = 100,000", null, () => Solve(membrane, null));
        Row("the same with 27 digits", plain, () => Solve(membrane, 27));

        var noise = new Noise(seed: 1);
        var matrices = "KCM".ToDictionary(name => $"{name}", _ => Coefficient.Of(noise.Matrix<Complex>(DenseSize, DenseSize)));
        var quadratic = new NonlinearProblem("K + lambda*C + lambda^2*M", matrices);
        var lambda = quadratic.Solve(0, 1, new() { CheckCount = CountCheck.Never }).Eigenpairs[0].Lambda;
        var lu = Row("a complex LU, n = 500", null, () => new DenseLu<Complex>(matrices["K"].ToDense<Complex>()).Dispose());
        Row("certifying a value of a complex quadratic, n = 500", lu, () =>
        {
            if (quadratic.Certify(lambda, 1e-10).Reason is { } reason)
                throw new InvalidOperationException(reason);
        });
    }

    private static void Solve(Coefficient stiffness, int? digits)
    {
        var problem = new NonlinearProblem("K - lambda*I", new Dictionary<string, Coefficient> { ["K"] = stiffness });
        if (problem.Solve(0, 6, new() { Digits = digits }).Reason is { } reason)
            throw new InvalidOperationException(reason);
    }

    /// <summary>The five-point Laplacian of a rectangle.</summary>
    private static Coefficient Membrane()
    {
        var entries = new List<(int, int, double)>();
        for (var i = 0; i < Width * Height; i++)
        {
            entries.Add((i, i, 4));
            if (i % Width > 0)
                entries.AddRange((i, i - 1, -1), (i - 1, i, -1));
            if (i >= Width)
                entries.AddRange((i, i - Width, -1), (i - Width, i, -1));
        }

        return CreateMatrix.SparseOfIndexed(Width * Height, Width * Height, entries);
    }

    /// <summary>Prints the least times of a few rounds, which leave out the compiler's.</summary>
    private static (double Seconds, double Cpu) Row(string name, (double Seconds, double Cpu)? beside, Action work)
    {
        var (seconds, cpu) = (double.PositiveInfinity, double.PositiveInfinity);
        for (var round = 0; round < Rounds; round++)
        {
            var (start, used) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);
            work();
            seconds = Math.Min(seconds, Stopwatch.GetElapsedTime(start).TotalSeconds);
            cpu = Math.Min(cpu, (Environment.CpuUsage.TotalTime - used).TotalSeconds);
        }

        Console.WriteLine($"{name,-52}{seconds,9:F3}{cpu,8:F3}{seconds / beside?.Seconds,7:F1}{cpu / beside?.Cpu,11:F1}");
        return (seconds, cpu);
    }
}
