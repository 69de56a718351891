namespace Twopar.LinearAlgebra;

/// <summary>
/// One row of the right-hand sides that go through sparse factors together: a single entry, or a register of them.
/// A strip is some columns of a unit lower triangle from the diagonal down, and x starts at its first row.
/// </summary>
internal unsafe interface ISides<TSelf, T>
    where TSelf : unmanaged, ISides<TSelf, T>
    where T : unmanaged, INumberBase<T>
{
    static abstract TSelf operator +(TSelf x, TSelf y);

    static abstract TSelf operator *(T a, TSelf x);

    /// <summary>The strip's steps of x ← L⁻¹ x.</summary>
    static abstract void Forward(Panel<T> strip, TSelf* x);

    /// <summary>The strip's steps of x ← L⁻ᵀ x.</summary>
    static abstract void Backward(Panel<T> strip, TSelf* x);
}
