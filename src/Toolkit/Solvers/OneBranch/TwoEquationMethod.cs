using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Solvers;
using MathNetVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Twopar;

/// <summary>One of Plestenjak's methods, which treat both equations alike. The branch only gives their start.</summary>
public abstract class TwoEquationMethod : BranchMethod
{
    /// <summary>The most that the size of μ counts for, in gaps to the next branch.</summary>
    private const double MostGaps = 4;

    private protected TwoEquationMethod()
    {
    }

    /// <summary>An approximation to the eigenvector y; by default the branch's own at the target.</summary>
    public MathNetVector? StartY { get; init; }

    private protected override void Check(Form form)
    {
        if (form.WithoutPencil is { } term)
            throw new TwoparException($"The method {Name} needs a pencil, and {term.Text} has none. Use newton, resinv, tiar or narnoldi.");
        if (form.Pencils.Length != 1)
        {
            throw new TwoparException($"The method {Name} needs a two-parameter problem, or an equation with exactly one nonlinear term. "
                + $"This one has {form.Pencils.Length}; use newton, resinv, tiar or narnoldi.");
        }

        _ = StartVector(StartY, form.Pencils[0].Size, nameof(StartY));
    }

    /// <summary>A μ beside the branch at the target, by a share of its size. On the branch itself B is singular.</summary>
    private protected static Complex OffBranch(Iteration iteration, double share)
    {
        var at = iteration.Branch.Start;
        var (all, places) = at.FollowedBranches[0];
        var size = iteration.Branch.Curves[0].MuScaleAt(at.Lambda, at.Mu[0], at.Slope[0]);
        return at.Mu[0] + (share * Math.Min(size > 0 ? size : 1, MostGaps * all.Gap(places[0])));
    }

    /// <summary>Solves two equations, each given as two multiples and a right-hand side; null if they are singular.</summary>
    private protected static (Complex, Complex)? Solve(ReadOnlySpan<Complex> first, ReadOnlySpan<Complex> second)
    {
        var sides = new Dense<Complex>([first[2], second[2]], 2, 1);
        return SmallSystems.TrySolve(new([first[0], second[0], first[1], second[1]], 2, 2), sides) ? (sides[0, 0], sides[1, 0]) : null;
    }

    /// <summary>The start for y.</summary>
    private protected Vec StartVectorY(Iteration iteration)
    {
        var (at, curve) = (iteration.Branch.Start, iteration.Branch.Curves[0]);
        var given = StartVector(StartY, curve.Pencil.Size, nameof(StartY));
        return given is not null ? iteration.Balance.Apply(1, given) : curve.Eigenvector(at.Lambda, at.Mu[0]);
    }
}
