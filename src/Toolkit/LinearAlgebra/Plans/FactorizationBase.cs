using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>What the factorizations of the plans share: the checks, and adjoint solves by Aᴴx = b ⇔ Aᵀx̄ = b̄.</summary>
internal abstract class FactorizationBase(int size, bool isReal) : IFactorization
{
    private int disposed;

    public bool IsReal => isReal;

    public bool IsSingular { get; protected set; }

    public int? NegativeEigenvalues
    {
        get
        {
            ObjectDisposedException.ThrowIf(disposed != 0, this);
            return isReal ? CountNegativeEigenvalues() : null;
        }
    }

    protected int Size => size;

    public void Solve<TVector>(Dense<TVector> b, Op op = Op.None)
        where TVector : unmanaged, INumberBase<TVector>
    {
        ObjectDisposedException.ThrowIf(disposed != 0, this);
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Rows, size);
        if (!isReal && !Scalar.IsComplex<TVector>())
            throw new InvalidOperationException("Complex factors need complex right-hand sides.");
        Compute.ThrowIfCancelled();
        if (b.Columns == 0)
            return;

        var conjugate = op == Op.Adjoint && !isReal;
        if (conjugate)
            Conjugate(b);
        Substitute(b, transpose: op != Op.None);
        if (conjugate)
            Conjugate(b);
    }

    public Complex LogDeterminant()
    {
        ObjectDisposedException.ThrowIf(disposed != 0, this);
        return FindLogDeterminant();
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref disposed, 1) == 0)
            Release();
    }

    /// <summary>b ← A⁻¹ b, or A⁻ᵀ b.</summary>
    protected abstract void Substitute<TVector>(Dense<TVector> b, bool transpose)
        where TVector : unmanaged, INumberBase<TVector>;

    protected abstract Complex FindLogDeterminant();

    /// <summary>The inertia of real factors, if they are symmetric.</summary>
    protected virtual int? CountNegativeEigenvalues() => null;

    protected abstract void Release();

    [MethodImpl(Simd.Hot)]
    protected static void Conjugate<TVector>(Dense<TVector> b)
        where TVector : unmanaged, INumberBase<TVector>
    {
        for (var j = 0; j < b.Columns; j++)
            foreach (ref var entry in b.Column(j))
                entry = Scalar.Conj(entry);
    }
}
