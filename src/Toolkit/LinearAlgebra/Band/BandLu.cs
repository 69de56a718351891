namespace Twopar.LinearAlgebra;

/// <summary>The factors of a band matrix.</summary>
internal sealed class BandLu<T> : FactorizationBase
    where T : unmanaged, INumberBase<T>
{
    /// <summary>The order from which right-hand sides are shared among the cores.</summary>
    private const int ParallelSize = 30_000;

    private readonly BandStretch<T>[] stretches;
    private readonly int[]? order;
    private readonly Arena<T> arena;

    public BandLu(int size, BandStretch<T>[] stretches, bool isSingular, int[]? order, Arena<T> arena)
        : base(size, !Scalar.IsComplex<T>()) =>
            (this.stretches, IsSingular, this.order, this.arena) = (stretches, isSingular, order, arena);

    protected override void Substitute<TVector>(Dense<TVector> b, bool transpose)
    {
        var x = order is null ? b : Dense<TVector>.Uninitialized(b.Rows, b.Columns);
        if (order is not null)
            Indices.Gather(b, order, x);
        var group = Size < ParallelSize ? b.Columns : Chunks.Count(b.Columns, Environment.ProcessorCount);
        Chunks.For(b.Columns, group, (first, count) => Sweep(x.ColumnRange(first, count), transpose));
        if (order is not null)
            Indices.Scatter(x, order, b);
    }

    protected override Complex FindLogDeterminant()
    {
        var determinant = new PivotProduct();
        foreach (var stretch in stretches)
            stretch.IncludeIn(determinant);
        return determinant.Logarithm;
    }

    protected override void Release() => arena.Release();

    private void Sweep<TVector>(Dense<TVector> x, bool transpose)
        where TVector : unmanaged, INumberBase<TVector>
    {
        for (var k = 0; k < stretches.Length; k++)
            for (var j = 0; j < x.Columns; j++)
                stretches[k].Forward(x.Column(j), transpose);
        for (var k = stretches.Length - 1; k >= 0; k--)
            for (var j = 0; j < x.Columns; j++)
                stretches[k].Backward(x.Column(j), transpose);
    }
}
