using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Refinement;
using Twopar.Results;

namespace Twopar.Solvers;

/// <summary>What the methods on one branch share in a call: the balanced problem, the latest factors, the start and the ending.</summary>
/// <param name="original">The problem as it was given.</param>
/// <param name="balance">The same with even rows and columns, on which the method runs.</param>
/// <param name="branch">The branch.</param>
/// <param name="start">The user's start vector.</param>
/// <param name="run">The call.</param>
internal sealed class Iteration(Form original, Balance balance, ChosenBranch branch, Vec? start, Run run) : IDisposable
{
    private const int MostStartSteps = 8;

    /// <summary>The turn of a start vector at which a further step of inverse iteration is not worth its solve.</summary>
    private const double SettledStart = 0.02;

    /// <summary>The relative error bound past which nothing is known of λ.</summary>
    private const double Undetermined = 1e-2;

    /// <summary>A step without a meaning, relative to the size of λ.</summary>
    private static readonly Complex Elsewhere = new(0.173, 0.291);

    private IFactorization? factors;
    private Complex[] factored = [];
    private (Estimate Estimate, double Error)? best;
    private bool? isSingular;

    public Balance Balance => balance;

    /// <summary>The balanced problem.</summary>
    public Form Form => balance.Form;

    /// <summary>The large equation.</summary>
    public Equation Large => Form.Large;

    public ChosenBranch Branch => branch;

    public Complex Target => branch.Start.Lambda;

    public Run Run => run;

    /// <summary>The latest factors.</summary>
    public IFactorization Factors => factors!;

    /// <summary>The distance from the target.</summary>
    public double Distance(Complex lambda) => (lambda - Target).Magnitude;

    /// <summary>Factors the large equation at (λ, μ), in place of the last factors.</summary>
    public IFactorization Factor(Complex lambda, params ReadOnlySpan<Complex> mu)
    {
        var weights = Large.At(lambda, mu);
        if (weights.AsSpan().SequenceEqual(factored))
            return Factors;
        if (!double.IsFinite(Large.Magnitude(weights)))
            throw new NoConvergenceException($"The matrices overflow at λ = {Numbers.Text(lambda)}.");
        run.Report("Factoring", 0);
        Dispose();
        factored = weights;
        return factors = run.Factor(Form, 0, weights);
    }

    /// <summary>M′(λ) x.</summary>
    public Vec Derivative(PointOnBranch at, Vec x) => Large.Apply(Large.Along(1, at.Slope), x);

    /// <summary>The backward error of an estimate in the large equation.</summary>
    public double BackwardError(Estimate estimate) => Large.BackwardError(Large.At(estimate.Lambda, estimate.Mu), estimate.X);

    /// <summary>The refinement with the latest factors, and no new ones.</summary>
    public Refiner Refiner => field ??= new(Form, run) { Nearby = _ => new(Factors, factored), KeepsFactors = true };

    /// <summary>Factors the pencil of the one μ at (λ, μ).</summary>
    public IFactorization FactorSecond(Complex lambda, Complex mu) => Form.Pencils[0].Analysis.Factor(Form.Pencils[0].At(lambda, mu));

    /// <summary>The user's start vector, or else inverse iteration x ← M(σ)⁻¹M′(σ) x from a random one, until it hardly turns.</summary>
    public Vec StartVector(int mostSteps = MostStartSteps)
    {
        if (start is not null)
            return balance.Apply(0, start);
        var x = Factors.SolveInPlace(Vec.Random(Large.Size, seed: 1)).Normalize();
        for (var step = 1; step < mostSteps; step++)
        {
            var next = Factors.SolveInPlace(Derivative(branch.Start, x)).Normalize();
            if (!(next.Norm > 0))
                break;
            if (ConvergenceMonitor.Angle(x, next) <= SettledStart)
                return next;
            x = next;
        }

        return x;
    }

    /// <summary>Adds a step to the history, and keeps the estimate if it is the best so far.</summary>
    public void Record(Estimate estimate, double error)
    {
        if (!double.IsFinite(error))
            throw new NoConvergenceException("The iteration broke down: its residual is not finite. Start from another target.");
        run.Record(error);
        run.Report("Iterating", Math.Log(error) / Math.Log(run.Tolerance));
        if (best is null || error <= best.Value.Error)
            best = (estimate, error);
    }

    /// <summary>A converged estimate with its left vectors and its verdict, from the factors at hand.</summary>
    /// <exception cref="NoConvergenceException">It is a pole, or every λ is as much an eigenvalue.</exception>
    public JudgedPair Complete(Estimate estimate)
    {
        run.Report("Finding the left vector", 0);
        var pair = Refiner.Refine(estimate with { Mu = Form.ValuesNear(estimate.Lambda, estimate.Mu) })
            ?? throw new NoConvergenceException($"The iteration converged to the pole λ = {Numbers.Text(estimate.Lambda)}, no eigenvalue.");
        var isDetermined = !pair.IsDefective && pair.ErrorBound < Undetermined * Form.Scale.At(pair.Lambda);
        return Fault(pair) is null && !isDetermined && (isSingular ??= IsSingularElsewhere())
            ? throw new NoConvergenceException(
                "M(λ) is singular for every λ on this branch, to rounding. The default method finds where its rank drops further.")
            : pair;
    }

    public bool IsInfinite(JudgedPair pair) => Infinity.HasLambda(Form, pair) || Infinity.HasMu(Form, pair);

    /// <summary>Why a completed pair is no eigenpair; null if it is one.</summary>
    public Shortfall? Fault(JudgedPair pair) => IsInfinite(pair)
        ? new(ReasonCode.IterationFailed,
            $"The iteration ran into an infinite eigenvalue, of λ or of μ, at λ = {Numbers.Text(pair.Lambda)}. "
                + "Start closer to a finite one.")
        : pair.IsConverged
            ? null
            : new(ReasonCode.RefinementFailed, $"The iteration stalled at λ = {Numbers.Text(pair.Lambda)} before both "
            + "eigenvectors were accurate, as it can at a multiple eigenvalue. Start closer to it, or use the default method.");

    /// <summary>The end of a method that has converged to one eigenvalue.</summary>
    public Outcome Finish(Estimate estimate) => Complete(estimate) is var pair && (Fault(pair) ?? BranchFault(pair)) is { } fault
        ? Conclude([], [pair], fault)
        : Conclude([pair], [], null);

    /// <summary>The end of a method whose next step is not defined. That is no failure if it stands on a multiple eigenvalue.</summary>
    public Outcome Halt(Complex lambda, string cause)
    {
        if (best is var (estimate, error) && error <= run.Tolerance && Finish(estimate) is { Shortfall: null } finished)
            return finished;
        return GiveUp($"The next step is not defined at λ = {Numbers.Text(lambda)}, where {cause}. Start from another target.");
    }

    /// <summary>The end of a method that has not converged, with its best estimate.</summary>
    public Outcome GiveUp(string reason) =>
        Conclude([], best is var (estimate, _) ? [Unconverged(estimate)] : [], new(ReasonCode.IterationFailed, reason));

    /// <summary>An estimate that did not converge, with rough left vectors.</summary>
    public JudgedPair Unconverged(Estimate estimate)
    {
        var left = factors?.Solve(estimate.X, Op.Adjoint).Normalize();
        return JudgedPair.Of(
            Form, NullVectors.At(Form, estimate.With(0, estimate.X, left?.Norm > 0 ? left : estimate.X), run, first: 1), run);
    }

    /// <summary>The outcome for the problem as it was given.</summary>
    public Outcome Conclude(IEnumerable<JudgedPair> converged, IEnumerable<JudgedPair> unconverged, Shortfall? shortfall)
    {
        var pairs = Eigenspace.OrthogonalInMass(original, [.. converged.Select(AsGiven)], run).ToLookup(pair => pair.IsConverged);
        return new([.. pairs[true]], [.. pairs[false], .. unconverged.Select(AsGiven)], shortfall
            ?? pairs[false].Select(Fault).FirstOrDefault());

        JudgedPair AsGiven(JudgedPair pair) =>
            Form == original ? pair : Restoration.Of(original, balance.Restore(pair.Estimate), pair, run);
    }

    public void Dispose()
    {
        factors?.Dispose();
        factors = null;
    }

    /// <summary>Why an eigenvalue is not the answer, if it is off a branch that was asked for. Otherwise that is a remark.</summary>
    private Shortfall? BranchFault(JudgedPair pair)
    {
        if (branch.Contains(pair.Lambda, pair.Estimate.Mu))
            return null;
        var where = $"λ = {Numbers.Text(pair.Lambda)}";
        if (branch.IsPrincipal)
        {
            return new(ReasonCode.LeftBranch,
                $"The iteration crossed a branch cut and converged to {where} on another sheet, which does not solve the equation "
                + "as written. Start from another target, or ask for all sheets.");
        }

        if (branch.IsChosen)
        {
            return new(ReasonCode.LeftBranch,
                $"The iteration left the chosen branch, and converged to {where} with μ = {Numbers.Text(pair.Estimate.Mu[0])} on another. "
                + "Start closer to an eigenvalue.");
        }

        run.Remark("The iteration left the branch that it started on, and converged on another.");
        return null;
    }

    /// <summary>Whether M has a null vector at a point that has no reason to be an eigenvalue. This takes a factorization.</summary>
    private bool IsSingularElsewhere()
    {
        var at = branch.Follow(branch.Start, Target + (Elsewhere * Math.Max(Target.Magnitude, Form.Scale.Low)));
        return Form.NullError(0, at.Lambda, at.Mu, run) <= Residuals.Rounding;
    }
}
