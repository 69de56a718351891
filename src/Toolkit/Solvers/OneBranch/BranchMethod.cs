using Twopar.LinearAlgebra;
using Twopar.Problems;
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

    internal sealed override Outcome Solve(Form form, Region region, Run run)
    {
        CheckRequest(region);
        Check(form);

        var start = StartVector(StartX, form.Large.Size, nameof(StartX));
        Iteration? iteration = null;
        try
        {
            var balance = new Balance(form, region.Target);
            iteration = new(form, balance, new Track(balance.Form, region.Target, BranchNumber, Mu, run), start, run);
            return Iterate(iteration, region.Count);
        }
        catch (NoConvergenceException failure)
        {
            return iteration?.GiveUp(failure.Message) ?? Outcome.Failed(failure.Message);
        }
        finally
        {
            iteration?.Dispose();
        }
    }

    private protected static Vec? StartVector(MathNetVector? vector, int length, string name)
    {
        var start = vector is null ? null : Nonlinearization.Checked(vector, length, name).Normalize();
        return start is { Norm: 0 } ? throw new TwoparException($"{name} is zero. Give an approximate eigenvector, or none.") : start;
    }

    /// <summary>Refuses a problem or an option that the method cannot handle.</summary>
    private protected virtual void Check(Form form)
    {
    }

    private protected abstract Outcome Iterate(Iteration iteration, int count);

    private void CheckRequest(Region region)
    {
        if (region.IsDisc || region.IsEverywhere)
        {
            throw new TwoparException($"The method {Name} follows one branch from a start, and cannot find all eigenvalues, "
                + "in a disc or anywhere. Use the default method for that.");
        }

        if (region.Count > 1 && !FindsSeveral)
        {
            throw new TwoparException($"The method {Name} finds one eigenvalue, so it cannot honour a count of {region.Count}. "
                + "Ask for 1, or use tiar, narnoldi or the default method.");
        }

        if (MaxSteps < 1)
            throw new TwoparException($"The most steps must be at least 1, not {MaxSteps}.");
    }
}
