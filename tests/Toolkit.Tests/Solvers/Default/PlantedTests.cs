namespace Twopar.Tests.DefaultSolving;

public class PlantedTests
{
    private const Traits Scaled = Traits.ScaledUnits | Traits.ScaledRows | Traits.ScaledColumns;

    public static TheoryData<Traits> Kinds =>
    [
        Traits.Real, Traits.Complex, Traits.Sparse, Traits.LowRank, Traits.SecondLarger,
        Traits.ScaledUnits, Traits.ScaledRows, Traits.ScaledColumns,
        Traits.Complex | Traits.LowRank, Traits.Sparse | Traits.LowRank, Traits.Complex | Traits.Sparse | Traits.SecondLarger,
        Scaled, Scaled | Traits.Complex | Traits.LowRank, Scaled | Traits.Sparse | Traits.LowRank | Traits.SecondLarger,
    ];

    /// <summary>TWOPAR_SEEDS runs the properties for longer.</summary>
    internal static IEnumerable<int> Seeds =>
        Enumerable.Range(1, int.TryParse(Environment.GetEnvironmentVariable("TWOPAR_SEEDS"), out var count) ? count : 6);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_planted_eigenvalue_is_found_within_its_bound(Traits traits) => Assert.All(Seeds, seed =>
    {
        var planted = new PlantedProblem(seed, traits, n: 30 + (seed % 20), m: 2 + (seed % 5));
        var target = planted.Lambda + (planted.Unit * (seed % 3 == 0 ? 0 : seed % 3 == 1 ? 1e-4 : new Complex(1e-4, 1e-4)));

        var solution = Expect.Converged(planted.Problem.Solve(Expect.Krylov, target, count: 4));

        Assert.Equal(4, solution.Eigenpairs.Count);
        AssertHasPlanted(planted, solution);
        foreach (var pair in solution.Eigenpairs)
        {
            Expect.Eigenvectors(planted.A, pair, pair.X, pair.V);
            Expect.Eigenvectors(planted.B, pair, pair.Y!, pair.W!);
        }
    });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Near_agrees_with_all(Traits traits) => Assert.All(Seeds, seed =>
    {
        var (n, m) = (16 + (seed % 8), 3 + (seed % 3));
        var planted = new PlantedProblem(seed, traits, n, m);
        var target = planted.Unit * new Complex(0.3, seed % 2 * 0.2);

        var all = Expect.Converged(planted.Problem.SolveAll());
        var near = Expect.Converged(planted.Problem.Solve(Expect.Krylov, target, count: 5));

        AssertHasPlanted(planted, all);
        Assert.True(traits.HasFlag(Traits.LowRank) || all.Eigenpairs.Count == n * m, $"{all.Eigenpairs.Count} of {n * m}");
        var distances = all.Eigenpairs.Select(pair => (pair.Lambda - target).Magnitude / planted.Unit).Order().Take(5);
        var found = near.Eigenpairs.Select(pair => (pair.Lambda - target).Magnitude / planted.Unit);
        Assert.Equal(distances, found, (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.All(near.Eigenpairs, pair =>
            Assert.Contains(all.Eigenpairs, p => (p.Lambda - pair.Lambda).Magnitude <= p.ErrorBound + pair.ErrorBound));
    });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_disc_holds_what_all_has_in_it(Traits traits) => Assert.All(Seeds.Take(Seeds.Count() / 3), seed =>
    {
        var planted = new PlantedProblem(seed, traits, n: 45, m: 4);
        var distances = planted.Problem.SolveAll().Eigenpairs.Select(pair => (pair.Lambda - planted.Lambda).Magnitude).Order().ToList();
        var count = Enumerable.Range(3, 8).MaxBy(k => distances[k] - distances[k - 1]);

        var disc = Expect.Converged(planted.Problem.SolveInDisc(planted.Lambda, (distances[count - 1] + distances[count]) / 2));

        Assert.Equal(count, disc.Eigenpairs.Count);
        Assert.True(disc.CountChecked);
    });

    [Fact]
    public void Rank_one_terms_leave_n_plus_m_minus_one_eigenvalues()
    {
        var planted = new PlantedProblem(1, Traits.Real, n: 12, m: 5);
        var (a, b) = (planted.A, planted.B);
        var problem = new TwoParameterProblem(
            a[0], a[1], a[2].Column(0).OuterProduct(a[2].Row(1)), b[0], b[1], b[2].Column(0).OuterProduct(b[2].Row(1)));

        Assert.Equal(16, Expect.Converged(problem.SolveAll()).Eigenpairs.Count);
    }

    [Fact]
    public void The_same_input_gives_the_same_output()
    {
        var (first, second) = (Solve(), Solve());

        Assert.Equal(first.Select(pair => (pair.Lambda, pair.ErrorBound)), second.Select(pair => (pair.Lambda, pair.ErrorBound)));

        static IReadOnlyList<Eigenpair> Solve() => new PlantedProblem(3, Traits.Real, n: 80, m: 5).Problem.Solve(near: 0.1).Eigenpairs;
    }

    private static void AssertHasPlanted(PlantedProblem planted, Solution solution)
    {
        var pair = solution.Eigenpairs.MinBy(p => (p.Lambda - planted.Lambda).Magnitude)!;
        Assert.InRange((pair.Lambda - planted.Lambda).Magnitude, 0, Math.Min(pair.ErrorBound, 1e-10 * planted.Unit));
        Assert.InRange((pair.Mu / planted.Mu - 1).Magnitude, 0, 1e-7);
        Assert.False(pair.IsDefective);
    }
}
