namespace Twopar.LinearAlgebra;

/// <summary>A product of reflectors H₀ H₁ ⋯ in the form I − V S Vᴴ with S upper triangular, so that it acts by matrix products.</summary>
internal readonly record struct BlockReflector<T>(Dense<T> V, Dense<T> S)
    where T : unmanaged, INumberBase<T>
{
    /// <summary>The product of the reflectors whose vectors lie below the diagonal of <paramref name="stored"/>.</summary>
    public static BlockReflector<T> Of(Dense<T> stored, ReadOnlySpan<T> taus)
    {
        var block = new BlockReflector<T>(stored.Copy(), new(taus.Length, taus.Length));
        for (var j = 0; j < taus.Length; j++)
        {
            block.V.Column(j)[..j].Clear();
            block.V[j, j] = T.One;
        }

        var overlaps = Products.Times(block.V, block.V, Op.Adjoint);
        for (var j = 0; j < taus.Length; j++)
            block.Append(taus[j], overlaps.Block(0, j, j, 1));
        return block;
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
        var weights = Products.Times(S, Products.Times(V, a, Op.Adjoint), adjoint ? Op.Adjoint : Op.None);
        Products.Multiply(-T.One, V, Op.None, weights, Op.None, T.One, a);
    }

    /// <summary>a ← a H, or a Hᴴ.</summary>
    public void Right(bool adjoint, Dense<T> a)
    {
        var weights = Products.Times(Products.Times(a, V), S, Op.None, adjoint ? Op.Adjoint : Op.None);
        Products.Multiply(-T.One, weights, Op.None, V, Op.Adjoint, T.One, a);
    }
}
