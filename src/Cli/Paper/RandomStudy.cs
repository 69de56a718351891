using OxyPlot;
using Twopar.LinearAlgebra;
using StartVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Twopar.Cli;

/// <summary>The simulations on the paper's random example.</summary>
internal static class RandomStudy
{
    /// <summary>The eigenvalues that the paper seeks on each branch.</summary>
    private const int Wanted = 10;

    public static void Run(Study study, int n)
    {
        study.Example = "random";
        var problem = Gallery.Random(n);
        study.Draw("random-branches", BranchPlot.Functions(problem, 0, reach: 20, count: 4, poles: [], study.Cancellation));

        ArnoldiRun[] runs = [.. Enumerable.Range(1, 3).Select(branch => ArnoldiRun.Of(study, problem, 0, branch, Wanted))];
        study.Draw("random-solutions", Solutions(runs, "λ", pair => pair.Lambda), Solutions(runs, "μ", pair => pair.Mu));
        study.Draw("random-arnoldi", runs[0].History("Infinite Arnoldi on g₁"), runs[1].History("Infinite Arnoldi on g₂"));
        var branches = problem.BranchesAt(0);
        study.Judge(
            "Infinite Arnoldi finds several eigenvalues of a branch from one factorization",
            runs[..2].All(run => run.Found.Length > 1 && run.Solution.Factorizations == 1),
            $"{runs[0].Found.Length} on g₁ and {runs[1].Found.Length} on g₂, of {Wanted} sought; the convergence radii are {Radius(0):g3} and {Radius(1):g3}");

        var found = runs.Select(run => run.Solution.Eigenpairs).FirstOrDefault(pairs => pairs.Count > 1)
            ?? throw new TwoparException($"At n = {n}, too few eigenvalues lie within the branches' radii of convergence to start from. Choose a larger --random-n.");
        SingleVectorMethods(study, problem, found[0], found.Skip(1).Min(other => (other.Lambda - found[0].Lambda).Magnitude));

        double Radius(int branch) => branches[branch].ConvergenceRadius(study.Cancellation);
    }

    /// <summary>Starts off the real axis, as the paper does, a quarter of the way from an eigenvalue to its nearest neighbour.</summary>
    private static void SingleVectorMethods(Study study, TwoParameterProblem problem, Eigenpair near, double gap)
    {
        var lambda = near.Lambda + (gap / 4 * new Complex(0.8, 0.6));
        var noise = new Noise(1).Matrix<double>(problem.Size, 1).Data;
        var peak = near.X[near.X.AbsoluteMaximumIndex()];
        var newton = Race.OfNewtonTypes(study, problem, lambda, near.Mu, near.X.MapIndexed((i, entry) => (entry / peak) + (0.05 * noise[i])));
        var fixedShift = Race.OfFixedShifts(study, problem, lambda, near.Mu, StartVector.Build.Dense(problem.Size, 1));
        study.Draw("random-methods", [.. newton.Charts("Newton type"), .. fixedShift.Charts("Fixed shift")]);

        var (order, (early, late)) = (newton.Ours.Order, fixedShift.Ours.Halves);
        study.Judge("Algorithm 1 converges faster than linearly", Unless(double.IsNaN(order), order > 1.5), $"order {order:0.0}");
        newton.JudgeTime(study);
        study.Judge(
            "Algorithm 2 converges linearly",
            Unless(double.IsNaN(early + late), fixedShift.Ours.HasConverged && Math.Log(late) / Math.Log(early) is > 1 / 1.5 and < 1.5),
            $"factor {early:0.000} in the first half of the steps, {late:0.000} in the second");
        fixedShift.JudgeFactor(study);

        static Ruling Unless(bool isUnmeasured, bool held) => isUnmeasured ? Ruling.Undecided : held ? Ruling.Held : Ruling.Failed;
    }

    private static Chart Solutions(ArnoldiRun[] runs, string variable, Func<Eigenpair, Complex> of)
    {
        var chart = Window.Around(runs.SelectMany(run => run.Solution.Eigenpairs).Select(of)).Plane($"Solutions {variable}", variable);
        MarkerType[] markers = [MarkerType.Circle, MarkerType.Cross, MarkerType.Triangle];
        foreach (var (i, run) in runs.Index())
            chart.Points($"on g{(char)('₁' + i)}", run.Solution.Eigenpairs.Select(of), Chart.Colour(i), markers[i]);
        return chart;
    }
}
