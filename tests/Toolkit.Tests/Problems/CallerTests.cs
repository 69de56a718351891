using MathNet.Numerics.LinearAlgebra;

namespace Twopar.Tests.Problems;

/// <summary>What a caller may do with arguments and results.</summary>
public sealed class CallerTests
{
    private static readonly Summand One = new("A", Matrix<double>.Build.DenseIdentity(2), 1, 1, 1);

    [Fact]
    public void A_null_in_or_for_a_list_is_refused_by_the_name_of_its_parameter()
    {
        Assert.Throws<ArgumentException>("terms", () => new NonlinearProblem([One], [null!]));
        Assert.Throws<ArgumentException>("summands", () => new NonlinearProblem([One, null!], []));
        Assert.Throws<ArgumentException>("second", () => new TwoParameterProblem([One], [null!]));
        Assert.Throws<ArgumentNullException>("first", () => new TwoParameterProblem(null!, [One]));
        Assert.Throws<ArgumentNullException>("terms", () => new NonlinearProblem([One], null!));
        Assert.Throws<ArgumentNullException>("equation", () => new NonlinearProblem(null!, new Dictionary<string, Coefficient>()));
    }

    [Fact]
    public void Overwriting_a_returned_vector_changes_no_later_result()
    {
        var problem = Gallery.Random(n: 5, m: 3);
        var (pair, branch) = (problem.Solve(near: 0, count: 1).Eigenpairs[0], problem.BranchesAt(0)[0]);
        var report = problem.ConditioningAt(pair);
        var worst = report.WorstCase(1e-3);
        var before = Results();

        foreach (var vector in new[] { pair.X, pair.V, pair.Y!, pair.W!, branch.Y, report.X, report.V, report.Y, report.W })
            vector.Clear();
        worst.Changes[0].Left.Clear();
        worst.Changes[0].Right.Clear();

        Assert.Equal(before, Results());

        Complex[] Results() =>
        [
            .. branch.Jacobian().Enumerate(),
            problem.ConditioningAt(pair).Kappa,
            ((TwoParameterProblem)worst.ToProblem()).A1[0, 0],
            report.WorstCase(1e-3).Changes[0].Scale,
        ];
    }
}
