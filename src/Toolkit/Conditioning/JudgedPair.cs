using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Conditioning;

/// <summary>
/// An estimate with all its vectors, and how far it can be trusted. For each coordinate, λ first, the condition number is
/// κ = Σ_i |(C0⁻¹)_ji| θ_i, and the error is at most κ (η + c u).
/// </summary>
internal sealed record JudgedPair
{
    /// <summary>The factor by which another bound must be smaller to be reported in place of κ (η + c u).</summary>
    private const double Inflated = 100;

    /// <summary>
    /// The share of λ within which refinement has surely brought two estimates of one eigenvalue, however wide the bound.
    /// </summary>
    private const double Settled = 1e-3;

    /// <summary>Whether the bounds are already other than κ (η + c u), so that any smaller ones may replace them.</summary>
    private readonly bool isEntrywise;

    public JudgedPair(Residuals residuals, double tolerance)
    {
        var model = residuals.Model;
        (Estimate, BackwardError, IsConverged) = (model.Estimate, residuals.BackwardError, residuals.AreWithin(tolerance));
        (Sheets, Coordinates) = (model.Form.SheetsOf(Lambda, Estimate.Mu), model.Form.Coordinates);
        Conditions = ForEachCoordinate(residuals.Theta);
        IsDefective = double.IsInfinity(Condition);

        // Rows in very different units inflate κ but not the error, since rounding is relative to each entry.
        var changes = Changes(residuals.Normwise);
        if (Inflated * model.Effect(residuals.EntryRounding) < model.Effect(i => changes[i])
            && Changes(residuals.Entrywise) is var entrywise && Inflated * model.Effect(i => entrywise[i]) < model.Effect(i => changes[i]))
        {
            (changes, isEntrywise) = (entrywise, true);
        }

        Uncertainties = changes;
        Bounds = [.. ForEachCoordinate(i => changes[i])
            .Zip([Lambda, .. Estimate.Mu], (bound, z) => bound + (2 * Scalar.Roundoff * z.Magnitude))];
        Noise = model.Response(residuals.Noise) + (4 * Scalar.Roundoff * Lambda.Magnitude);

        double[] Changes(Func<int, double> change) => [.. Enumerable.Range(0, model.Projected.Length).Select(change)];

        double[] ForEachCoordinate(Func<int, double> change) =>
            [.. Enumerable.Range(0, 1 + Estimate.Mu.Length).Select(coordinate => model.Response(change, coordinate))];
    }

    /// <summary>The estimate. For an equation in λ alone, each μ_t is its term's value at λ.</summary>
    public Estimate Estimate { get; init; }

    public Complex Lambda => Estimate.Lambda;

    public Coordinates Coordinates { get; init; }

    public int[] Sheets { get; init; }

    public bool IsPrincipal => Array.TrueForAll(Sheets, sheet => sheet == 0);

    public double BackwardError { get; }

    /// <summary>Whether the residuals are within the tolerance.</summary>
    public bool IsConverged { get; }

    /// <summary>Whether the first-order bound fails. Refinement finds that out; until then only det C0 = 0 shows.</summary>
    public bool IsDefective { get; init; }

    /// <summary>κ of λ, and of each μ_t.</summary>
    public double[] Conditions { get; init; }

    public double Condition => Conditions[0];

    /// <summary>The first-order bound of λ, and of each μ_t, their own last bits included.</summary>
    public double[] Bounds { get; init; }

    public double ErrorBound => Bounds[0];

    /// <summary>The change of each equation's projection that the bounds allow for.</summary>
    public double[] Uncertainties { get; }

    /// <summary>How far rounding moves λ in practice. On a fine mesh that is far less than the bound, which is a worst case.</summary>
    public double Noise { get; }

    /// <summary>The last step of λ in refinement.</summary>
    public double Drift { get; init; }

    /// <summary>The distance within which another pair may have the same eigenvalue.</summary>
    public double Resolution(LambdaScale scale) =>
        Math.Min(ErrorBound, (Settled * Lambda.Magnitude) + Math.Min(Noise, Settled * scale.At(Lambda)));

    public static JudgedPair Of(Form form, Estimate estimate, Run run) => new(new Residuals(new LocalModel(form, estimate)), run.Tolerance);

    /// <summary>
    /// This pair of the problem as given, with the verdict that it got in an equivalent one, and its bounds if far smaller.
    /// </summary>
    public JudgedPair JudgedAs(JudgedPair equivalent) => this with
    {
        IsDefective = equivalent.IsDefective,
        Sheets = equivalent.Sheets,
        Bounds = (isEntrywise ? 1 : Inflated) * equivalent.ErrorBound < ErrorBound
            ? [.. equivalent.Bounds, .. Bounds.Skip(equivalent.Bounds.Length)]
            : Bounds,
    };

    /// <summary>The mirror image in a real problem.</summary>
    public JudgedPair Conjugate(Form form) => Estimate.Conjugate() is var mirrored
        ? this with { Estimate = mirrored, Sheets = form.SheetsOf(mirrored.Lambda, mirrored.Mu) }
        : this;
}
