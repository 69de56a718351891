using Twopar.LinearAlgebra;

namespace Twopar.Refinement;

/// <summary>The factors of an equation at some point, with its weights there.</summary>
internal sealed record Factored(IFactorization Factors, Complex[] Weights);
