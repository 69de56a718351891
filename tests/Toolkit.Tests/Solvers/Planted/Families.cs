using MathNet.Numerics.LinearAlgebra;
using static Twopar.Tests.Planted.Planting;

namespace Twopar.Tests.Planted;

/// <summary>Kinds of problem whose whole spectrum is known in closed form.</summary>
internal static class Families
{
    private const string Pencil = "A - lambda*B";

    public static Dictionary<string, Func<Planting, KnownProblem>> All { get; } = new()
    {
        ["plain"] = p => Hidden(p, Points(p, p.Size())),
        ["graded"] = Graded,
        ["overdamped"] = Overdamped,
        ["clustered"] = Clustered,
        ["defective"] = Defective,
        ["rational"] = Rational,
        ["roots"] = Roots,
        ["singular"] = Singular,
        ["badly scaled"] = BadlyScaled,
        ["triangular"] = Triangular,
        ["convection"] = Convection,
        ["two parameters"] = Lines,
        ["delay"] = AnalyticFamilies.Delay,
        ["poles"] = AnalyticFamilies.Poles,
        ["cut"] = AnalyticFamilies.Cut,
    };

    private static List<Complex> Points(Planting p, int count, double size = 8) =>
        p.Chance(2) is var isReal ? [.. Enumerable.Range(0, count).Select(_ => p.Point(size, isReal))] : [];

    private static Matrix<Complex> Identity(int n) => Matrix<Complex>.Build.DenseIdentity(n);

    private static KnownProblem Hidden(Planting p, List<Complex> values) =>
        new(Equation(Pencil, p.Hidden(Diagonal(values), Identity(values.Count))), values);

    /// <summary>Masses over up to 36 orders. Only one side is mixed, which keeps every entry exact.</summary>
    private static KnownProblem Graded(Planting p)
    {
        var (n, range) = (p.Size(), p.Random.Next(10, 60));
        var masses = Enumerable.Range(0, n).Select(_ => p.Power(-range, range)).Order().ToArray();
        var stiffnesses = Array.ConvertAll(masses, _ => p.Number(1, 4));
        var mixer = p.Hidden(Identity(n))[0];
        return new(
            Equation(
                Pencil, mixer.MapIndexed((_, j, entry) => entry * stiffnesses[j]), mixer.MapIndexed((_, j, entry) => entry * masses[j])),
            [.. stiffnesses.Zip(masses, Complex (k, m) => k / m)]);
    }

    /// <summary>(λ + a)(λ + b), with a and b many orders apart.</summary>
    private static KnownProblem Overdamped(Planting p)
    {
        var (n, gap) = (p.Size(2), p.Power(2, 9));
        var roots = Enumerable.Range(0, n).Select(_ => (Slow: p.Number(1, 8) / gap, Fast: p.Number(1, 8) * gap)).ToList();
        var parts = p.Hidden(
            Diagonal(roots.Select(Complex (r) => r.Slow * r.Fast)), Diagonal(roots.Select(Complex (r) => r.Slow + r.Fast)), Identity(n));
        return new(Equation("A + lambda*B + lambda^2*C", parts), [.. roots.SelectMany(IEnumerable<Complex> (r) => [-r.Slow, -r.Fast])]);
    }

    /// <summary>Groups of up to five that coincide, or lie as little as 2⁻³² apart.</summary>
    private static KnownProblem Clustered(Planting p) => Hidden(p, [.. Points(p, (p.Size() / 3) + 1).SelectMany(center =>
        (p.Chance(3) ? 0 : p.Power(-32, -8)) is var gap ? Enumerable.Range(0, p.Random.Next(1, 6)).Select(k => center + (k * gap)) : [])]);

    /// <summary>Jordan chains of two and three, at eigenvalues a quarter or more apart.</summary>
    private static KnownProblem Defective(Planting p)
    {
        var n = p.Size();
        List<Complex> values = [.. Enumerable.Range(0, n)
            .SelectMany(k => Enumerable.Repeat<Complex>((k - 3) / 4.0, p.Chance(4) ? p.Random.Next(2, 4) : 1)).Take(n)];
        var jordan = Matrix<Complex>.Build.Dense(n, n, (i, j) => i == j ? values[i] : j == i + 1 && values[i] == values[j] ? 1 : 0);
        return new(Equation(Pencil, p.Hidden(jordan, Identity(n))), values);
    }

    /// <summary>(λ − a)(λ − b)/(λ − 9) in some unknowns, and λ − a in the others.</summary>
    private static KnownProblem Rational(Planting p)
    {
        var (first, share) = (Points(p, p.Size(2)), p.Random.Next(1, 6));
        var second = first.ConvertAll(_ => p.Chance(share) ? p.Number(-8, 8) : 9.0);
        var parts = p.Hidden(
            Diagonal(first.Zip(second, (a, b) => 9 - a - b)), Identity(first.Count),
                Diagonal(first.Zip(second, (a, b) => (9 - a) * (9 - b))));
        return new(Equation("A + lambda*B + C/(lambda - 9)", parts), [.. first, .. second.Where(b => b != 9)]);
    }

    /// <summary>(s − a)(s − b) with s = √(λ − 1). Only the roots in the right half-plane are principal.</summary>
    private static KnownProblem Roots(Planting p)
    {
        var n = p.Size(2);
        var roots = Points(p, 2 * n, size: 3).ConvertAll(root => root + (1.0 / 512));
        var parts = p.Hidden(
            Diagonal(Enumerable.Range(0, n).Select(i => (roots[i] * roots[n + i]) - 1)),
            Identity(n),
            Diagonal(Enumerable.Range(0, n).Select(i => -roots[i] - roots[n + i])));
        return new(Equation("A + lambda*B + sqrt(lambda - 1)*C", parts), [.. roots.Where(s => s.Real > 0).Select(s => 1 + (s * s))]);
    }

    /// <summary>Finite eigenvalues beside a chain at infinity and the Kronecker blocks L_j and L_kᵀ.</summary>
    private static KnownProblem Singular(Planting p)
    {
        var values = Points(p, p.Size());
        var (n, chain, j, k) = (values.Count, p.Random.Next(3), p.Random.Next(3), p.Random.Next(3));
        var size = n + chain + j + k + 1;
        var (a, b) = (Matrix<Complex>.Build.Dense(size, size), Matrix<Complex>.Build.Dense(size, size));
        for (var i = 0; i < n; i++)
            (a[i, i], b[i, i]) = (values[i], 1);
        for (var i = n; i < n + chain; i++)
            (a[i, i], b[i, i + 1]) = (1, i + 1 < n + chain ? 1 : 0);
        for (var i = n + chain; i < n + chain + j; i++)
            (a[i, i + 1], b[i, i]) = (1, 1);
        for (var i = size - k; i < size; i++)
            (a[i, i], b[i - 1, i]) = (1, 1);
        return new(Equation(Pencil, p.Hidden(a, b)), values);
    }

    /// <summary>λ² − a², with rows, columns and λ each in units up to 2^±40.</summary>
    private static KnownProblem BadlyScaled(Planting p)
    {
        var (roots, unit) = (Points(p, p.Size(2)).ConvertAll(root => root + (1.0 / 512)), p.Power(-40, 40));
        var parts = p.InOtherUnits(40, p.Hidden(Diagonal(roots.Select(root => root * root)), Identity(roots.Count) / (unit * unit)));
        return new(Equation("A - lambda^2*B", parts), [.. roots.SelectMany(IEnumerable<Complex> (root) => [root * unit, -root * unit])]);
    }

    /// <summary>A triangular band whose couplings outweigh the gaps on its diagonal, with its unknowns shuffled.</summary>
    private static KnownProblem Triangular(Planting p)
    {
        var values = Points(p, p.Size(), size: 2).Distinct().ToList();
        var (n, order) = (values.Count, Enumerable.Range(0, values.Count).OrderBy(_ => p.Random.Next()).ToArray());
        var a = Matrix<Complex>.Build.Dense(n, n, (i, j) => i == j ? values[order[i]] : order[i] - order[j] is 1 or 2 ? p.Number(1, 3) : 0);
        return new(Equation("A - lambda*I", a), values);
    }

    /// <summary>The tridiagonal Toeplitz matrix of central differences for convection and diffusion.</summary>
    private static KnownProblem Convection(Planting p)
    {
        var (n, peclet) = (p.Size(), p.Number(0.1, 3) + (1.0 / 512));
        var a = Matrix<Complex>.Build.Dense(n, n, (i, j) => (i - j) switch { 0 => 2, 1 => -1 - peclet, -1 => -1 + peclet, _ => 0 });
        var width = 2 * Complex.Sqrt(1 - (peclet * peclet));
        return new(Equation("A - lambda*I", a), [.. Enumerable.Range(1, n).Select(k => 2 + (width * double.CosPi(k / (n + 1.0))))]);
    }

    /// <summary>Each equation is a set of lines a + λb + μc = 0, some of them parallel, vertical or at infinity.</summary>
    private static KnownProblem Lines(Planting p)
    {
        var m = p.Random.Next(1, 5);
        var first = Enumerable.Range(0, p.Size(m)).Select(_ => (A: p.Number(-8, 8), B: -1.0, C: p.Random.Next(4) / 4.0)).ToList();
        var second = Enumerable.Range(0, m)
            .Select(k => (A: p.Number(-8, 8) + (1.0 / 512), B: p.Random.Next(-4, 5) / 2.0, C: k > 0 && p.Chance(4) ? 0 : -1.0)).ToList();
        var (a, b) = (Matrices(first), Matrices(second));
        var crossings = from f in first
                        from s in second
                        where f.B * s.C != f.C * s.B
                        select (Complex)(((f.C * s.A) - (f.A * s.C)) / ((f.B * s.C) - (f.C * s.B)));
        return new(new TwoParameterProblem(a[0], a[1], a[2], b[0], b[1], b[2]), [.. crossings]);

        Matrix<Complex>[] Matrices(List<(double A, double B, double C)> lines) => p.Hidden(
            Diagonal(lines.Select(Complex (line) => line.A)), Diagonal(lines.Select(Complex (line) => line.B)),
                Diagonal(lines.Select(Complex (line) => line.C)));
    }
}
