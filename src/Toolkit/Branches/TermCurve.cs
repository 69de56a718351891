using Twopar.Solvers;

namespace Twopar.Branches;

/// <summary>The curve of an equation's nonlinear term. Its branches are the term's sheets, which are known in closed form.</summary>
internal sealed class TermCurve(NonlinearTerm term) : Curve(term.Pencil)
{
    public override int Count => term.Sheets;

    protected override ReducedPencil Reduced => field ??= ReducedPencil.Of(Pencil, exact: true);

    public override Fan At(Complex lambda)
    {
        var (value, slope) = (term.Value(lambda), term.Derivative(lambda));
        var rotations = Enumerable.Range(0, Complex.IsFinite(value) ? term.Sheets : 0).Select(term.Rotation).ToArray();
        return Fan.Sorted(lambda, Array.ConvertAll(rotations, turn => turn * value), Array.ConvertAll(rotations, turn => turn * slope));
    }

    public override bool IsMultiple(Fan fan, int branch) =>
        term.Sheets > 1 && !(fan.Values[branch].Magnitude > 1e-14 * fan.Lambda.Magnitude * fan.Slopes[branch].Magnitude);

    public override Complex[] BranchPointCandidates() => Cuts.BranchPoints(term, Reduced);
}
