using Twopar.LinearAlgebra;
using static Twopar.Tests.LinearAlgebra.DenseCheck;

namespace Twopar.Tests.LinearAlgebra;

public sealed class ComputeTests
{
    [Fact]
    public void Nested_loops_take_every_step_once()
    {
        var visits = new int[40 * 50];
        Compute.For(40, i => Compute.For(50, j => Interlocked.Increment(ref visits[(i * 50) + j])));
        Assert.All(visits, count => Assert.Equal(1, count));
    }

    [Fact]
    public void The_first_failure_arrives_as_itself()
    {
        static void Step(int i) => _ = i < 500 ? 0 : throw new NoConvergenceException($"{i}");
        var failure = Assert.Throws<NoConvergenceException>(() => Compute.For(1000, Step));
        Assert.Equal("500", failure.Message);
    }

    [Fact]
    public void Results_do_not_depend_on_which_cores_were_free()
    {
        Dense<double> a = Random<double>(420, 420, 1), tall = Random<double>(50_000, 8, 2);
        double[] Work()
        {
            var factors = a.Copy();
            Lu.Factor(factors, new int[420]);
            return [.. factors.Data, .. Products.Times(tall, tall, Op.Adjoint).Data];
        }

        var alone = Work();
        Compute.For(4, _ => Assert.True(alone.AsSpan().SequenceEqual(Work())));
    }

    [Fact]
    public void Long_calls_can_be_cancelled()
    {
        var a = Random<double>(420, 420, 1);
        using var scope = Compute.Use(Backend.Managed, new CancellationToken(canceled: true));
        Assert.Throws<OperationCanceledException>(() => new DenseLu<double>(a.Copy()));
        Assert.Throws<OperationCanceledException>(() => Eigensolver.Of(a));
        Assert.Throws<OperationCanceledException>(() => Eigensolver.Of(a, a));
        Assert.Throws<OperationCanceledException>(() => new Svd<double>(a));
    }
}
