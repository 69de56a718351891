using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>A column-major view of an array. Copies of the struct, and its blocks, share the entries.</summary>
internal readonly struct Dense<T>(T[] data, int offset, int rows, int columns, int stride)
    where T : unmanaged, INumberBase<T>
{
    /// <summary>A new matrix of zeros.</summary>
    public Dense(int rows, int columns)
        : this(Memory.Zeroed<T>(checked(rows * columns)), 0, rows, columns, rows)
    {
    }

    /// <summary>A view of a whole array, column after column.</summary>
    public Dense(T[] data, int rows, int columns)
        : this(data, 0, rows, columns, rows)
    {
    }

    public T[] Data { get; } = data;

    public int Offset { get; } = offset;

    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    /// <summary>The distance between columns: LAPACK's leading dimension.</summary>
    public int Stride { get; } = stride;

    public ref T this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Data[Offset + row + (column * Stride)];
    }

    /// <summary>A new matrix that the caller fills entirely.</summary>
    public static Dense<T> Uninitialized(int rows, int columns) => new(Memory.Uninitialized<T>(checked(rows * columns)), rows, columns);

    public static Dense<T> Identity(int size)
    {
        var result = new Dense<T>(size, size);
        for (var i = 0; i < size; i++)
            result[i, i] = T.One;
        return result;
    }

    public static Dense<T> Create(int rows, int columns, Func<int, int, T> entry)
    {
        var result = new Dense<T>(rows, columns);
        for (var j = 0; j < columns; j++)
            for (var i = 0; i < rows; i++)
                result[i, j] = entry(i, j);
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Column(int column) => Rows == 0 ? [] : Data.AsSpan(Offset + (column * Stride), Rows);

    /// <summary>
    /// The first entry, for <c>fixed</c>. The kernels check no bounds, so this checks that the view lies within its array.
    /// </summary>
    public ref T GetPinnableReference()
    {
        if (Rows == 0 || Columns == 0)
            return ref Unsafe.NullRef<T>();
        if ((Rows | Columns | Stride) < 0 || Offset + ((long)(Columns - 1) * Stride) + Rows > Data.Length)
            throw new InvalidOperationException("The view reaches outside its array.");
        return ref Data[Offset];
    }

    public Dense<T> Block(int row, int column, int rows, int columns) => new(Data, Offset + row + (column * Stride), rows, columns, Stride);

    public Dense<T> ColumnRange(int first, int count) => Block(0, first, Rows, count);

    public Dense<T> Copy()
    {
        var copy = Uninitialized(Rows, Columns);
        CopyTo(copy);
        return copy;
    }

    public void CopyTo(Dense<T> target)
    {
        for (var j = 0; j < Columns; j++)
            Column(j).CopyTo(target.Column(j));
    }

    public void Clear()
    {
        for (var j = 0; j < Columns; j++)
            Column(j).Clear();
    }

    /// <summary>Conjugates the entries in place.</summary>
    public void Conjugate()
    {
        for (var j = 0; j < Columns && Scalar.IsComplex<T>(); j++)
            foreach (ref var entry in Column(j))
                entry = Scalar.Conj(entry);
    }

    [MethodImpl(Simd.Hot)]
    public void ExchangeColumns(int first, int second)
    {
        Span<T> x = Column(first), y = Column(second);
        for (var i = 0; i < x.Length && first != second; i++)
            (x[i], y[i]) = (y[i], x[i]);
    }

    /// <summary>A copy in which row i has moved to row targets[i].</summary>
    [MethodImpl(Simd.Hot)]
    public Dense<T> ScatterRows(ReadOnlySpan<int> targets)
    {
        var result = Uninitialized(Rows, Columns);
        for (var j = 0; j < Columns; j++)
            for (var i = 0; i < Rows; i++)
                result[targets[i], j] = this[i, j];
        return result;
    }

    /// <summary>A copy with other entries; a real type takes the real parts.</summary>
    public Dense<TOther> To<TOther>()
        where TOther : unmanaged, INumberBase<TOther>
    {
        var result = Dense<TOther>.Uninitialized(Rows, Columns);
        for (var j = 0; j < Columns; j++)
        {
            var source = Column(j);
            var target = result.Column(j);
            for (var i = 0; i < source.Length; i++)
                target[i] = Scalar.From<TOther>(Scalar.ToComplex(source[i]));
        }

        return result;
    }

    public Dense<T> Transpose() => Flip(conjugate: false);

    public Dense<T> Adjoint() => Flip(conjugate: true);

    /// <summary>Whether every imaginary part is exactly zero.</summary>
    public bool HasRealEntries()
    {
        for (var j = 0; j < Columns && Scalar.IsComplex<T>(); j++)
            foreach (var entry in Column(j))
                if (Scalar.Imaginary(entry) != 0)
                    return false;
        return true;
    }

    private unsafe Dense<T> Flip(bool conjugate)
    {
        var result = Uninitialized(Columns, Rows);
        fixed (T* source = this, target = result)
            new Panel<T>(source, this).TransposeTo(new(target, result), conjugate);
        return result;
    }
}
