using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Branches;

/// <summary>
/// The singular points of terms without a pencil, in the discs that have been surveyed. A term such as tan λ has infinitely many.
/// </summary>
internal sealed class SingularPoints(Form form)
{
    /// <summary>The factor by which a survey reaches past its disc, so that the next one is seldom needed.</summary>
    private const double Beyond = 1.5;

    /// <summary>The share of the surveyed radius within which two points are one.</summary>
    private const double Same = 1e-12;

    /// <summary>The share of the way to the next point at which a term shows whether it has a pole.</summary>
    private const double Probe = 1e-4;

    private readonly List<(Complex Center, double Radius)> surveyed = [];

    public List<Complex> Poles { get; } = [];

    /// <summary>The points at which cuts end or fork.</summary>
    public List<Complex> BranchPoints { get; } = [];

    public List<(Complex Point, NonlinearTerm Term)> Essentials { get; } = [];

    /// <summary>The functions z whose negative values are cuts.</summary>
    public ScalarFunction[] Cuts { get; } = [.. form.Terms.SelectMany(term => term.Singularities?.Cuts ?? []).Distinct()];

    /// <summary>Finds the points in a disc, and says whether that was new.</summary>
    /// <exception cref="TwoparException">They are too many.</exception>
    public bool Survey(Complex center, double radius)
    {
        if (surveyed.Exists(disc => (disc.Center - center).Magnitude + radius <= disc.Radius))
            return false;
        surveyed.Add((center, radius *= Beyond));
        var zeros = new Dictionary<ScalarFunction, List<(Complex Point, double Order)>>();
        foreach (var term in form.Terms)
            Essentials.AddRange([.. New(Essentials.Select(known => known.Point), (term.Singularities?.Essentials ?? [])
                .SelectMany(z => Points(z, term)).Select(zero => zero.Point)).Select(point => (point, term))]);
        foreach (var term in form.Terms)
        {
            // Of a delegate nothing is known but its values.
            var (cuts, denominators, essentials) = term.Singularities ?? new([], [], []);
            if (essentials.Length > 0 && Essentials.Exists(known => (known.Point - center).Magnitude < radius))
                (cuts, denominators) = ([], []);
            var ends = cuts.SelectMany(z => Points(z, term).Select(zero => zero.Point).Concat(Forks(z, term)));
            BranchPoints.AddRange(New(BranchPoints, ends));
            Complex[] candidates = term.Singularities is null
                ? [.. Points(new(term.Value, term.Derivative), term).Where(point => point.Order < 0).Select(pole => pole.Point)]
                : [.. denominators.SelectMany(z => Points(z, term)).Select(zero => zero.Point)];
            Poles.AddRange(New(Poles, candidates.Where(point => IsPole(term, point, candidates))));
        }

        return true;

        List<(Complex Point, double Order)> Points(ScalarFunction z, NonlinearTerm term) => zeros.GetValueOrDefault(z)
            ?? (zeros[z] = ScalarZeros.In(z, center, radius) ?? throw new TwoparException(
                $"{term.Text} has too many singular points within {Numbers.Text(radius)} of {Numbers.Text(center)}. "
                + "Ask for a smaller region."));

        IEnumerable<Complex> Forks(ScalarFunction z, NonlinearTerm term) => Points(z.Slope!, term).Select(zero => zero.Point)
            .Where(point => z.Value(point) is var value && Math.Abs(value.Imaginary) <= -Same * value.Real);

        List<Complex> New(IEnumerable<Complex> known, IEnumerable<Complex> points)
        {
            var fresh = new List<Complex>();
            foreach (var point in points)
                if (known.Concat(fresh).All(other => (other - point).Magnitude > Same * (radius + point.Magnitude)))
                    fresh.Add(point);
            return fresh;
        }

        bool IsPole(NonlinearTerm term, Complex point, Complex[] others)
        {
            var room = others.Select(other => (other - point).Magnitude).Where(distance => distance > Same * radius).Append(radius).Min();
            return !Cauchy.IsAnalytic(Cauchy.Samples(term.Value, point, Probe * room, 32));
        }
    }
}
