using System.Buffers;

namespace Twopar.LinearAlgebra;

/// <summary>
/// A matrix with arbitrary entries, on loan until it is disposed. Fresh memory would cost a page fault for every few columns.
/// </summary>
internal readonly struct Scratch<T> : IDisposable
    where T : unmanaged, INumberBase<T>
{
    /// <summary>The pool rounds sizes up and keeps what it gets back, so larger matrices stay out of it.</summary>
    private const int MostPooled = 1 << 20;

    public Scratch(int rows, int columns) => Matrix = (long)rows * columns <= MostPooled
        ? new(ArrayPool<T>.Shared.Rent(rows * columns), rows, columns)
        : Dense<T>.Uninitialized(rows, columns);

    public Dense<T> Matrix { get; }

    public void Dispose()
    {
        if (Matrix.Rows * Matrix.Columns <= MostPooled)
            ArrayPool<T>.Shared.Return(Matrix.Data);
    }
}
