using System.Globalization;
using Twopar.Solvers;
using Xunit.Abstractions;

namespace Twopar.Tests.Planted;

/// <summary>
/// Random queries to problems whose whole spectrum is known. No answer that says "converged" may be wrong or incomplete.
/// TWOPAR_PLANTED sets the number of problems over all families.
/// </summary>
public class PlantedRun(ITestOutputHelper output)
{
    /// <summary>The share of answers that may be "not converged".</summary>
    private const double MostUnconverged = 0.01;

    /// <summary>
    /// The relative error of a planted eigenvalue that is no short fraction, and the one that a defective eigenvalue may have.
    /// </summary>
    private const double Reference = 1e-15, Defective = 1e-3;

    /// <summary>A family without pencils takes so many times as long, and gets as many times fewer problems.</summary>
    private const int EndlessCost = 4;

    public static TheoryData<string> Names => [.. Families.All.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void No_converged_answer_is_wrong_or_incomplete(string family)
    {
        var total = int.Parse(Environment.GetEnvironmentVariable("TWOPAR_PLANTED") ?? "360", CultureInfo.InvariantCulture);
        var shares = Families.All.Count * (double.IsFinite(Plant(family, 1).Known.Listed) ? EndlessCost : 1);
        var seeds = Enumerable.Range(1, (total + shares - 1) / shares).ToList();
        var (wrong, unconverged, uncounted) = (new List<string>(), new List<string>(), 0);
        foreach (var seed in seeds)
        {
            var (known, query) = Plant(family, seed);
            var solution = known.Problem.Solve(DefaultSolver.Instance, query, null, CancellationToken.None);
            var place = $"seed {seed}, n = {known.Problem.Size}, {query}, {string.Join(' ', solution.Route)}";
            if (solution.Reason is { } reason)
                unconverged.Add($"{place}: {reason}");
            else if (Fault(known.Spectrum, query, solution) is { } fault)
                wrong.Add($"{place}: {fault}");
            uncounted += solution is { Reason: null, CountChecked: false } ? 1 : 0;
        }

        output.WriteLine(
            $"{family}: {seeds.Count} problems, {wrong.Count} wrong, {unconverged.Count} not converged, {uncounted} not counted");
        Assert.True(wrong.Count == 0 && unconverged.Count <= MostUnconverged * seeds.Count, string.Join('\n', wrong.Concat(unconverged)));
    }

    /// <summary>A problem with a query: all eigenvalues, the nearest to a point on or beside one, or a disc that ends in a gap.</summary>
    internal static (KnownProblem Known, Query Query) Plant(string family, int seed)
    {
        var planting = new Planting(seed);
        var known = Families.All[family](planting);
        var (random, spectrum) = (planting.Random, known.Spectrum);
        var isEndless = double.IsFinite(known.Listed);
        if (!isEndless && (spectrum.Count == 0 || (spectrum.Count < 150 && planting.Chance(3))))
            return (known, Query.All);
        var anchors = spectrum.FindAll(lambda => lambda.Magnitude < known.Listed / 4);
        var anchor = anchors[random.Next(anchors.Count)];
        var target = anchor * (1 + (planting.Chance(5) ? 0 : planting.Point(0.3, isReal: planting.Chance(2))));
        var distances = spectrum.Select(lambda => (lambda - target).Magnitude).Order().ToList();
        var count = Math.Min(random.Next(1, 13), isEndless ? distances.Count(d => d < known.Listed / 2) : int.MaxValue);
        return planting.Chance(2) && count < distances.Count
            && distances[count] - distances[count - 1] > 4 * Defective * Math.Max(distances[count], target.Magnitude)
            ? (known, Query.Disc(target, (distances[count - 1] + distances[count]) / 2))
            : (known, Query.Nearest(target, count));
    }

    /// <summary>
    /// Each answer must be a planted eigenvalue of its own, within its bound, and no planted one that is left may be nearer.
    /// </summary>
    private static string? Fault(List<Complex> spectrum, Query query, Solution solution)
    {
        var (left, edge) = (spectrum.ToList(), 0.0);
        var expected = Math.Min(query.Count, spectrum.Count(query.Contains));
        if (solution.Eigenpairs.Count != expected)
            return $"{solution.Eigenpairs.Count} eigenvalues, not {expected}";
        foreach (var pair in solution.Eigenpairs.OrderBy(pair => pair.ErrorBound))
        {
            var planted = left.MinBy(lambda => (lambda - pair.Lambda).Magnitude);
            var allowed = Math.Min(pair.ErrorBound + (Reference * planted.Magnitude), Defective * (planted == 0 ? 1 : planted.Magnitude));
            if (!((planted - pair.Lambda).Magnitude <= allowed))
                return $"{pair} is not {planted}";
            left.Remove(planted);
            edge = Math.Max(edge, query.Distance(planted) - (2 * allowed));
        }

        return left.Where(lambda => query.Distance(lambda) < edge * (1 - Reference))
            .Select(lambda => $"{lambda} is missing").FirstOrDefault();
    }
}
