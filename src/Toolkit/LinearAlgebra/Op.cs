namespace Twopar.LinearAlgebra;

/// <summary>Which of A, Aᵀ and Aᴴ an operation uses.</summary>
internal enum Op
{
    None,
    Transpose,
    Adjoint,
}
