using Twopar.LinearAlgebra;
using Twopar.Symbolic;

namespace Twopar.Problems;

/// <summary>A factor or a term exactly as the user wrote it, with the values of its scalars. Proofs start from this.</summary>
internal sealed record Formula(Expr Expression, IReadOnlyDictionary<string, Complex> Scalars)
{
    /// <summary>The value of a formula that does not depend on λ.</summary>
    public ComplexDoubleDouble Value => Expression.Fold(new PreciseArithmetic(Scalars))(default);
}
