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
        if (region.Count == int.MaxValue)
            throw new TwoparException($"The method {Name} follows one branch from a start, and cannot find all eigenvalues, in a disc or anywhere. Use the default method for that.");
        if (region.Count > 1 && !FindsSeveral)
            throw new TwoparException($"The method {Name} finds one eigenvalue, so it cannot honour a count of {region.Count}. Ask for 1, or use tiar, narnoldi or the default method.");
        if (MaxSteps < 1)
            throw new TwoparException($"The most steps must be at least 1, not {MaxSteps}.");
        Check(form);

        var start = StartVector(StartX, form.Large.Size, nameof(StartX));
        Iteration? iteration = null;
        try
        {
            var balance = new Balance(form);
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

    private protected static Vec? StartVector(MathNetVector? vector, int length, string name) =>
        vector is null ? null
        : Nonlinearization.Checked(vector, length, name).Normalize() is { Norm: > 0 } start ? start
        : throw new TwoparException($"{name} is zero. Give an approximate eigenvector, or none.");

    /// <summary>Refuses a problem or an option that the method cannot handle.</summary>
    private protected virtual void Check(Form form)
    {
    }

    private protected abstract Outcome Iterate(Iteration iteration, int count);
}

/// <summary>One of Plestenjak's methods, which eliminate nothing and treat both equations alike. The branch only gives their start.</summary>
public abstract class TwoEquationMethod : BranchMethod
{
    private protected TwoEquationMethod()
    {
    }

    /// <summary>An approximation to the eigenvector y; by default the branch's own at the target.</summary>
    public MathNetVector? StartY { get; init; }

    private protected override void Check(Form form)
    {
        if (form.Pencils.Length != 1)
            throw new TwoparException($"The method {Name} needs a two-parameter problem, or an equation with exactly one nonlinear term. This one has {form.Pencils.Length}; use newton, resinv, tiar or narnoldi.");
        _ = StartVector(StartY, form.Pencils[0].Size, nameof(StartY));
    }

    /// <summary>The start (σ, τ) with x and y, and A(σ, τ) factored. τ lies just off the branch, on which B is singular.</summary>
    private protected (Complex Lambda, Complex Mu, Vec X, Vec Y) Begin(Iteration iteration)
    {
        var (at, curve) = (iteration.Track.Start, iteration.Track.Curves[0]);
        var size = at.Mu[0].Magnitude + (at.Slope[0].Magnitude * curve.ScaleAt(at.Lambda));
        var mu = at.Mu[0] + Math.Min(1e-6 * (size > 0 ? size : 1), 1e-3 * at.Strands[0].Fan.Gap(at.Strands[0].Places[0]));
        iteration.Factor(at.Lambda, mu);
        var y = iteration.Balance.ApplyToY(StartVector(StartY, curve.Pencil.Size, nameof(StartY))) ?? curve.Eigenvector(at.Lambda, at.Mu[0]);
        return (at.Lambda, mu, iteration.StartVector(), y);
    }
}
