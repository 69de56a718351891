using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>A growing orthonormal basis Q of long vectors. It is real until a complex vector joins it.</summary>
internal sealed class Subspace(int length)
{
    private const int LeastCapacity = 16;

    /// <summary>The basis takes at most one of so many shares of the memory, since growing copies it.</summary>
    private const int MemoryShares = 3;

    private Dense<double> real = new(length, 0);
    private Dense<Complex> complex = new(length, 0);

    public int Count { get; private set; }

    public bool IsReal { get; private set; } = true;

    /// <summary>A copy of a basis vector.</summary>
    public Vec this[int index] => IsReal ? Vec.CopyOf<double>(real.Column(index)) : Vec.CopyOf<Complex>(complex.Column(index));

    private Coefficient Matrix => IsReal
        ? new DenseCoefficient<double>(real.ColumnRange(0, Count))
        : new DenseCoefficient<Complex>(complex.ColumnRange(0, Count));

    /// <summary>Extends the basis by what is new in a vector, if anything is, and returns the vector's coordinates in it.</summary>
    public Complex[] Add(Vec vector)
    {
        if (IsReal && !vector.IsReal)
            (complex, real, IsReal) = (real.ColumnRange(0, Count).To<Complex>(), default, false);
        return IsReal ? Add(ref real, vector) : Add(ref complex, vector);
    }

    /// <summary>Extends the basis likewise, and says whether anything was new.</summary>
    public bool TryExtend(Vec vector)
    {
        var before = Count;
        return Add(vector).Length > before;
    }

    /// <summary>Q c, where missing coordinates are zero.</summary>
    public Vec Combine(ReadOnlySpan<Complex> coordinates)
    {
        var padded = new Complex[Count];
        coordinates.CopyTo(padded);
        return Count == 0 ? Vec.Zero(length) : Matrix.Times(Vec.CopyOf<Complex>(padded));
    }

    /// <summary>Qᴴ x.</summary>
    public Vec Project(Vec vector) => Matrix.Times(vector, Op.Adjoint);

    /// <summary>x − Q Qᴴ x.</summary>
    public Vec Outside(Vec vector) => Count == 0 ? vector.Copy() : vector - Matrix.Times(Project(vector));

    /// <summary>Drops all but the first vectors.</summary>
    public void Truncate(int count) => Count = Math.Min(Count, count);

    private Complex[] Add<T>(ref Dense<T> columns, Vec vector)
        where T : unmanaged, INumberBase<T>
    {
        if (Count == columns.Columns)
            columns = Grown(columns);
        var (size, coordinates) = (vector.Norm, new T[Count + 1]);
        if (!double.IsFinite(size))
            throw new NoConvergenceException("The iteration broke down: a vector is not finite. Start from another target.");
        vector.As<T>().CopyTo(columns.ColumnRange(Count, 1));
        var rest = Orthogonalization.Against<T>(columns.ColumnRange(0, Count), columns.Column(Count), coordinates);
        if (Count < length && rest > 4 * Scalar.Roundoff * size)
        {
            coordinates[Count] = Scalar.From<T>(rest);
            Vectors.Divide(columns.Column(Count), coordinates[Count]);
            Count++;
        }

        return Array.ConvertAll(coordinates[..Count], Scalar.ToComplex);
    }

    private Dense<T> Grown<T>(Dense<T> columns)
        where T : unmanaged, INumberBase<T>
    {
        var room = Math.Min(Array.MaxLength, Memory.Available / (MemoryShares * Unsafe.SizeOf<T>())) / length;
        var capacity = (int)Math.Min(room, Math.Max(LeastCapacity, 2 * Count));
        if (capacity <= Count)
            throw new NoConvergenceException($"The basis has grown to {Count} vectors, and no more fit in memory. Ask for less.");
        var grown = Dense<T>.Uninitialized(length, capacity);
        columns.CopyTo(grown);
        return grown;
    }
}
