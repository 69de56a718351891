using OxyPlot;
using Twopar.LinearAlgebra;
using StartVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Twopar.Cli;

/// <summary>The simulations on the paper's random example.</summary>
internal sealed class RandomStudy(Study study, TwoParameterProblem problem)
{
    /// <summary>The eigenvalues that the paper seeks on each branch.</summary>
    private const int Wanted = 10;

    /// <summary>The largest error in an entry of the Newton types' start vector.</summary>
    private const double StartError = 0.05;

    public void Run()
    {
        study.Example = "random";
        var branches = BranchSamples.Of(problem, center: 0, reach: 20, count: 4, study.Cancellation);
        study.Draw("random-branches", BranchPlot.Functions(branches, poles: []));

        var found = InfiniteArnoldi().Select(solution => solution.Eigenpairs).FirstOrDefault(pairs => pairs.Count > 1)
            ?? throw new TwoparException(
                $"At n = {problem.Size}, infinite Arnoldi finds too few eigenvalues to start from. Choose a larger --random-n.");
        SingleVectorMethods(found);
    }

    private static Chart Solutions(Solution[] solutions, string variable, Func<Eigenpair, Complex> of)
    {
        var values = Array.ConvertAll(solutions, solution => solution.Eigenpairs.Select(of));
        var chart = Window.Around(values.SelectMany(onBranch => onBranch)).Plane($"Solutions {variable}", variable);
        MarkerType[] markers = [MarkerType.Circle, MarkerType.Cross, MarkerType.Triangle];
        foreach (var (i, onBranch) in values.Index())
            chart.Points($"on {BranchPlot.Name(i)}", onBranch, Chart.Colour(i), markers[i]);
        return chart;
    }

    /// <summary>The solutions on the first three branches. As in the paper, the convergence is shown for two.</summary>
    private Solution[] InfiniteArnoldi()
    {
        ArnoldiRun[] runs = [.. Enumerable.Range(1, 2).Select(branch => ArnoldiRun.Of(study, problem, shift: 0, branch, Wanted))];
        Solution[] solutions = [runs[0].Solution, runs[1].Solution, ArnoldiRun.Unobserved(study, problem, shift: 0, branch: 3, Wanted)];
        study.Draw("random-solutions", Solutions(solutions, "λ", pair => pair.Lambda), Solutions(solutions, "μ", pair => pair.Mu));
        study.Draw("random-arnoldi", runs[0].History("Infinite Arnoldi on g₁"), runs[1].History("Infinite Arnoldi on g₂"));

        var radii = problem.BranchesAt(0).Take(2).Select(branch => branch.ConvergenceRadius(study.Cancellation)).ToList();
        var counts = $"{runs[0].Found.Length} on g₁ and {runs[1].Found.Length} on g₂, of {Wanted} sought";
        study.Judge(
            "Infinite Arnoldi finds several eigenvalues of a branch from one factorization",
            Rulings.Of(runs.All(run => run.Found.Length > 1 && run.Solution.Factorizations == 1)),
            $"{counts}; the convergence radii are {radii[0]:0.00} and {radii[1]:0.00}");
        return solutions;
    }

    /// <summary>Starts off the real axis, as the paper does, by a quarter of the gap around the first eigenvalue.</summary>
    private void SingleVectorMethods(IReadOnlyList<Eigenpair> found)
    {
        var goal = found[0];
        var gap = found.Skip(1).Min(other => (other.Lambda - goal.Lambda).Magnitude);
        var lambda = goal.Lambda + (gap / 4 * new Complex(0.8, 0.6));
        var noise = new Noise(1).Matrix<double>(problem.Size, 1).Data;
        var disturbed = Start.WithUnitPeak(goal).MapIndexed((i, entry) => entry + (StartError * noise[i]));

        var newton = Race.OfNewtonTypes(study, problem, new(lambda, goal.Mu, disturbed));
        var fixedShift = Race.OfFixedShifts(study, problem, new(lambda, goal.Mu, StartVector.Build.Dense(problem.Size, 1)));
        study.Draw("random-methods", [.. newton.Charts("Newton type"), .. fixedShift.Charts("Fixed shift")]);

        JudgeSuperlinear(newton.Ours);
        newton.JudgeSteps(study);
        newton.JudgeTime(study);
        JudgeLinear(fixedShift.Ours);
        fixedShift.JudgeFactor(study);
    }

    private void JudgeSuperlinear(Runner runner) => study.Judge(
        $"{runner.Name} converges faster than linearly",
        runner.HasConverged ? Rulings.IsSuperlinear(runner.Order) : Ruling.Failed,
        $"order {runner.Order:0.00}");

    private void JudgeLinear(Runner runner)
    {
        var (early, late) = runner.Halves;
        var ratioOfRates = Math.Log(late) / Math.Log(early);
        study.Judge(
            $"{runner.Name} converges linearly",
            runner.HasConverged ? Rulings.IsBetween(ratioOfRates, 1 / 1.5, 1.5) : Ruling.Failed,
            $"factor {early:0.000} in the first half of the steps, {late:0.000} in the second");
    }
}
