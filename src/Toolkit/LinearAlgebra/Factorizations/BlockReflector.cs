namespace Twopar.LinearAlgebra;

/// <summary>A product of reflectors H₀ H₁ ⋯ in the form I − V S Vᴴ with S upper triangular, so that it acts by matrix products.</summary>
internal readonly record struct BlockReflector<T>(Dense<T> V, Dense<T> S)
    where T : unmanaged, INumberBase<T>
{
    /// <summary>Applies the product of the reflectors whose vectors lie below the diagonal of <paramref name="stored"/> to a.</summary>
    public static void Apply(Dense<T> stored, ReadOnlySpan<T> taus, bool left, bool adjoint, Dense<T> a)
    {
        Compute.ThrowIfCancelled();
        using var vectors = new Scratch<T>(stored.Rows, taus.Length);
        var block = new BlockReflector<T>(vectors.Matrix, new(taus.Length, taus.Length));
        stored.CopyTo(block.V);
        for (var j = 0; j < taus.Length; j++)
        {
            block.V.Column(j)[..j].Clear();
            block.V[j, j] = T.One;
        }

        var overlaps = Products.Times(block.V, block.V, Op.Adjoint);
        for (var j = 0; j < taus.Length; j++)
            block.Append(taus[j], overlaps.Block(0, j, j, 1));
        if (left)
            block.Left(adjoint, a);
        else
            block.Right(adjoint, a);
    }

    /// <summary>Fills the next column of S, for a reflector whose vector v has the given products Vᴴv with those before it.</summary>
    public void Append(T tau, Dense<T> overlaps)
    {
        var j = overlaps.Rows;
        Products.Multiply(-tau, S.Block(0, 0, j, j), Op.None, overlaps, Op.None, T.Zero, S.Block(0, j, j, 1));
        S[j, j] = tau;
    }

    /// <summary>a ← H a, or Hᴴa.</summary>
    public void Left(bool adjoint, Dense<T> a)
    {
        using Scratch<T> overlaps = new(V.Columns, a.Columns), weights = new(V.Columns, a.Columns);
        Products.Multiply(T.One, V, Op.Adjoint, a, Op.None, T.Zero, overlaps.Matrix);
        Products.Multiply(T.One, S, adjoint ? Op.Adjoint : Op.None, overlaps.Matrix, Op.None, T.Zero, weights.Matrix);
        Products.Multiply(-T.One, V, Op.None, weights.Matrix, Op.None, T.One, a);
    }

    /// <summary>a ← a H, or a Hᴴ.</summary>
    public void Right(bool adjoint, Dense<T> a)
    {
        using Scratch<T> overlaps = new(a.Rows, V.Columns), weights = new(a.Rows, V.Columns);
        Products.Multiply(T.One, a, Op.None, V, Op.None, T.Zero, overlaps.Matrix);
        Products.Multiply(T.One, overlaps.Matrix, Op.None, S, adjoint ? Op.Adjoint : Op.None, T.Zero, weights.Matrix);
        Products.Multiply(-T.One, weights.Matrix, Op.None, V, Op.Adjoint, T.One, a);
    }
}
