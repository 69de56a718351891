using Twopar.LinearAlgebra;

namespace Twopar.Problems;

/// <summary>
/// The one form that solvers see: k equations over the user's own matrices, each linear in the coordinates (λ, μ_1, μ_2, …).
/// With several equations the μ_t are the further parameters. With one, they are the values g_t(λ) of its nonlinear terms.
/// </summary>
internal sealed class Form(Equation[] equations, NonlinearTerm[] terms)
{
    /// <summary>The share of its own step by which a root may miss its tangent before the step is taken along the root instead.</summary>
    private const double Bent = 0.1;

    /// <summary>The share of itself that it may always miss by, since a step can be as short as rounding.</summary>
    private const double Smooth = 1e-8;

    /// <summary>The share of the size at which a parameter rivals the rest of its equation, below which it counts as small.</summary>
    private const double Small = 1e-3;

    /// <summary>The share of z by which a step may cross a cut from the side that owns it, and be put back on the cut.</summary>
    private const double AcrossCut = 1e-5;

    public Equation[] Equations => equations;

    public NonlinearTerm[] Terms => terms;

    /// <summary>The parameters' names, and the monomials that follow them among the μ_t of polynomial equations.</summary>
    public Coordinates Coordinates { get; init; } = equations.Length == 1 ? Coordinates.None : Coordinates.LambdaAndMu;

    /// <summary>The equation for x. Solvers that eliminate keep this one.</summary>
    public Equation Large => equations[0];

    public bool HasOneEquation => equations.Length == 1;

    /// <summary>
    /// A term that rules out elimination; null if there is none. With one, all terms are taken as functions, with principal values.
    /// </summary>
    public NonlinearTerm? WithoutPencil => terms.Where(term => !term.HasPencil).MinBy(term => term.IsAlgebraic);

    /// <summary>For elimination, the pencil B1 + λ B2 + μ_t B3 that ties each μ_t to λ: the second equation, or each term's own.</summary>
    public Equation[] Pencils => field ??= HasOneEquation ? Array.ConvertAll(terms, term => term.Pencil)
        : equations.Length == 2 && !Coordinates.IsPolynomial ? [equations[1].Collected]
        : throw new TwoparException("Branches need a second equation that is linear in two parameters. "
            + "Solve polynomial equations, or more than two, by the default method or by Jacobi–Davidson.");

    /// <summary>Whether the mirror image of an eigenpair is one too, though perhaps on another sheet.</summary>
    public bool IsReal { get; } = Array.TrueForAll(equations, e => e.IsReal) && Array.TrueForAll(terms, term => term.IsReal);

    /// <summary>The sizes of λ at which the leading part of an equation changes.</summary>
    public LambdaScale Scale => field ??= LambdaScale.Of(this);

    /// <summary>A size of the parameter μ_t at λ below which its relative error means little.</summary>
    public double MuScale(Complex lambda, int t) => Small * equations
        .Select(equation => equation.Magnitude(equation.At(Scale.At(lambda))) / equation.Magnitude(equation.PartWeights(2 + t)))
        .Where(double.IsNormal).DefaultIfEmpty(1).Min();

    /// <summary>
    /// How nearly singular an equation is at a point: the backward error of its best null vector. This takes a factorization.
    /// </summary>
    public double NullError(int equation, Complex lambda, Complex[] mu, Run run)
    {
        var weights = equations[equation].At(lambda, mu);
        if (!double.IsFinite(equations[equation].Magnitude(weights)))
            return double.PositiveInfinity;
        using var factors = run.Factor(this, equation, weights);
        var best = factors.Solve(factors.Solve(Vec.Random(equations[equation].Size, seed: 6), Op.Adjoint).Normalize());
        return equations[equation].BackwardError(weights, best);
    }

    /// <summary>The same problem over other equations; this very one if none has changed.</summary>
    public Form With(IEnumerable<Equation> changed) => changed.ToArray() is var others && others.SequenceEqual(equations)
        ? this
        : new(others, terms) { Coordinates = Coordinates };

    /// <summary>Each nonlinear term's principal value at λ.</summary>
    public Complex[] ValuesAt(Complex lambda) => Array.ConvertAll(terms, term => term.Value(lambda));

    /// <summary>The weights of the one equation at λ, with principal values.</summary>
    public Complex[] WeightsAt(Complex lambda) => Large.At(lambda, ValuesAt(lambda));

    /// <summary>Each nonlinear term's value at λ, on the sheet nearest to μ. Parameters keep their values.</summary>
    public Complex[] ValuesNear(Complex lambda, Complex[] mu) => Coordinates.IsPolynomial
        ? Coordinates.Values(lambda, mu)
        : Near(mu, (term, value) => term.ValueNear(lambda, value), value => value);

    /// <summary>The same in double-double arithmetic.</summary>
    public ComplexDoubleDouble[] PreciseValuesNear(Complex lambda, Complex[] mu) => Coordinates.IsPolynomial
        ? Coordinates.PreciseValues(lambda, mu)
        : Near<ComplexDoubleDouble>(mu, (term, value) => term.PreciseValueNear(lambda, value), value => value);

    /// <summary>The sheet of each nonlinear term; 0 is the principal one.</summary>
    public int[] SheetsOf(Complex lambda, Complex[] mu) =>
        HasOneEquation ? Near(mu, (term, value) => term.SheetOf(lambda, value), _ => 0) : [];

    /// <summary>
    /// The k directions in which the coordinates are free to move. For one equation that is (1, g′), or at a branch point, where g′
    /// is infinite, the root alone.
    /// </summary>
    public Complex[][] Tangents(Complex lambda, Complex[] mu)
    {
        if (!HasOneEquation)
            return Coordinates.Tangents(lambda, mu);
        var slopes = Near(mu, (term, value) => term.DerivativeNear(lambda, value), value => value);
        return Array.TrueForAll(slopes, Complex.IsFinite) ? [[1, .. slopes]] : [[0, .. slopes.Select(s => Complex.IsFinite(s) ? 0 : 1)]];
    }

    /// <summary>
    /// The point after a step along the tangents, with each term back on its curve. Beside a branch point λ is a smooth function of
    /// the root, but not the root of λ. There the root keeps its step, and λ follows by a secant on the root's smooth power.
    /// </summary>
    public (Complex Lambda, Complex[] Mu) Moved(Complex lambda, Complex[] mu, Complex[] step)
    {
        var (next, predicted) = (lambda + step[0], mu.Select((value, t) => value + step[1 + t]).ToArray());

        // An eigenvalue may lie on a cut, and rounding must not take it to the other side.
        foreach (var z in terms.SelectMany(term => term.Singularities?.Cuts ?? []))
            if (z.Value(next) is { Imaginary: < 0 } across && across.Imaginary > AcrossCut * across.Real && z.Value(lambda).Imaginary >= 0)
                next = z.OntoCut(next);
        var values = ValuesNear(next, predicted);
        for (var t = 0; t < terms.Length; t++)
        {
            if (terms[t].Sheets == 1
                || !((values[t] - predicted[t]).Magnitude > (Bent * step[1 + t].Magnitude) + (Smooth * mu[t].Magnitude)))
                continue;
            var (wanted, reached) = (Complex.Pow(predicted[t] / mu[t], terms[t].Sheets), Complex.Pow(values[t] / mu[t], terms[t].Sheets));
            if (lambda + (step[0] * ((wanted - 1) / (reached - 1))) is var along && (along - lambda).Magnitude < 2 * step[0].Magnitude)
                return (along, ValuesNear(along, predicted));
        }

        return (next, values);
    }

    private T[] Near<T>(Complex[] mu, Func<NonlinearTerm, Complex, T> ofTerm, Func<Complex, T> ofParameter)
    {
        var values = new T[mu.Length];
        for (var t = 0; t < mu.Length; t++)
            values[t] = HasOneEquation ? ofTerm(terms[t], mu[t]) : ofParameter(mu[t]);
        return values;
    }
}
