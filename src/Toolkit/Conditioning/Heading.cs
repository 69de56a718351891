using Twopar.Problems;

namespace Twopar.Conditioning;

/// <summary>An equation near (λ, μ), to first order: Value + ByLambda·δλ + ByMu·δμ = 0.</summary>
internal readonly record struct Tangent(Complex Value, Complex ByLambda, Complex ByMu)
{
    /// <summary>g′ along the curve.</summary>
    public Complex Slope => -ByLambda / ByMu;

    /// <summary>
    /// The tangent to μᵏ = g(λ)ᵏ, which unlike μ = g(λ) is smooth at a branch point.
    /// It is divided by the larger of μ and g to the power k − 1, so that nothing overflows.
    /// </summary>
    public static Tangent Of(NonlinearTerm term, Complex lambda, Complex mu)
    {
        var (value, slope) = (term.Value(lambda), term.Derivative(lambda));
        if (term.Sheets == 1)
            return new(mu - value, -slope, 1);
        if (!Complex.IsFinite(slope))
            return new(0, 1, 0);

        var unit = Math.Max(mu.Magnitude, value.Magnitude);
        var (muPower, valuePower) = (Complex.One, Complex.One);
        for (var power = 1; power < term.Sheets && unit > 0; power++)
            (muPower, valuePower) = (muPower * mu / unit, valuePower * value / unit);
        return new(((muPower * mu) - (valuePower * value)) / term.Sheets, -valuePower * slope, muPower);
    }
}

/// <summary>
/// Where the small equations let (λ, μ) move: a multiple of (1, g′) that stays finite at poles and branch points.
/// For a two-parameter problem it is (wᴴB3y, −wᴴB2y).
/// </summary>
internal sealed class Heading
{
    public Heading(Form form, Complex lambda, Complex[] mu, Side? second)
    {
        Tangents = new Tangent[mu.Length];
        for (var t = 0; t < form.Terms.Length; t++)
            Tangents[t] = Tangent.Of(form.Terms[t], lambda, mu[t]);
        if (form.Small is { } small)
        {
            var (byLambda, byMu) = (second!.Project(small.PartWeights(1)), second.Project(small.PartWeights(2)));
            Tangents[0] = new(second.Project(small.At(lambda, mu)), byLambda, byMu);
        }


        (Lambda, Mu) = (Complex.One, new Complex[mu.Length]);
        for (var t = 0; t < mu.Length; t++)
        {
            Lambda *= Tangents[t].ByMu;
            Mu[t] = -Tangents[t].ByLambda;
            for (var other = 0; other < mu.Length; other++)
                Mu[t] *= other == t ? 1 : Tangents[other].ByMu;
        }

        Direction = form.Large.Along(Lambda, Mu);
    }

    public Tangent[] Tangents { get; }

    public Complex Lambda { get; }

    public Complex[] Mu { get; }

    /// <summary>The weights of the same multiple of M′(λ).</summary>
    public Complex[] Direction { get; }
}
