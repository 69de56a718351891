using System.Globalization;
using Twopar.Conditioning;
using MathNetVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Twopar;

/// <summary>Whether first-order theory holds at a point.</summary>
public enum ConditioningStatus
{
    /// <summary>It holds, and an eigenvalue lies within <see cref="ConditioningReport.ErrorBound"/>.</summary>
    Bounded,

    /// <summary>The eigenvalue is defective, or too close to defective for a first-order bound.</summary>
    Defective,

    /// <summary>The point, or a given vector, is too far from an eigenpair for a first-order bound to mean anything.</summary>
    TooFar,
}

/// <summary>How sensitive an eigenvalue is, and how accurate. No number in it is NaN; what has no bound is infinite.</summary>
public class ConditioningReport
{
    internal ConditioningReport(Sensitivity sensitivity, double[] residuals, ConditioningStatus status, double bound) =>
        (Sensitivity, BackwardError, Status, ErrorBound) = (sensitivity, sensitivity.BackwardError(residuals), status, bound);

    /// <summary>λ, as it was given.</summary>
    public Complex Lambda => Sensitivity.Estimate.Lambda;

    /// <summary>
    /// κ: changes ‖ΔA_j‖ ≤ ε α_j of all matrices move λ by at most κ ε, to first order. It is infinite at a defective eigenvalue.
    /// At a point that is <see cref="ConditioningStatus.TooFar"/> it is the formula's value there, and belongs to no eigenvalue.
    /// </summary>
    public double Kappa => UnlessDefective(Sensitivity.Kappa());

    /// <summary>η: the least ε for which such changes make the eigenvalue exact, with the vectors that were given.</summary>
    public double BackwardError { get; }

    /// <summary>
    /// A bound on the distance from λ to an eigenvalue, rounding included: κ (η + 8u) + 2u |λ| in relative weights, whichever were chosen,
    /// and more if Newton's method finds the eigenvalue farther away. As in the solvers, a badly scaled problem gets the bound for
    /// changes relative to each entry. It is infinite unless the status is <see cref="ConditioningStatus.Bounded"/>.
    /// </summary>
    public double ErrorBound { get; }

    /// <summary>Whether there is a first-order bound, and if not, why.</summary>
    public ConditioningStatus Status { get; }

    /// <summary>Whether λ is defective, or too close to defective for a first-order bound to hold.</summary>
    public bool IsDefective => Status == ConditioningStatus.Defective;

    /// <summary>The status as a sentence for people; null if there is a bound.</summary>
    public string? Remark => Status switch
    {
        ConditioningStatus.Defective =>
            "The eigenvalue is defective, or nearly so, and has no first-order bound. Expect at most half of its digits to be right.",
        ConditioningStatus.TooFar =>
            "The point, or a vector given with it, is too far from an eigenpair for a first-order bound. Solve near it first.",
        _ => null,
    };

    /// <summary>Each matrix's name and the weight that it was given.</summary>
    public IReadOnlyList<(string Matrix, double Weight)> Weights => Sensitivity.NamedWeights;

    /// <summary>The unit right vector of the first equation.</summary>
    public MathNetVector X => field ??= Sensitivity.Estimate.X.ToMathNet();

    /// <summary>The unit left vector of the first equation.</summary>
    public MathNetVector V => field ??= Sensitivity.Estimate.Left(0)!.ToMathNet();

    private protected Sensitivity Sensitivity { get; }

    /// <summary>The changes of size ‖ΔA_j‖ = ε α_j that move λ the most: to λ + κ ε, to first order.</summary>
    /// <param name="epsilon">ε.</param>
    /// <exception cref="TwoparException">ε is negative or not finite.</exception>
    public Perturbation WorstCase(double epsilon) => Sensitivity.WorstCase(epsilon);

    /// <summary>The same for another parameter than λ. It moves by its <see cref="ParameterValue.Condition"/> times ε.</summary>
    /// <param name="epsilon">ε.</param>
    /// <param name="parameter">The parameter's name.</param>
    /// <exception cref="TwoparException">ε is negative or not finite, or the problem has no such parameter.</exception>
    public Perturbation WorstCase(double epsilon, string parameter) =>
        Sensitivity.WorstCase(epsilon, Sensitivity.Model.Form.Coordinates.IndexOf(parameter));

    /// <inheritdoc/>
    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture,
        $"κ = {Kappa:0.00e0}, backward error {BackwardError:0.0e0}, error bound {ErrorBound:0.0e0}. {Remark}").TrimEnd();

    private protected double UnlessDefective(double value) => IsDefective ? double.PositiveInfinity : value;
}
