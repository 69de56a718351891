using Twopar.LinearAlgebra;
using Twopar.Symbolic;

namespace Twopar.Problems;

/// <summary>Makes functions of the terms of an equation in which some have no pencil, for given values of its scalars.</summary>
internal sealed class AnalyticTerms(IReadOnlyDictionary<string, Complex> scalars)
{
    /// <summary>Terms that have a cut or a denominator in common get the same function for it.</summary>
    private readonly Dictionary<Expr, ScalarFunction> shared = [];

    public NonlinearTerm Of(Term term)
    {
        var singularities = new Singularities(All(SingularityKind.Cut), All(SingularityKind.Denominator), All(SingularityKind.Essential));
        var arithmetic = new PreciseArithmetic(scalars);
        var (precise, denominators) = (term.Value.Fold(arithmetic), singularities.Denominators);
        return new(term.Text, Continued(term.Value), Continued(term.Derivative))
        {
            Singularities = singularities,
            Formula = new(term.Value, scalars),
            IsAlgebraic = term.Pencil is not null,
            Precise = arithmetic.HasRounded ? null : lambda => Filled(precise, lambda),
        };

        ComplexDoubleDouble Filled(Func<ComplexDoubleDouble, ComplexDoubleDouble> f, ComplexDoubleDouble lambda) =>
            Cauchy.AtRemovable(z => f(z).Rounded, denominators, lambda.Rounded) is { } limit ? limit : f(lambda);

        ScalarFunction[] All(SingularityKind kind) =>
            [.. term.Singularities.Where(known => known.Kind == kind).Select(known => Of(known.Z))];

        // A quotient may be 0/0, as sin(λ)/λ is. Beside such a point it keeps its digits only in higher precision.
        Func<Complex, Complex> Continued(Expr expression)
        {
            var plain = expression.ToFunction(scalars, Cylinder.Function);
            if (denominators.Length == 0)
                return plain;
            var longer = expression.Fold(new PreciseArithmetic(scalars));
            return lambda => Array.Exists(denominators, z => Cauchy.IsNearZero(z, lambda)) ? Filled(longer, lambda).Rounded : plain(lambda);
        }
    }

    private ScalarFunction Of(Expr z)
    {
        if (shared.TryGetValue(z, out var known))
            return known;
        var slope = z.DerivativeByLambda();
        return shared[z] = WithDerivative(z) with { Slope = WithDerivative(slope) };
    }

    private ScalarFunction WithDerivative(Expr z) =>
        new(z.ToFunction(scalars, Cylinder.Function), z.DerivativeByLambda().ToFunction(scalars, Cylinder.Function));
}
