using Twopar.Conditioning;
using Twopar.Counting;
using Twopar.Problems;
using Twopar.Refinement;
using Twopar.Solvers;
using Twopar.Tests.Planted;

namespace Twopar.Tests.Counting;

/// <summary>Spoils a right answer, as a faulty search would. The count must notice, and recovery must mend it.</summary>
public class CountTests
{
    private static readonly Complex Target = new(4.1, 0.2);

    private static readonly double[] Entries = [1, 2, 3, 4, 5, 6, 7, 8];

    private static readonly Dictionary<string, Query> Queries = new()
    {
        ["nearest"] = Query.Nearest(Target, 4),
        ["disc"] = Query.Disc(Target, 2.7),
        ["all"] = Query.All,
    };

    /// <summary>Each problem hides the diagonal matrix of the entries d, and has these eigenvalues for each of them.</summary>
    private static readonly Dictionary<string, (string Equation, Func<double, Complex[]> Roots)> Equations = new()
    {
        ["pencil"] = ("A - lambda*B", d => [d]),
        ["quadratic"] = ("A + (lambda^2 - 8*lambda + 16)*B", d => [new(4, Math.Sqrt(d)), new(4, -Math.Sqrt(d))]),
        ["rational"] = ("A - 6/(lambda - 3)*B", d => [3 + (6 / d)]),
        ["root"] = ("A - 2*sqrt(lambda)*B", d => [d * d / 4]),
    };

    public static TheoryData<string, string> Cases
    {
        get
        {
            TheoryData<string, string> cases = [];
            foreach (var kind in Equations.Keys.Append("two parameters"))
                foreach (var query in Queries.Keys)
                    cases.Add(kind, query);
            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_withheld_eigenvalue_is_missed_and_found(string kind, string query) =>
        Check(kind, query, missing: 1, (pairs, pair) => pairs.Remove(pair));

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_doubled_eigenvalue_is_noticed_and_made_single(string kind, string query) =>
        Check(kind, query, missing: -1, (pairs, pair) => pairs.Add(pair with { }));

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_false_eigenvalue_is_noticed_and_removed(string kind, string query) =>
        Check(kind, query, missing: -1, (pairs, pair) => pairs.Add(Moved(pair, new(0.07, 0.05))));

    private static JudgedPair Moved(JudgedPair pair, Complex by) =>
        pair with { Estimate = pair.Estimate with { Lambda = pair.Lambda + by } };

    private static void Check(string kind, string name, int missing, Action<List<JudgedPair>, JudgedPair> spoil)
    {
        var (known, query) = (Plant(kind), Queries[name]);
        using var run = new Run(new() { CheckCount = CountCheck.Always }, CancellationToken.None);
        var found = new Spectrum(known.Problem.Form, query, run);
        new SearchPlan().For(found).First().Propose(found);
        Assert.Equal(0, Assert.IsType<Count.Taken>(new Counter(found).Check(isNeeded: true)).Missing);

        spoil(found.Pairs, found.Answer[1]);
        var counter = new Counter(found);
        var count = Assert.IsType<Count.Taken>(counter.Check(isNeeded: true));
        Assert.Equal(missing, count.Missing);

        Assert.Equal(0, Assert.IsType<Count.Taken>(Recovery.Run(found, counter, count)).Missing);
        var expected = known.Spectrum.Where(lambda => query.Contains(lambda)).OrderBy(query.Distance).Take(query.Count).ToList();
        Assert.Equal(expected.Count, found.Answer.Count);
        Assert.All(expected, lambda => Assert.Single(found.Answer, pair => (pair.Lambda - lambda).Magnitude < 1e-11));
        Assert.DoesNotContain(found.Answer, pair => pair.IsDefective);
    }

    private static KnownProblem Plant(string kind)
    {
        var planting = new Planting(seed: 1);
        var a = planting.Hidden(Planting.Diagonal(Entries.Select(d => (Complex)d)), Planting.Diagonal(Entries.Select(_ => Complex.One)));
        if (Equations.TryGetValue(kind, out var equation))
            return new(Planting.Equation(equation.Equation, a), [.. Entries.SelectMany(equation.Roots)]);

        // d − λ + μ = 0 and e − λ − μ = 0 meet at λ = (d + e) / 2.
        Complex[] others = [2.25, new(5, 1)];
        var b = planting.Hidden(Planting.Diagonal(others), Planting.Diagonal([1, 1]));
        return new(
            new TwoParameterProblem(a[0], -a[1], a[1], b[0], -b[1], -b[1]),
            [.. Entries.SelectMany(d => others.Select(e => (d + e) / 2))]);
    }
}
