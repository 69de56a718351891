using OxyPlot;
using Twopar.Examples;
using Twopar.Solvers;

namespace Twopar.Cli;

/// <summary>The simulations on the paper's domain decomposition.</summary>
internal sealed class HelmholtzStudy(Study study, TwoParameterProblem problem)
{
    /// <summary>The stretch of the real axis that the figures show.</summary>
    private const double Center = 32, Reach = 36;

    /// <summary>The eigenvalues in that stretch.</summary>
    private const int Covering = 10;

    /// <summary>Where the paper starts its single-vector methods.</summary>
    private const double Target = 18;

    /// <summary>Far less than the gaps between the eigenvalues, and more than their errors.</summary>
    private const double Resolution = 0.01;

    private static readonly double[] Shifts = [12, 50];

    public void Run()
    {
        study.Example = "Helmholtz";
        var pairs = Reference();
        Complex[] poles = [.. problem.BranchesAt(Center).Poles().Where(pole => (pole - Center).Magnitude < Reach).OrderBy(z => z.Real)];
        var hasRealPole = poles.Any(pole => Math.Abs(pole.Imaginary) < 1e-9);
        study.Judge("g has singularities on the real axis", Rulings.Of(hasRealPole), $"poles at {List(poles)}");

        study.Draw("helmholtz-eigenfunctions", Wavenumber(), Eigenfunctions(Nearest(Target), Nearest(36), Nearest(63)));
        study.Draw("helmholtz-branch", Branch(pairs, poles), Spectrum(pairs, poles));
        SingleVectorMethods(Nearest(Target));
        InfiniteArnoldi([.. pairs.Select(pair => pair.Lambda)], poles);

        Eigenpair Nearest(double lambda) => pairs.MinBy(pair => (pair.Lambda - lambda).Magnitude)!;
    }

    private static Chart Wavenumber()
    {
        const int Samples = 1000;
        var positions = Enumerable.Range(0, Samples + 1).Select(k => HelmholtzExample.End * k / Samples);
        var points = positions.Select(x => (x, HelmholtzExample.Wavenumber(x)));
        return AlongTheDomain("Wavenumber", "κ", 3, 10).Line("κ(x)", points, Chart.Colour(0));
    }

    private static Chart Eigenfunctions(params Eigenpair[] pairs)
    {
        var chart = AlongTheDomain("Eigenfunctions", "u", -1.1, 1.1);
        foreach (var (i, pair) in pairs.Index())
            chart.Line($"λ = {Digits.Significant(pair.Lambda, 4)}", HelmholtzExample.Eigenfunction(pair, samples: 400), Chart.Colour(i));
        return chart;
    }

    private static Chart AlongTheDomain(string title, string label, double low, double high) => new Chart(title, "x", label)
        .XRange(0, HelmholtzExample.End)
        .YRange(low, high)
        .Verticals("cut", [HelmholtzExample.Cut], OxyColors.Gray);

    /// <summary>Values to two decimals.</summary>
    private static string List(IEnumerable<Complex> values) =>
        string.Join(", ", values.Select(value => Digits.Supported(value, 0.4 * Resolution)).DefaultIfEmpty("none"));

    /// <summary>The eigenvalues by the default solver, which poles do not stop.</summary>
    private IReadOnlyList<Eigenpair> Reference()
    {
        var solution = study.Solve(problem, DefaultSolver.Instance, Center, Covering);
        return solution.Reason is { } reason
            ? throw new TwoparException($"The Helmholtz example's reference eigenvalues were not found at n = {problem.Size}. {reason}")
            : solution.Eigenpairs;
    }

    private Chart Branch(IReadOnlyList<Eigenpair> pairs, Complex[] poles)
    {
        var samples = BranchSamples.Of(problem, Center, Reach, count: 1, study.Cancellation);
        var eigenvalues = pairs.Select(pair => new Complex(pair.Lambda.Real, pair.Mu.Real));
        return BranchPlot.Functions(samples, poles)[0].Points("eigenvalue (λ, μ)", eigenvalues, Chart.Colour(1), MarkerType.Circle);
    }

    private Chart Spectrum(IReadOnlyList<Eigenpair> pairs, Complex[] poles)
    {
        var window = new Window(Center - Reach, Center + Reach, -0.76 * Reach, 0.76 * Reach);
        var chart = new Landmarks(poles, []).Plane(window, "Spectrum")
            .Points("eigenvalue", pairs.Select(pair => pair.Lambda), Chart.Colour(0), MarkerType.Circle)
            .Points("shift", Shifts.Select(shift => (Complex)shift), OxyColors.Black, MarkerType.Plus);
        foreach (var (i, shift) in Shifts.Index())
            chart.Circle(i == 0 ? "radius" : null, shift, problem.BranchesAt(shift)[0].ConvergenceRadius(), OxyColors.Gray);
        return chart;
    }

    /// <summary>Starts with the eigenvector rounded to one decimal, and with no value for μ.</summary>
    private void SingleVectorMethods(Eigenpair goal)
    {
        var start = new Start(Target, Mu: null, Start.WithUnitPeak(goal).Map(entry => (Complex)Math.Round(entry.Real, 1)));
        var newton = Race.OfNewtonTypes(study, problem, start);
        var fixedShift = Race.OfFixedShifts(study, problem, start);
        study.Draw("helmholtz-methods", [.. newton.Charts("Newton type"), .. fixedShift.Charts("Fixed shift")]);
        newton.JudgeTime(study);
        fixedShift.JudgeTime(study);
    }

    private void InfiniteArnoldi(Complex[] eigenvalues, Complex[] poles)
    {
        var charts = new List<Chart>();
        foreach (var shift in Shifts)
        {
            var run = ArnoldiRun.Of(study, problem, shift, branch: 1, count: 4);
            charts.Add(run.History($"Infinite Arnoldi at the shift {Digits.Exact(shift)}"));
            JudgeReach(shift, run.Found, eigenvalues, poles);
        }

        study.Draw("helmholtz-arnoldi", charts);
    }

    private void JudgeReach(double shift, Complex[] found, Complex[] eigenvalues, Complex[] poles)
    {
        var missed = eigenvalues.Where(lambda => !IsFound(lambda)).OrderBy(lambda => (lambda - shift).Magnitude);
        study.Judge(
            $"From {Digits.Exact(shift)}, infinite Arnoldi finds eigenvalues, but none beyond a pole",
            Rulings.Of(found.Length > 0 && !found.Any(IsBeyondPole)),
            $"found {List(found)}; the nearest missed are {List(missed.Take(4))}");

        bool IsFound(Complex lambda) => found.Any(value => (value - lambda).Magnitude < Resolution);

        bool IsBeyondPole(Complex lambda) => poles.Any(pole => (pole.Real - shift) * (pole.Real - lambda.Real) < 0);
    }
}
