using OxyPlot;
using Twopar.Examples;
using Twopar.Solvers;

namespace Twopar.Cli;

/// <summary>The simulations on the paper's domain decomposition.</summary>
internal static class HelmholtzStudy
{
    /// <summary>The stretch of the real axis that the figures show, and how many eigenvalues cover it.</summary>
    private const double Center = 32, Reach = 36;
    private const int Covering = 10;

    private static readonly double[] Shifts = [12, 50];

    public static void Run(Study study, int n)
    {
        study.Example = "Helmholtz";
        var problem = Gallery.Helmholtz(n);
        var all = study.Solve(problem, DefaultMethod.Instance, Center, Covering);
        if (all.Reason is { } reason)
            throw new TwoparException($"The Helmholtz example's reference eigenvalues were not found at n = {n}. {reason}");
        var pairs = all.Eigenpairs.OrderBy(pair => pair.Lambda.Real).ToList();
        var poles = problem.BranchesAt(Center).Poles().Where(pole => (pole - Center).Magnitude < Reach).OrderBy(pole => pole.Real).ToList();
        study.Judge("g has singularities on the real axis", poles.Exists(pole => Math.Abs(pole.Imaginary) < 1e-9), $"poles at {List(poles)}");

        study.Draw("helmholtz-eigenfunctions", Wavenumber(), Eigenfunctions([Nearest(pairs, 18), Nearest(pairs, 36), Nearest(pairs, 66)]));
        var branch = BranchPlot.Functions(problem, Center, Reach, count: 1, poles, study.Cancellation)[0]
            .Points("eigenvalue (λ, μ)", pairs.Select(pair => new Complex(pair.Lambda.Real, pair.Mu.Real)), Chart.Colour(1), MarkerType.Circle);
        study.Draw("helmholtz-branch", branch, Spectrum(problem, pairs, poles));
        SingleVectorMethods(study, problem, Nearest(pairs, 18));
        InfiniteArnoldi(study, problem, [.. pairs.Select(pair => pair.Lambda)], poles);
    }

    /// <summary>Starts from λ = 18, with the eigenvector rounded to one decimal and no value for μ.</summary>
    private static void SingleVectorMethods(Study study, TwoParameterProblem problem, Eigenpair near)
    {
        var peak = near.X[near.X.AbsoluteMaximumIndex()];
        var rounded = near.X.Map(entry => (Complex)Math.Round((entry / peak).Real, 1));
        var (newton, fixedShift) = (Race.OfNewtonTypes(study, problem, 18, null, rounded), Race.OfFixedShifts(study, problem, 18, null, rounded));
        study.Draw("helmholtz-methods", [.. newton.Charts("Newton type"), .. fixedShift.Charts("Fixed shift")]);
        newton.JudgeTime(study);
        fixedShift.JudgeTime(study);
    }

    private static void InfiniteArnoldi(Study study, TwoParameterProblem problem, Complex[] eigenvalues, List<Complex> poles)
    {
        var runs = Array.ConvertAll(Shifts, shift => ArnoldiRun.Of(study, problem, shift, branch: 1, count: 4));
        study.Draw("helmholtz-arnoldi", [.. Shifts.Zip(runs, (shift, run) => run.History($"Infinite Arnoldi at the shift {Digits.Exact(shift)}"))]);
        foreach (var (shift, run) in Shifts.Zip(runs))
        {
            var missed = eigenvalues.Where(lambda => !run.Found.Any(found => (found - lambda).Magnitude < 0.01)).OrderBy(lambda => (lambda - shift).Magnitude);
            study.Judge(
                $"From {Digits.Exact(shift)}, infinite Arnoldi finds eigenvalues, but none beyond a pole",
                run.Found.Length > 0 && !run.Found.Any(lambda => poles.Exists(pole => (pole.Real - shift) * (pole.Real - lambda.Real) < 0)),
                $"found {List(run.Found)}; missed {List(missed.Take(4))}");
        }
    }

    private static Chart Wavenumber()
    {
        var points = Enumerable.Range(0, 1001).Select(k => HelmholtzExample.End * k / 1000).Select(x => (x, HelmholtzExample.Wavenumber(x)));
        return AlongTheDomain("Wavenumber", "κ", 3, 10).Line("κ(x)", points, Chart.Colour(0));
    }

    private static Chart Eigenfunctions(Eigenpair[] pairs)
    {
        var chart = AlongTheDomain("Eigenfunctions", "u", -1.1, 1.1);
        foreach (var (i, pair) in pairs.Index())
            chart.Line($"λ = {Digits.Significant(pair.Lambda, 4)}", HelmholtzExample.Eigenfunction(pair.Estimate.X, pair.Estimate.Y!, 400), Chart.Colour(i));
        return chart;
    }

    private static Chart AlongTheDomain(string title, string label, double low, double high) =>
        new Chart(title, "x", label).XRange(0, HelmholtzExample.End).YRange(low, high).Verticals("cut", [HelmholtzExample.Cut], OxyColors.Gray);

    private static Chart Spectrum(TwoParameterProblem problem, List<Eigenpair> pairs, List<Complex> poles)
    {
        var chart = new Landmarks(poles, [], null).Plane(new(Center - Reach, Center + Reach, -0.7 * Reach, 0.7 * Reach), "Spectrum")
            .Points("eigenvalue", pairs.Select(pair => pair.Lambda), Chart.Colour(0), MarkerType.Circle)
            .Points("shift", Shifts.Select(shift => (Complex)shift), OxyColors.Black, MarkerType.Plus);
        foreach (var shift in Shifts)
            chart.Circle(shift == Shifts[0] ? "radius" : null, shift, problem.BranchesAt(shift)[0].ConvergenceRadius(), OxyColors.Gray);
        return chart;
    }

    private static Eigenpair Nearest(List<Eigenpair> pairs, double lambda) => pairs.MinBy(pair => (pair.Lambda - lambda).Magnitude)!;

    private static string List(IEnumerable<Complex> values) => string.Join(", ", values.Select(value => Digits.Supported(value, 0.004)).DefaultIfEmpty("none"));
}
