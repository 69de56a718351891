using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// The numerical multifrontal factorization. Each front sums its entries of the matrix and its children's remainders, eliminates
/// what it can, and leaves its own remainder on a stack. Its lines are its own unknowns, those that its children delayed, and its border.
/// Without its triangles, a factorization keeps only the pivots, which give the determinant.
/// </summary>
internal sealed unsafe class FrontalElimination<T>(FrontTree tree, T[] values, double tinyPivot, SpareArrays spares, bool keepsTriangles)
    where T : unmanaged, INumberBase<T>
{
    /// <summary>The entries up to which a stack is given room to grow.</summary>
    private const int LargestStack = 1 << 27;

    /// <summary>The top frees memory whenever it has taken up remainders of the tasks worth this share of the factors.</summary>
    private const double TrimmedShare = 0.0625;

    private readonly Arena<T> arena = new(spares, keepsTriangles ? tree.ExpectedEntries : tree.Order.Length);
    private readonly FrontFactors<T>[] factors = new FrontFactors<T>[tree.Fronts.Length];
    private readonly Remainder<T>[] remainders = new Remainder<T>[tree.Fronts.Length];
    private bool isSingular;

    /// <summary>The size of the job, which decides whether the workspace of its earlier stages is worth freeing.</summary>
    private double FactorBytes => sizeof(T) * tree.ExpectedEntries;

    public FrontalFactors<T> Run()
    {
        // With workspaces of one size, each task can take over those of an earlier one.
        var (tasks, top) = (tree.Schedule.Tasks, tree.Schedule.Top);
        var largest = tasks.Length == 0 ? 0 : tasks.Max(LargestOf);
        Memory.Trim(FactorBytes);
        Compute.For(tasks.Length, task => Eliminate(tasks[task], largest, isTop: false));
        Memory.Trim(FactorBytes);
        Eliminate(top, LargestOf(top), isTop: true);
        Memory.Trim(FactorBytes);
        return new(tree, factors, tree.KeepsLastFront ? remainders[^1].ToDense() : new(0, 0), isSingular, arena);
    }

    private int LargestOf(int[] fronts) => fronts.Length == 0 ? 0 : fronts.Max(front => tree.Fronts[front].Size);

    /// <summary>Eliminates fronts, children first. Remainders that none of them takes up are left in arrays of their own.</summary>
    private void Eliminate(int[] fronts, long largest, bool isTop)
    {
        T[] scratch = [], stack = [];
        var (stacked, takenUp) = (new Stack<(int Front, int End)>(), 0.0);
        foreach (var front in fronts)
        {
            Compute.ThrowIfCancelled();
            var shape = tree.Fronts[front];
            var (rows, columns) = NameLines(shape);
            var size = rows.Length;
            Reserve(ref scratch, Math.Max((long)size * size, largest * largest));
            fixed (T* entries = scratch)
            {
                var matrix = new Panel<T>(entries, size, size, size);
                Assemble(front, matrix);

                // The factors of the top need the room that the remainders of the tasks leave.
                if (isTop && (takenUp += BytesFromTasks(shape)) > TrimmedShare * FactorBytes)
                {
                    Memory.Trim(FactorBytes);
                    takenUp = 0;
                }

                var done = Factor(front, matrix, rows, columns);

                while (stacked.TryPeek(out var last) && shape.Children.AsSpan().BinarySearch(last.Front) >= 0)
                    stacked.Pop();
                var (start, rest) = (stacked.TryPeek(out var below) ? below.End : 0, size - done);

                // Earlier remainders keep an outgrown stack alive, and need not move.
                if (start + Length(rest) is var end && end > stack.Length)
                    stack = spares.Rent<T>(Checked(Math.Max(end, Math.Min(2 * Math.Max(stack.Length, Length(largest)), LargestStack))));
                remainders[front] = new(stack, start, rest, tree.IsSymmetric);
                remainders[front].CopyFrom(matrix.Block(done, done, rest, rest));
                stacked.Push((front, (int)end));
            }
        }

        foreach (var (front, _) in stacked)
            remainders[front] = remainders[front].Copy();
        spares.Return(scratch);
        spares.Return(stack);
    }

    /// <summary>Eliminates what it can of an assembled front, stores the factors, and returns the number of pivots.</summary>
    private int Factor(int index, Panel<T> matrix, int[] rows, int[] columns)
    {
        var complete = matrix.Rows - tree.Fronts[index].Border.Length;
        Front<T> front = tree.IsSymmetric
            ? new LdlFront<T>(matrix, complete, rows, tinyPivot)
            : new LuFront<T>(matrix, complete, rows, columns, tinyPivot);
        if (!tree.KeepsLastFront || index < factors.Length - 1)
            front.Eliminate();
        factors[index] = new(front, rows, columns, arena, keepsTriangles);
        if (front.IsSingular)
            isSingular = true;
        return front.Pivots;
    }

    private long BytesFromTasks(FrontShape shape) => sizeof(T) * shape.Children
        .Where(child => Array.BinarySearch(tree.Schedule.Top, child) < 0)
        .Sum(child => Length(tree.Fronts[child].Border.Length));

    private long Length(long order) => Remainder<T>.Length(order, tree.IsSymmetric);

    private void Reserve(ref T[] scratch, long length)
    {
        if (length > scratch.Length)
            scratch = spares.Rent<T>(Checked(length + (length / 8)));
    }

    private static int Checked(long length) => length <= Array.MaxLength && 2 * length * sizeof(T) <= Memory.Available
        ? (int)length
        : throw new TwoparException(
            $"The sparse factorization needs a full block of order {(int)Math.Sqrt(length)}, past the limit of the memory. "
            + "Use a smaller or sparser problem.");

    private (int[] Rows, int[] Columns) NameLines(FrontShape shape)
    {
        var size = shape.Size;
        foreach (var child in shape.Children)
            size += Delayed(child);
        var (rows, at) = (new int[size], shape.Pivots);
        for (var k = 0; k < at; k++)
            rows[k] = shape.First + k;
        shape.Border.CopyTo(rows, size - shape.Border.Length);
        var columns = tree.IsSymmetric ? rows : [.. rows];
        foreach (var child in shape.Children)
        {
            Array.Copy(factors[child].Rows, factors[child].Pivots, rows, at, Delayed(child));
            Array.Copy(factors[child].Columns, factors[child].Pivots, columns, at, Delayed(child));
            at += Delayed(child);
        }

        return (rows, columns);
    }

    private int Delayed(int front) => factors[front].Rows.Length - factors[front].Pivots - tree.Fronts[front].Border.Length;

    [MethodImpl(Simd.Hot)]
    private void Assemble(int front, Panel<T> matrix)
    {
        var shape = tree.Fronts[front];
        int own = shape.Pivots, shift = matrix.Rows - shape.Size, nextDelayed = own;
        Chunks.ForColumns<T>(matrix.Rows, (first, count) => Clear(matrix, first, first + count));
        foreach (var (index, row, column) in tree.EntriesOf(front))
            matrix[row < own ? row : row + shift, column < own ? column : column + shift] = values[index];

        foreach (var child in shape.Children)
        {
            var places = tree.Fronts[child].PlacesInParent;
            if (shift > 0)
            {
                var (foreseen, delayed) = (places, Delayed(child));
                places = new int[delayed + foreseen.Length];
                for (var k = 0; k < places.Length; k++)
                    places[k] = k < delayed ? nextDelayed++ : foreseen[k - delayed] + (foreseen[k - delayed] < own ? 0 : shift);
            }

            remainders[child].AddTo(matrix, places, Delayed(child));
            remainders[child] = default;
        }
    }

    [MethodImpl(Simd.Hot)]
    private void Clear(Panel<T> matrix, int first, int end)
    {
        for (var j = first; j < end; j++)
            new Span<T>(matrix.At(0, j), matrix.Rows)[(tree.IsSymmetric ? j : 0)..].Clear();
    }
}
