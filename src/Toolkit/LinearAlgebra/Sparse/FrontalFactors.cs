using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// P A Q = [L 0; M I] [D U, N; 0, S]: the factors of all fronts, with the Schur complement S of the unknowns that were kept, if any.
/// Factorizations that differ only in S share them.
/// </summary>
internal sealed unsafe class FrontalFactors<T>
    where T : unmanaged, INumberBase<T>
{
    private readonly FrontFactors<T>[][] tasks;
    private readonly FrontFactors<T>[] top;
    private readonly Arena<T> arena;
    private readonly int topStart;
    private readonly int largestFront;
    private readonly bool isSymmetric;
    private int users;

    /// <summary>Renames every line by the step that eliminated it, with the top after the tasks and the kept lines last.</summary>
    public FrontalFactors(FrontTree tree, FrontFactors<T>[] fronts, Dense<T> complement, bool isSingular, Arena<T> arena)
    {
        (Complement, IsSingular, isSymmetric, this.arena) = (complement, isSingular, tree.IsSymmetric, arena);
        var (n, step) = (tree.Order.Length, 0);
        (RowOrder, ColumnOrder) = (new int[n], new int[n]);
        tasks = Array.ConvertAll(tree.Schedule.Tasks, Number);
        topStart = step;
        top = Number(tree.Schedule.Top);
        fronts[^1].Rows.AsSpan(0, n - step).CopyTo(RowOrder.AsSpan(step));
        fronts[^1].Columns.AsSpan(0, n - step).CopyTo(ColumnOrder.AsSpan(step));

        var (rowSteps, columnSteps) = (Indices.Positions(RowOrder, n), Indices.Positions(ColumnOrder, n));
        foreach (var front in fronts)
        {
            Rename(front.Rows, rowSteps);
            if (!front.IsSymmetric)
                Rename(front.Columns, columnSteps);
            largestFront = Math.Max(largestFront, front.Rows.Length);
        }

        Rename(RowOrder, tree.Order);
        Rename(ColumnOrder, tree.Order);

        FrontFactors<T>[] Number(int[] sequence)
        {
            var result = Array.FindAll(Array.ConvertAll(sequence, front => fronts[front]), front => front.Pivots > 0);
            foreach (var front in result)
            {
                Array.Copy(front.Rows, 0, RowOrder, step, front.Pivots);
                Array.Copy(front.Columns, 0, ColumnOrder, step, front.Pivots);
                step += front.Pivots;
            }

            return result;
        }
    }

    /// <summary>The row of A in each row of P A Q.</summary>
    public int[] RowOrder { get; }

    /// <summary>The column of A in each column of P A Q.</summary>
    public int[] ColumnOrder { get; }

    public Dense<T> Complement { get; }

    public bool IsSingular { get; }

    private IEnumerable<FrontFactors<T>> Fronts => tasks.SelectMany(task => task).Concat(top);

    public void Retain() => Interlocked.Increment(ref users);

    public void Release()
    {
        if (Interlocked.Decrement(ref users) == 0)
            arena.Release();
    }

    /// <summary>log (det A / det S).</summary>
    public Complex LogDeterminant()
    {
        var determinant = new PivotProduct();
        foreach (var front in Fronts)
            front.Diagonal.IncludeIn(determinant);
        if (Indices.IsOdd(RowOrder) != Indices.IsOdd(ColumnOrder))
            determinant.Negate();
        return determinant.Logarithm;
    }

    /// <summary>Those of a real D, which with those of S are those of A (Sylvester), or null if the factors are not symmetric.</summary>
    public int? NegativeEigenvalues() => isSymmetric ? Fronts.Sum(front => front.Diagonal.NegativeEigenvalues()) : null;

    /// <summary>Solves with the left factor, or with the transposed right one. Each task sums its updates to the top on its own.</summary>
    public void Forward<TSides>(SideGroups<TSides> x, bool transpose)
        where TSides : unmanaged, ISides<TSides, T>
    {
        var height = x.Rows - topStart;
        using var buffer = SideGroups<TSides>.Rent(height, x.Count * tasks.Length);
        buffer.Matrix.Clear();
        fixed (double* memory = buffer.Matrix.Data)
        {
            var updates = new SideGroups<TSides>(SideGroups<TSides>.Aligned(memory) - topStart, height, x.Count * tasks.Length);
            Compute.For(tasks.Length, k => Sweep(tasks[k], x, transpose, new SideGroups<TSides>(updates[k * x.Count], height, x.Count)));
            for (var j = 0; j < updates.Count; j++)
                Vectors.Axpy(1, Parts(updates[j] + topStart, height), Parts(x[j % x.Count] + topStart, height));
        }

        Sweep(top, x, transpose, x);

        static Span<double> Parts(TSides* start, int rows) => MemoryMarshal.Cast<TSides, double>(new Span<TSides>(start, rows));
    }

    /// <summary>Solves with the right factor, or with the transposed left one, once the kept rows hold their solution.</summary>
    public void Backward<TSides>(SideGroups<TSides> x, bool transpose)
        where TSides : unmanaged, ISides<TSides, T>
    {
        Sweep(top, x, transpose, updates: null);
        Compute.For(tasks.Length, k => Sweep(tasks[k], x, transpose, updates: null));
    }

    private static void Rename(int[] names, int[] newNames)
    {
        foreach (ref var name in names.AsSpan())
            name = newNames[name];
    }

    /// <summary>Runs up through the fronts if there is a place for their updates to the top, and down otherwise.</summary>
    [MethodImpl(Simd.Hot)]
    private void Sweep<TSides>(FrontFactors<T>[] fronts, SideGroups<TSides> x, bool transpose, SideGroups<TSides>? updates)
        where TSides : unmanaged, ISides<TSides, T>
    {
        using var buffer = SideGroups<TSides>.Rent(largestFront, x.Count);
        fixed (double* memory = buffer.Matrix.Data)
        {
            var scratch = SideGroups<TSides>.Aligned(memory);
            for (var k = 0; k < fronts.Length; k++)
            {
                if (updates is { } target)
                    fronts[k].Forward(x, transpose, target, topStart, scratch);
                else
                    fronts[^(k + 1)].Backward(x, transpose, scratch);
            }
        }
    }
}
