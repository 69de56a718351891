namespace Twopar.LinearAlgebra;

/// <summary>
/// The factors of a square matrix. A singular matrix factors too: its zero pivots become tiny ones, so that
/// a solve gives a large multiple of a null vector, as inverse iteration wants. Several threads may solve at once.
/// </summary>
internal interface IFactorization : IDisposable
{
    /// <summary>
    /// Whether the factors are real. Real factors solve with real and complex right-hand sides, complex ones with complex only.
    /// </summary>
    bool IsReal { get; }

    /// <summary>Whether a zero pivot was replaced.</summary>
    bool IsSingular { get; }

    /// <summary>
    /// The number of negative eigenvalues of a real symmetric matrix, or null if these factors do not tell it.
    /// A zero pivot counts as positive.
    /// </summary>
    int? NegativeEigenvalues => null;

    /// <summary>Overwrites <paramref name="b"/> with op(A)⁻¹ b.</summary>
    void Solve<T>(Dense<T> b, Op op = Op.None)
        where T : unmanaged, INumberBase<T>;

    /// <summary>A logarithm of the determinant; its imaginary part is right modulo 2π.</summary>
    Complex LogDeterminant();
}
