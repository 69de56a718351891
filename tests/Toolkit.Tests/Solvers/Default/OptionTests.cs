using MathNet.Numerics.LinearAlgebra;
using Twopar.Counting;
using Twopar.Problems;
using Twopar.Refinement;
using Twopar.Solvers;

namespace Twopar.Tests.DefaultSolving;

/// <summary>What the options of a solve change, and what its result says of itself.</summary>
public class OptionTests
{
    private static readonly TwoParameterProblem Random = Gallery.Random(n: 80, m: 4);

    [Theory]
    [InlineData(CountCheck.Auto, true, "krylov count")]
    [InlineData(CountCheck.Always, true, "krylov count")]
    [InlineData(CountCheck.Never, false, "krylov")]
    public void The_result_says_whether_it_was_counted(CountCheck choice, bool isChecked, string route)
    {
        var solution = Expect.Converged(Gallery.Helmholtz(400, 20).Solve(18, options: new() { CheckCount = choice }));
        Assert.Equal((isChecked, route), (solution.CountChecked, string.Join(' ', solution.Route)));
        Assert.Equal((null, null, null), (solution.ReasonCode, solution.Missing, solution.CountRadius));
    }

    [Fact]
    public void A_count_of_all_eigenvalues_says_how_far_it_reached()
    {
        var solution = Expect.Converged(Gallery.Random(n: 4, m: 3).SolveAll());
        Assert.Equal(["dense", "count"], solution.Route);
        Assert.True(solution.CountRadius > solution.Eigenpairs[11].Lambda.Magnitude);
    }

    [Fact]
    public void A_larger_tolerance_takes_fewer_solves_and_keeps_its_bounds()
    {
        var exact = Random.Solve(0, options: new() { CheckCount = CountCheck.Never });
        var rough = Random.Solve(0, options: new() { CheckCount = CountCheck.Never, Tolerance = 1e-5 });
        Assert.True(rough.Status == SolveStatus.Converged && rough.Solves < exact.Solves, $"{rough.Solves} against {exact.Solves}");
        Assert.Equal(exact.Eigenpairs.Count, rough.Eigenpairs.Count);
        Assert.All(rough.Eigenpairs, pair => Assert.InRange(pair.BackwardError, 0, 1e-5));
        Assert.All(rough.Eigenpairs, pair => Assert.Contains(
            exact.Eigenpairs, other => (other.Lambda - pair.Lambda).Magnitude <= pair.ErrorBound + other.ErrorBound));
    }

    [Theory]
    [InlineData(1e-15)]
    [InlineData(0.01)]
    [InlineData(double.NaN)]
    public void A_tolerance_out_of_range_is_refused(double tolerance) =>
        Assert.Contains("tolerance", Assert.Throws<TwoparException>(() => Random.Solve(0, 1, new() { Tolerance = tolerance })).Message);

    [Fact]
    public void Good_start_vectors_spare_solves_and_misleading_ones_change_no_eigenvalue()
    {
        // Far below a spectrum that is evenly spaced, a search from a random vector converges slowly.
        var diagonal = Matrix<double>.Build.SparseOfDiagonalArray([.. Enumerable.Range(100, 500).Select(k => (double)k)]);
        var problem = new NonlinearProblem("A - lambda*I", new Dictionary<string, Coefficient> { ["A"] = diagonal });
        var (cold, warm, misled) = (From(), From(0, 1, 2), From(1, 7, 400));
        Assert.All([cold, warm, misled], solution => Expect.Spectrum([100, 101, 102], solution));
        Assert.True(warm.Solves < cold.Solves, $"{warm.Solves} against {cold.Solves}");

        Solution From(params int[] places) => problem.Solve(near: 60, count: 3, new()
        {
            CheckCount = CountCheck.Never,
            Start = [.. places.Select(place => CreateVector.Dense(500, i => i == place ? Complex.One : 0))],
        });
    }

    [Fact]
    public void A_start_vector_of_another_length_is_refused() => Assert.Contains(
        "Start vector number 1",
        Assert.Throws<TwoparException>(() => Random.Solve(0, 1, new() { Start = [CreateVector.Dense(3, Complex.One)] })).Message);

    [Fact]
    public void A_count_that_still_differs_is_reported_with_how_many_are_missing()
    {
        var form = Gallery.Random(n: 4, m: 3).Form;
        using var run = new Run(null, CancellationToken.None);
        var prepared = new Preparation(form, form, 0, run);
        var found = new Spectrum(prepared.Form, Query.All, run);
        var evidence = new SearchPlan().For(found).First().Propose(found);
        found.Pairs.RemoveRange(0, 2);

        var count = new Counter(found).Check(isNeeded: true);
        var solution = new Solution("auto", Query.All, Conclusion.NotConverged(found, prepared, count, evidence), run);
        Assert.Equal((SolveStatus.NotConverged, ReasonCode.CountDiffers), (solution.Status, solution.ReasonCode));
        Assert.Equal((10, 2, false), (solution.Eigenpairs.Count, solution.Missing, solution.CountChecked));
        Assert.Contains("2 more eigenvalues", solution.Reason);
    }
}
