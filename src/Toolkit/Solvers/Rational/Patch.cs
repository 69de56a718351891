using Twopar.Branches;
using Twopar.Counting;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>A disc, or its part on one side of the cuts, in which one rational function stands for all of an equation's.</summary>
/// <param name="Fit">The fit of λ, whose support and weights the terms share.</param>
/// <param name="Shift">A point well inside.</param>
/// <param name="Reach">The distance from there to its farthest point.</param>
/// <param name="IsReal">Whether the fit and the shift are their own mirror images.</param>
/// <param name="Sides">The cuts that cross the disc, each with whether this part lies below it.</param>
internal sealed record Patch(RationalApproximation Fit, Complex Shift, double Reach, bool IsReal, (ScalarFunction Z, bool IsBelow)[] Sides)
{
    /// <summary>The relative error of the fit. Refinement does the rest, and a smaller one brings poles that mean nothing.</summary>
    private const double Tolerance = 1e-12;

    /// <summary>The support points past which smaller discs are quicker, and the samples of a disc's edge.</summary>
    private const int MostSupport = 44, Samples = 192;

    /// <summary>The factor by which the equation's size may vary along the edge. Where it is small, the fit is that much worse.</summary>
    private const double Range = 1e5;

    /// <summary>The shift's distance from the middle, in radii. A user's target is often an eigenvalue, or a pole.</summary>
    private const double Aside = 0.0173;

    /// <summary>The patches that make up a disc; null if it has to be divided.</summary>
    public static List<Patch>? Of(Form form, SingularPoints singular, Complex center, double radius)
    {
        if (singular.BranchPoints.Exists(IsInside) || singular.Essentials.Exists(known => IsInside(known.Point))
            || singular.Poles.Count(IsInside) > MostSupport / 4)
        {
            return null;
        }

        if (Slit.Of(new Circle(Query.Disc(center, radius), radius - center.Magnitude), singular) is not Slit slit)
        {
            var upper = Cauchy.Samples(z => z, center, radius, Samples)[..(Samples / 2)];
            Complex[] edge = [.. upper.SelectMany(z => new[] { z, new Complex(z.Real, (2 * center.Imaginary) - z.Imaginary) })];
            return On(form, edge, center + (Aside * radius), form.IsReal && center.Imaginary == 0, []) is { } whole ? [whole] : null;
        }

        var patches = new List<Patch>();
        var samples = slit.Pieces?.SelectMany(piece => Spread(piece, radius));
        foreach (var side in samples?.GroupBy(point => string.Concat(SidesAt(point).Select(cut => cut.IsBelow))) ?? [])
        {
            var middle = side.Aggregate(Complex.Add) / side.Count();
            if (On(form, [.. side], middle, isReal: false, SidesAt(side.First())) is not { } patch)
                return null;
            patches.Add(patch);
        }

        return samples is null ? null : patches;

        bool IsInside(Complex point) => (point - center).Magnitude <= radius;

        (ScalarFunction Z, bool IsBelow)[] SidesAt(Complex point) => [.. slit.Cuts.Select(z => (z, z.Value(point).Imaginary < 0))];
    }

    /// <summary>An estimate's λ if it lies on this side of the cuts, or within its error of one that belongs to this side.</summary>
    public Complex? Own(Complex lambda, double error)
    {
        foreach (var (z, isBelow) in Sides)
        {
            var height = z.Value(lambda).Imaginary / z.Derivative(lambda).Magnitude;
            if (height < (isBelow ? 0 : -error) != isBelow)
                return null;
            lambda = !isBelow && height < 0 ? z.OntoCut(lambda) : lambda;
        }

        return lambda;
    }

    /// <summary>Points along a piece, as dense as on a whole edge.</summary>
    private static IEnumerable<Complex> Spread(Piece piece, double radius)
    {
        var count = (int)Math.Max(Samples / 4.0, Samples * piece.Length / (2 * Math.PI * radius));
        return Enumerable.Range(0, count).Select(k => piece.At((k + 0.5) / count));
    }

    private static Patch? On(Form form, Complex[] edge, Complex shift, bool isReal, (ScalarFunction, bool)[] sides)
    {
        var (large, reach) = (form.Large, edge.Max(z => (z - shift).Magnitude));
        var values = Array.ConvertAll(form.Terms, term => Array.ConvertAll(edge, term.Value.Invoke));
        var sizes = edge.Select((z, i) => large.Magnitude(large.At(z, Array.ConvertAll(values, term => term[i])))).ToArray();
        var floor = sizes.Min() + (reach * large.Magnitude(large.PartWeights(1)));
        if (!double.IsFinite(sizes.Sum()) || sizes.Max() > Range * floor)
            return null;

        // Each term gets the same relative accuracy, unless it is too small to matter.
        var units = values.Select((term, t) =>
            Math.Max(term.Max(Complex.Abs), floor / (Range * Range) / large.Magnitude(large.PartWeights(2 + t)))).ToArray();
        var terms = values.Select((term, t) => Array.ConvertAll(term, value => value / units[t])).Where(term => term.All(Complex.IsFinite));
        Complex[][] scaled = [Array.ConvertAll(edge, z => (z - shift) / reach), .. terms];
        var allowed = Tolerance * scaled.Length * (1 + (shift.Magnitude / reach / 100));
        if (RationalApproximation.Fit(edge, scaled, allowed, MostSupport, isReal) is not { } fits)
            return null;

        // The samples say nothing of the inside if the shift lies across a cut, or beside a pole.
        var fit = fits[0];
        var misses = form.Terms.Select(term => (fit with { Values = [.. fit.Support.Select(term.Value)] })[shift] - term.Value(shift));
        return misses.Zip(units).All(miss => miss.First.Magnitude <= Range * allowed * miss.Second)
            ? new(fit, shift, reach, isReal, sides)
            : null;
    }
}
