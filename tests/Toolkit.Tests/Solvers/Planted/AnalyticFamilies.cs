using static Twopar.Tests.Planted.Planting;

namespace Twopar.Tests.Planted;

/// <summary>Equations without a pencil, whose diagonal entries can be solved in closed form.</summary>
internal static class AnalyticFamilies
{
    /// <summary>The branch k of Lambert's W, by Newton's method on w + log w = log z + 2πik. z is not in [−1/e, 0].</summary>
    public static Complex LambertW(Complex z, int k)
    {
        var right = Complex.Log(z) + new Complex(0, 2 * Math.PI * k);
        var w = k == 0 ? Complex.Log(1.5 + z) + (z.Real < 0 && z.Imaginary >= 0 ? Complex.ImaginaryOne : 0) : right - Complex.Log(right);
        for (var step = 0; step < 60; step++)
            w -= (w + Complex.Log(w) - right) / (1 + (1 / w));
        return w;
    }

    /// <summary>λ = a + b exp(−λ), so λ = a + W_k(b exp(−a)). Some entries occur twice.</summary>
    public static KnownProblem Delay(Planting p)
    {
        var isSigned = p.Chance(2);
        var entries = Repeated(p, () => (A: p.Number(-2, 0), B: (isSigned && p.Chance(2) ? -1 : 1) * p.Number(0.5, 6)));
        var parts = p.Hidden(Diagonal(entries.Select(e => (Complex)e.A)), Ones(entries.Count), Diagonal(entries.Select(e => (Complex)e.B)));
        var spectrum = entries.SelectMany(e => Enumerable.Range(-8, 17).Select(k => e.A + LambertW(e.B * Math.Exp(-e.A), k)));
        return new(Equation("A - lambda*B + exp(-lambda)*C", parts), [.. spectrum]) { Listed = 40 };
    }

    /// <summary>tan λ = a, between poles. In rows without the tangent, which make its matrix singular, λ = a.</summary>
    public static KnownProblem Poles(Planting p)
    {
        var isReal = p.Chance(2);
        var entries = Repeated(p, () => (A: p.Point(0.9, isReal) + 1, IsLinear: p.Chance(3)));
        entries[0] = (entries[0].A, false);
        var parts = p.Hidden(
            Diagonal(entries.Select(e => e.A)),
            Diagonal(entries.Select(e => e.IsLinear ? Complex.One : 0)),
            Diagonal(entries.Select(e => e.IsLinear ? 0 : Complex.One)));
        var spectrum = entries.SelectMany(e =>
            e.IsLinear ? [e.A] : Enumerable.Range(-12, 25).Select(k => Complex.Atan(e.A) + (k * Math.PI)));
        return new(Equation("A - lambda*B - tan(lambda)*C", parts), [.. spectrum]) { Listed = 32 };
    }

    /// <summary>log λ = a, which has a solution only if |Im a| is less than π.</summary>
    public static KnownProblem Cut(Planting p)
    {
        var entries = Repeated(p, () => new Complex(p.Number(-1, 1), p.Number(-4, 4)));
        entries[0] = entries[0].Real + new Complex(0, 3);
        var spectrum = entries.Where(a => Math.Abs(a.Imaginary) < Math.PI).Select(Complex.Exp);
        return new(Equation("A - log(lambda)*B", p.Hidden(Diagonal(entries), Ones(entries.Count))), [.. spectrum]) { Listed = 100 };
    }

    private static MathNet.Numerics.LinearAlgebra.Matrix<Complex> Ones(int n) => Diagonal(Enumerable.Repeat(Complex.One, n));

    private static List<T> Repeated<T>(Planting p, Func<T> entry) =>
        [.. Enumerable.Range(0, p.Random.Next(2, 8)).SelectMany(_ => Enumerable.Repeat(entry(), p.Chance(6) ? 2 : 1))];
}
