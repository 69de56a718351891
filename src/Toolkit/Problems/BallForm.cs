using Twopar.LinearAlgebra;
using Twopar.Symbolic;

namespace Twopar.Problems;

/// <summary>The weights of all equations, for all parameters in some balls.</summary>
/// <param name="Values">For each equation, the weights of T.</param>
/// <param name="Slopes">For each equation and parameter, the weights of T's derivative.</param>
/// <param name="Sheets">The sheet that each nonlinear term was taken on.</param>
/// <param name="Singular">A factor or term that may have a cut or a pole there; null if all are analytic.</param>
internal sealed record BallWeights(Ball[][] Values, Ball[][][] Slopes, int[] Sheets, string? Singular);

/// <summary>A form's factors and terms as the user gave them, in ball arithmetic. Its parameters are λ, or (λ, μ_1, …).</summary>
internal sealed class BallForm
{
    private readonly IReadOnlyDictionary<string, string>? typed;
    private readonly Ball[][][] parts;
    private readonly Formula[] derivatives;
    private string? singularFactor;

    /// <param name="form">The problem.</param>
    /// <param name="typed">The text of the scalars that were typed as decimals.</param>
    public BallForm(Form form, IReadOnlyDictionary<string, string>? typed = null)
    {
        (Form, this.typed) = (form, typed);
        parts = Array.ConvertAll(form.Equations, equation => Array.ConvertAll(equation.Summands, Parts));
        if (Array.Find(form.Terms, term => term.Formula is null || !HasBalls(term.Formula.Expression)) is { } rounded)
            Rounded = rounded.Text;
        derivatives = Rounded is not null
            ? []
            : Array.ConvertAll(form.Terms, term => term.Formula! with { Expression = term.Formula!.Expression.DerivativeByLambda() });
    }

    public Form Form { get; }

    /// <summary>A factor or term that is known only in double precision, so that there are no weights; null if there is none.</summary>
    public string? Rounded { get; private set; }

    private int[][] Monomials => Form.Coordinates.Monomials;

    /// <summary>The weights for all parameters in some balls.</summary>
    /// <param name="parameters">One ball for each equation.</param>
    /// <param name="sheet">The sheet of a term, given its index and its principal value.</param>
    public BallWeights At(Ball[] parameters, Func<int, Complex, int> sheet)
    {
        var (terms, singular) = (Form.Terms, singularFactor);
        var (values, slopes, sheets) = (new Ball[terms.Length], new Ball[terms.Length], new int[terms.Length]);
        foreach (var (t, term) in terms.Index())
        {
            var (value, slope) = (Evaluate(term.Formula!, parameters[0]), Evaluate(derivatives[t], parameters[0]));
            if (!value.IsAnalytic || !slope.IsAnalytic)
                singular = term.Text;
            sheets[t] = sheet(t, value.Ball.Center.Rounded);
            var rotation = 4 * sheets[t] % term.Sheets == 0
                ? term.Rotation(sheets[t])
                : BallFunctions.Exp((BallFunctions.Pi * (2.0 * sheets[t]) / (double)term.Sheets).TimesI());
            (values[t], slopes[t]) = (value.Ball * rotation, slope.Ball * rotation);
        }

        Ball[] point = [1.0, .. parameters, .. values, .. Monomials.Select(powers => Monomial(parameters, powers, by: null))];
        Ball[][] tangents = [.. parameters.Select(Ball[] (_, j) =>
        [
            0.0, .. parameters.Select(Ball (_, i) => i == j ? 1.0 : 0.0), .. slopes,
            .. Monomials.Select(powers => Monomial(parameters, powers, by: j)),
        ])];
        return new(
            Array.ConvertAll(parts, equation => Weights(equation, point)),
            Array.ConvertAll(parts, equation => Array.ConvertAll(tangents, tangent => Weights(equation, tangent))),
            sheets,
            singular);
    }

    /// <summary>A product of powers of the parameters, or its derivative by one of them.</summary>
    private static Ball Monomial(Ball[] parameters, int[] powers, int? by) => parameters
        .Select((z, j) => powers[j] - (j == by ? 1 : 0) is > 0 and var power ? z.Power(power) : 1.0)
        .Aggregate((Ball)(by is { } index ? powers[index] : 1.0), (product, factor) => product * factor);

    /// <summary>
    /// Cylinder functions have no form for balls. A number whose imaginary part underflows would pass for real, and so might be put on
    /// the wrong side of a cut.
    /// </summary>
    private static bool HasBalls(Expr expression) => expression is Expr.Number { Item: var number }
        ? number.Im.IsZero || GaussianModule.toComplex(number).Imaginary != 0
        : !expression.IsBessel && ExprModule.operands(expression).All(HasBalls);

    private static Ball[] Weights(Ball[][] summands, Ball[] point) =>
        Array.ConvertAll(summands, parts => parts.Select((part, j) => part * point[j]).Aggregate((sum, term) => sum + term));

    private Ball[] Parts(Summand summand)
    {
        var name = $"the factor of {summand.Name}";
        if (summand.Formulas is null)
        {
            Rounded = summand.HasExactParts ? Rounded : name;
            return Array.ConvertAll(summand.Parts, Ball (part) => part);
        }

        var values = Array.ConvertAll(summand.Formulas, formula => Evaluate(formula, Ball.Everything));
        Rounded = Array.TrueForAll(summand.Formulas, formula => HasBalls(formula.Expression)) ? Rounded : name;
        singularFactor = Array.TrueForAll(values, value => value.IsAnalytic) ? singularFactor : name;
        return Array.ConvertAll(values, value => value.Ball);
    }

    private (Ball Ball, bool IsAnalytic) Evaluate(Formula formula, Ball lambda)
    {
        var arithmetic = new BallArithmetic(formula.Scalars, typed, lambda);
        var ball = formula.Expression.IsZero() ? default : formula.Expression.Fold(arithmetic).Ball;
        return (ball, ball.IsFinite && !arithmetic.HasTouchedCut);
    }
}
