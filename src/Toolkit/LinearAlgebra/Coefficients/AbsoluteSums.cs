using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>Adds the row and column sums of weight·|A| to two arrays, and finds its largest entry.</summary>
internal struct AbsoluteSums(double weight, double[] rows, double[] columns) : IEntryVisitor
{
    public double Largest { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Visit<T>(int row, int column, T value)
        where T : unmanaged, INumberBase<T>
    {
        var size = weight * Mixed.Abs(value);
        rows[row] += size;
        columns[column] += size;
        if (size > Largest)
            Largest = size;
    }
}
