using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>D⁻¹ of an eliminated front, in blocks of order one or two.</summary>
internal readonly struct InverseDiagonal<T>
    where T : unmanaged, INumberBase<T>
{
    private readonly ArraySegment<T> diagonal;

    /// <summary>The entries below the diagonal, or null if all blocks have order one.</summary>
    private readonly T[]? couplings;

    /// <summary>Inverts the front's pivots into <paramref name="storage"/>, which has an entry for each.</summary>
    [MethodImpl(Simd.Hot)]
    public InverseDiagonal(Front<T> front, ArraySegment<T> storage)
    {
        (var a, diagonal, couplings) = (front.Matrix, storage, front.Subdiagonal is null ? null : new T[storage.Count]);
        for (var k = 0; k < storage.Count; k++)
        {
            if (couplings is null || front.Subdiagonal![k] == T.Zero)
            {
                storage[k] = Mixed.Reciprocal(a[k, k]);
                continue;
            }

            (storage[k], couplings[k], storage[k + 1]) = new PivotBlock<T>(a[k, k], front.Subdiagonal[k], a[k + 1, k + 1]).Inverse();
            k++;
        }
    }

    /// <summary>The number of negative eigenvalues, if the entries are real.</summary>
    public int NegativeEigenvalues()
    {
        var count = 0;
        for (var k = 0; k < diagonal.Count; k++)
            count += StartsBlock(k) ? BlockAt(k++).NegativeEigenvalues : Scalar.Real(diagonal[k]) < 0 ? 1 : 0;
        return count;
    }

    public void IncludeIn(PivotProduct determinant)
    {
        if (couplings is null)
        {
            determinant.Include<T>(diagonal);
            return;
        }

        for (var k = 0; k < diagonal.Count; k++)
            determinant.Include<T>(StartsBlock(k) ? [couplings[k], BlockAt(k++).ReducedDeterminant] : [diagonal[k]]);
    }

    /// <summary>x ← D⁻¹ x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe void Apply<TSides>(TSides* x)
        where TSides : unmanaged, ISides<TSides, T>
    {
        var entries = diagonal.AsSpan();
        for (var k = 0; k < entries.Length; k++)
        {
            if (!StartsBlock(k))
            {
                x[k] = entries[k] * x[k];
                continue;
            }

            var coupling = couplings![k];
            (x[k], x[k + 1]) = ((entries[k] * x[k]) + (coupling * x[k + 1]), (coupling * x[k]) + (entries[k + 1] * x[k + 1]));
            k++;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool StartsBlock(int k) => couplings is not null && couplings[k] != T.Zero;

    private PivotBlock<T> BlockAt(int k) => new(diagonal[k], couplings![k], diagonal[k + 1]);
}
