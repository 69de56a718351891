namespace Twopar.LinearAlgebra;

/// <summary>The unitary matrix Q = H₀ H₁ ⋯ of the reflectors whose vectors lie below the diagonal of a matrix.</summary>
internal readonly unsafe struct Reflectors<T>(Dense<T> stored, T[] taus)
    where T : unmanaged, INumberBase<T>
{
    /// <summary>The reflectors of one block.</summary>
    public const int Width = 48;

    /// <summary>Overwrites a matrix of zeros with the leading columns of Q.</summary>
    public void Form(Dense<T> q)
    {
        for (var j = 0; j < q.Columns; j++)
            q[j, j] = T.One;
        var width = WidthFor(q.Columns);
        for (var k = (Chunks.Count(Math.Min(taus.Length, q.Columns), width) - 1) * width; k >= 0; k -= width)
            Apply(k, width, left: true, adjoint: false, q.Block(k, k, q.Rows - k, q.Columns - k));
    }

    /// <summary>b ← op(Q) b, or b op(Q).</summary>
    public void Apply(bool left, Op op, Dense<T> b)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(left ? b.Rows : b.Columns, stored.Rows);
        var adjoint = op != Op.None;
        var width = WidthFor(left ? b.Columns : b.Rows);

        // Qᵀb is the conjugate of Qᴴb̄.
        if (op == Op.Transpose)
            b.Conjugate();
        for (int step = 0, count = Chunks.Count(taus.Length, width); step < count; step++)
        {
            var k = width * (left == adjoint ? step : count - 1 - step);
            Apply(k, width, left, adjoint, left ? b.Block(k, 0, b.Rows - k, b.Columns) : b.ColumnRange(k, b.Columns - k));
        }

        if (op == Op.Transpose)
            b.Conjugate();
    }

    private int WidthFor(int vectors) => vectors >= 16 && stored.Rows > 2 * Width && taus.Length >= 8 ? Width : 1;

    private void Apply(int first, int width, bool left, bool adjoint, Dense<T> b)
    {
        width = Math.Min(width, taus.Length - first);
        if (width == 1)
            ApplyOne(stored.Column(first)[first..], adjoint ? Scalar.Conj(taus[first]) : taus[first], left, b);
        else
            BlockReflector<T>.Apply(stored.Block(first, first, stored.Rows - first, width), taus.AsSpan(first, width), left, adjoint, b);
    }

    private static void ApplyOne(ReadOnlySpan<T> column, T tau, bool left, Dense<T> b)
    {
        Span<T> vector = column.Length <= 256 ? stackalloc T[column.Length] : Memory.Uninitialized<T>(column.Length);
        column.CopyTo(vector);
        vector[0] = T.One;
        fixed (T* v = vector, entries = b)
        {
            if (left)
                Householder.Left(tau, v, new(entries, b));
            else
                Householder.Right(tau, v, new(entries, b));
        }
    }
}
