using Twopar.Branches;
using Twopar.Problems;

namespace Twopar;

public abstract partial class Problem
{
    private Curve? curve;

    /// <summary>The finite branches μ = g_i(λ) at a point: those of the second equation, or the sheets of a nonlinear term.</summary>
    /// <exception cref="TwoparException">The problem has no branches, or is an equation with several nonlinear terms.</exception>
    public BranchSet BranchesAt(Complex lambda)
    {
        Validation.CheckFinite(lambda, "λ");
        if (Form.Pencils.Length != 1)
        {
            throw new TwoparException("Branches belong to a two-parameter problem, or to an equation with exactly one nonlinear term. "
                + $"This equation has {Form.Pencils.Length}.");
        }

        curve ??= BranchSet.Guarded(() => Curve.Of(Measured)[0], default);
        return new(Measured, curve, BranchSet.Guarded(() => curve.At(lambda), default));
    }
}
