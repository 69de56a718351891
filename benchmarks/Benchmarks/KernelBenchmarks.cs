using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using Twopar.LinearAlgebra;

namespace Twopar.Benchmarks;

/// <summary>The product and the LU beside OpenBLAS's, on all cores.</summary>
[GenericTypeArguments(typeof(double))]
[GenericTypeArguments(typeof(Complex))]
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory, BenchmarkLogicalGroupRule.ByParams)]
public class KernelBenchmarks<T>
    where T : unmanaged, INumberBase<T>
{
    private Dense<T> a;
    private Dense<T> b;
    private Dense<T> result;
    private int[] pivots = [];

    [Params(200, 2000)]
    public int N { get; set; }

    [GlobalSetup]
    public void Fill()
    {
        var noise = new Noise(seed: 1);
        (a, b, result, pivots) = (noise.Matrix<T>(N, N), noise.Matrix<T>(N, N), new(N, N), new int[N]);
    }

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("product")]
    public void OpenBlasProduct() => Lapack.Multiply(a, b, result);

    [Benchmark]
    [BenchmarkCategory("product")]
    public void OurProduct() => Products.Multiply(T.One, a, Op.None, b, Op.None, T.Zero, result);

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("LU")]
    public void OpenBlasLu()
    {
        a.CopyTo(result);
        Lapack.Factor(result, pivots);
    }

    [Benchmark]
    [BenchmarkCategory("LU")]
    public void OurLu()
    {
        a.CopyTo(result);
        Lu.Factor(result, pivots);
    }
}
