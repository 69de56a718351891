using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Solvers;
using MathNetVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Twopar;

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

    /// <summary>A μ beside the branch at the target, by a share of its size. On the branch itself B is singular.</summary>
    private protected static Complex OffBranch(Iteration iteration, double share)
    {
        var (at, pencil) = (iteration.Track.Start, iteration.Form.Pencils[0]);
        var size = at.Mu[0].Magnitude + (at.Slope[0] * at.Lambda).Magnitude + (1e-2 * pencil.Magnitude(pencil.At(at.Lambda, 0)) / pencil.Matrices[2].Norm);
        return at.Mu[0] + (share * Math.Min(size > 0 ? size : 1, 4 * at.Strands[0].Fan.Gap(at.Strands[0].Places[0])));
    }

    /// <summary>The start for y.</summary>
    private protected Vec StartVectorY(Iteration iteration)
    {
        var (at, curve) = (iteration.Track.Start, iteration.Track.Curves[0]);
        return iteration.Balance.ApplyToY(StartVector(StartY, curve.Pencil.Size, nameof(StartY))) ?? curve.Eigenvector(at.Lambda, at.Mu[0]);
    }
}
