using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Conditioning;

/// <summary>
/// At a defective eigenvalue det C0 is only as large as the error, and κ η understates that error. It then grows severalfold
/// within a few times the uncertainty, while at a simple or semisimple eigenvalue it hardly changes.
/// </summary>
internal static class Defectiveness
{
    /// <summary>
    /// Below this cosine between T′x and v the eigenvalue may be defective, and new vectors are tried at the second point.
    /// </summary>
    private const double SuspectCosine = 1e-4;

    /// <summary>How many times the uncertainty away the second point lies.</summary>
    private const double Probe = 16;

    /// <summary>A turn by an angle without a meaning, so that the changes of several equations do not cancel.</summary>
    private static readonly Complex Turn = new(0.6, 0.8);

    /// <summary>
    /// Whether the first-order bound of a converged pair fails. Unless its vectors are oblique, only the errors that do occur count:
    /// the bound of a fine mesh may reach a neighbour that the stored matrices keep well apart.
    /// </summary>
    public static bool Of(Residuals residuals, JudgedPair pair, Run run)
    {
        var model = residuals.Model;
        var isSuspect = IsSuspect(model);
        var probe = model.Moved(i =>
            Complex.Pow(Turn, i) * (isSuspect ? Probe * pair.Uncertainties[i] : (Probe * model.Values[i].Magnitude) + residuals.Noise(i)));
        if (isSuspect && probe != model && probe.Weights.All(weights => Array.TrueForAll(weights, Complex.IsFinite)))
            probe = new LocalModel(model.Form, NullVectors.At(model.Form, probe.Estimate, run));
        return pair.IsDefective || !(probe.Determinant.Magnitude <= 2 * model.Determinant.Magnitude);
    }

    /// <summary>Whether det C0 is small only because its terms cancel.</summary>
    public static bool IsSuspect(LocalModel model) => model.Form.Equations.Index().Any(item =>
    {
        var ((i, equation), least) = (item, model.Determinant.Magnitude / SuspectCosine);
        var direction = model.Direction(i);
        return least <= equation.Magnitude(direction)
            && (least <= model.Projected[i].Reach(direction)
                || least <= equation.Apply(direction, model.Estimate.Left(i)!, Op.Adjoint).Norm);
    });
}
