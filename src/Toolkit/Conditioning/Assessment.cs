using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Solvers;

namespace Twopar.Conditioning;

/// <summary>
/// How good an estimate with all its vectors is. With θ1 = Σ |f_j| ‖A_j‖, and θ2 likewise for a second equation:
/// η = max(‖A x‖/θ1, ‖B y‖/θ2), κ = (θ1 |wᴴB3y| + θ2 |vᴴA3x|) / |det C0|, and the error in λ is at most κ (η + c u).
/// </summary>
internal sealed record Assessment
{
    /// <summary>The backward error that a converged pair has at most.</summary>
    public const double Tolerance = 1e-14;

    /// <summary>The backward error past which more work gains nothing.</summary>
    public const double Goal = 2e-15;

    /// <summary>c·u, for the rounding of the entries and of the residual itself.</summary>
    public const double Rounding = 8 * Scalar.Roundoff;

    private Assessment(Form form, LocalModel model)
    {
        var (lambda, mu) = ((Estimate = model.Estimate).Lambda, Estimate.Mu);
        var weights = form.Large.At(lambda, mu);
        var theta = form.Large.Magnitude(weights);
        Sheets = form.SheetsOf(lambda, mu);
        BackwardError = Ratio(model.First.Residual(weights), theta);
        var smallTheta = 0.0;
        if (form.Small is { } small)
        {
            var smallWeights = small.At(lambda, mu);
            smallTheta = small.Magnitude(smallWeights);
            BackwardError = Math.Max(BackwardError, Ratio(model.Second!.Residual(smallWeights), smallTheta));
        }

        Condition = model.Condition(theta, smallTheta);
        IsDefective = double.IsInfinity(Condition);

        // Next to a pole or a branch point, the last bit of λ alone can cost more than the tolerance.
        var heading = model.Heading;
        var lastBit = BackwardError > Tolerance && form.Small is null && heading.Lambda != 0
            ? 4 * Scalar.Roundoff * lambda.Magnitude * model.First.Residual(heading.Direction) / heading.Lambda.Magnitude / theta
            : 0;
        IsConverged = double.IsFinite(BackwardError) && BackwardError <= Tolerance + (lastBit > Goal ? lastBit : 0);
    }

    /// <summary>The estimate. For an equation in λ alone, each μ_t is its term's value at λ.</summary>
    public Estimate Estimate { get; private init; }

    public int[] Sheets { get; }

    public double BackwardError { get; init; }

    public double Condition { get; }

    /// <summary>A bound that is known otherwise, and stands in for the one from κ.</summary>
    public double? KnownBound { get; init; }

    /// <summary>κ (η + c u), and the last bits of λ itself.</summary>
    public double ErrorBound => KnownBound ?? (Condition * (BackwardError + Rounding)) + (2 * Scalar.Roundoff * Estimate.Lambda.Magnitude);

    public bool IsConverged { get; init; }

    /// <summary>Whether the first-order bound fails. <see cref="Verdict"/> finds that out; until then only det C0 = 0 shows.</summary>
    public bool IsDefective { get; init; }

    public bool IsPrincipal => Array.TrueForAll(Sheets, sheet => sheet == 0);

    public static Assessment Of(Form form, Estimate estimate) => Of(form, new LocalModel(form, estimate));

    public static Assessment Of(Form form, LocalModel model)
    {
        var lambda = model.Estimate.Lambda;
        return new(form, form.Terms.Length == 0 ? model : model.At(lambda, form.ValuesNear(lambda, model.Estimate.Mu)));
    }

    /// <summary>
    /// Rows in very different units inflate κ but not the error, since rounding is relative to each entry.
    /// This takes the bound of the balanced problem's pair instead, where that is more than a hundred times smaller.
    /// </summary>
    public Assessment BoundedBy(Assessment balanced) =>
        balanced.ErrorBound + (balanced.Estimate.Lambda - Estimate.Lambda).Magnitude is var bound && IsInflatedBeside(bound)
            ? this with { KnownBound = bound }
            : this;

    /// <summary>This pair of the problem as given, with the verdict and the bound that it got in the balanced problem.</summary>
    public Assessment JudgedAs(Assessment balanced) => BoundedBy(balanced) with { IsDefective = balanced.IsDefective };

    /// <summary>Whether another bound is so much smaller that it is reported in place of this one.</summary>
    public bool IsInflatedBeside(double bound) => 100 * bound < ErrorBound;

    /// <summary>The same for the mirror image in a real problem.</summary>
    public Assessment Conjugate() => this with { Estimate = Estimate.Conjugate() };

    /// <summary>The same for the problem with its equations exchanged.</summary>
    public Assessment Swapped() => this with { Estimate = Estimate.Swapped() };

    /// <summary>The backward error of the left vectors.</summary>
    public double LeftError(Form form) => Math.Max(
        form.Large.BackwardError(form.Large.At(Estimate.Lambda, Estimate.Mu), Estimate.V!, Op.Adjoint),
        form.Small?.BackwardError(form.Small.At(Estimate.Lambda, Estimate.Mu), Estimate.W!, Op.Adjoint) ?? 0);

    /// <summary>A backward error. It is zero for an exact pair, even if θ is.</summary>
    public static double Ratio(double residual, double theta) =>
        residual == 0 ? 0 : double.IsFinite(theta) && !double.IsNaN(residual) ? residual / theta : double.PositiveInfinity;
}
