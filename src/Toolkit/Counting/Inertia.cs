using Twopar.Refinement;

namespace Twopar.Counting;

/// <summary>
/// Sylvester's law of inertia. A real symmetric pencil of which some member is definite has only real eigenvalues, and T(λ) gains or
/// loses a negative eigenvalue at each. So two or three real factorizations count what a contour would need dozens of complex ones for.
/// </summary>
internal static class Inertia
{
    /// <summary>The factorizations at the two ends. A third one is needed only if neither is definite.</summary>
    private const int Ends = 2;

    /// <summary>Whether the inertia can be had by a deadline, and shows just the known eigenvalues round the wanted ones.</summary>
    public static bool Confirms(Spectrum found, double deadline)
    {
        var (form, run, equation) = (found.Form, found.Run, found.Form.Large);
        if (!form.HasOneEquation || form.Terms.Length > 0 || !equation.IsReal
            || !equation.Analysis.Plan.IsSymmetric || run.Cost + (Ends * equation.Analysis.FactorCost(real: true)) > deadline
            || Boundary.IsEverything(found))
        {
            return false;
        }

        var circle = Boundary.Around(found, isTight: true);
        while (found.RefineWaiting(estimate => circle.Encloses(estimate.Lambda)))
            circle = Boundary.Around(found, isTight: true);
        var half = Math.Sqrt((circle.Radius - circle.Center.Imaginary) * (circle.Radius + circle.Center.Imaginary));
        if (!(half > 0))
            return false;
        run.Report("Counting", 0);
        return Negatives(equation.At(circle.Center.Real - half)) is { } left
            && Negatives(equation.At(circle.Center.Real + half)) is { } right
            && Math.Abs(right - left) == found.Pairs.Count(pair => circle.Encloses(pair.Lambda))
            && (IsDefinite(left) || IsDefinite(right) || IsDefinite(Negatives(equation.PartWeights(1))));

        bool IsDefinite(int? negatives) => negatives == 0 || negatives == equation.Size;

        int? Negatives(Complex[] weights)
        {
            using var factors = run.Factor(form, 0, weights);
            return factors.IsSingular ? null : factors.NegativeEigenvalues;
        }
    }
}
