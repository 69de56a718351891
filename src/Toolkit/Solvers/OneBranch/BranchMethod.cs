using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Results;
using Twopar.Solvers;
using MathNetVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Twopar;

/// <summary>
/// A method that starts on one branch μ = g(λ) at the target. If none is chosen, that is the branch of least |μ| for a
/// two-parameter problem, and the principal sheet for an equation.
/// </summary>
public abstract class BranchMethod : Method
{
    private protected BranchMethod()
    {
    }

    /// <summary>Chooses the branch that is the I-th by modulus at the target, counted from 1 as in the paper.</summary>
    public int? BranchNumber { get; init; }

    /// <summary>Chooses the branch whose value at the target is nearest to this.</summary>
    public Complex? Mu { get; init; }

    /// <summary>An approximation to the eigenvector x. Without one, inverse iteration at the target gives the start.</summary>
    public MathNetVector? StartX { get; init; }

    /// <summary>The most steps to take; by default a number that suits the method.</summary>
    public int? MaxSteps { get; init; }

    /// <summary>Whether the method finds several eigenvalues in one run.</summary>
    private protected virtual bool FindsSeveral => false;

    internal sealed override Outcome Solve(Problem problem, Query query, Run run)
    {
        var form = problem.Measured;
        CheckRequest(query, run);
        Check(form);

        var start = StartVector(StartX, form.Large.Size, nameof(StartX)) ?? run.StartVectors(form.Large.Size).FirstOrDefault();
        run.Route.Add(Name);
        Iteration? iteration = null;
        try
        {
            var balance = new Balance(form, query.Target);
            iteration = new(form, balance, new ChosenBranch(balance.Form, query.Target, BranchNumber, Mu, run), start, run);
            return Iterate(iteration, query.Count) with { CountChecked = FindsSeveral ? false : null };
        }
        catch (NoConvergenceException failure)
        {
            return iteration?.GiveUp(failure.Message) ?? new([], [], new(ReasonCode.IterationFailed, failure.Message));
        }
        finally
        {
            iteration?.Dispose();
        }
    }

    private protected static Vec? StartVector(MathNetVector? vector, int length, string name) =>
        vector is null ? null : Validation.Start(vector, length, name);

    /// <summary>Refuses a problem or an option that the method cannot handle.</summary>
    private protected virtual void Check(Form form)
    {
    }

    private protected abstract Outcome Iterate(Iteration iteration, int count);

    private void CheckRequest(Query query, Run run)
    {
        if (!query.IsRound || query.IsDisc || query.IsEverywhere)
        {
            throw new TwoparException($"The method {Name} follows one branch from a start, and cannot find all eigenvalues, "
                + "in a disc, another region or anywhere. Use the default method for that.");
        }

        if (query.Count > 1 && !FindsSeveral)
        {
            throw new TwoparException($"The method {Name} finds one eigenvalue, so it cannot honour a count of {query.Count}. "
                + "Ask for 1, or use tiar, narnoldi or the default method.");
        }

        if (run.Options.CheckCount == CountCheck.Always)
            throw new TwoparException(
                $"The method {Name} follows one branch, and its eigenvalues are not counted. Use the default method for that.");
        if (MaxSteps < 1)
            throw new TwoparException($"The most steps must be at least 1, not {MaxSteps}.");
    }
}
