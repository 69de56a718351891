using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Solvers;

namespace Twopar.Conditioning;

/// <summary>
/// The last word on an estimate, which every method asks for: on which sheet it lies, and whether its first-order bound holds.
/// It factors a large matrix only for an eigenvalue on a branch cut or close to a defective one.
/// </summary>
internal static class Verdict
{
    /// <summary>Below this cosine between M′x and v, the eigenvalue may be defective and its vectors are tried at a second point.</summary>
    private const double SuspectCosine = 1e-4;

    /// <summary>How many error bounds away the second point lies.</summary>
    private const double Probe = 16;

    public static Assessment On(Form form, Estimate estimate, Run run) => On(form, new LocalModel(form, estimate), run);

    public static Assessment On(Form form, LocalModel model, Run run, Assessment? assessment = null)
    {
        assessment ??= Assessment.Of(form, model);
        if (OnAxis(form, model, assessment, run) is { } snapped)
            (model, assessment) = (snapped, Assessment.Of(form, snapped));
        return assessment.IsConverged && !assessment.IsDefective && !IsFirstOrder(form, model, assessment, run)
            ? assessment with { IsDefective = true }
            : assessment;
    }

    /// <summary>
    /// The estimate moved onto an axis or the origin, if that is within its error and matters. Branch cuts run along the axes,
    /// and rounding must not decide the sheet; at the origin all weights may vanish; and a real problem should have real answers.
    /// </summary>
    private static LocalModel? OnAxis(Form form, LocalModel model, Assessment assessment, Run run)
    {
        var (lambda, mu) = (assessment.Estimate.Lambda, assessment.Estimate.Mu);
        var reach = Math.Min(assessment.ErrorBound, 1e-6 * Math.Max(lambda.Magnitude, form.Scale.Low));

        // Where a power of λ divides the whole equation, the backward error is no smaller beside the origin than far from it.
        if (!assessment.IsConverged && form.Small is null && lambda.Magnitude < 1e-3 * form.Scale.Low
            && form.Large.Magnitude(form.Large.At(0, form.ValuesNear(0, mu))) == 0)
        {
            reach = lambda.Magnitude;
        }

        foreach (var trial in (ReadOnlySpan<Complex>)[0, lambda.Real, new(0, lambda.Imaginary)])
        {
            if (trial == lambda || !((trial - lambda).Magnitude <= reach))
                continue;
            var values = form.ValuesNear(trial, mu);
            var moved = assessment.Estimate with { Lambda = trial, Mu = values };
            if (!Array.TrueForAll(values, Complex.IsFinite))
                continue;
            if (!assessment.IsConverged ? trial == 0 : !form.SheetsOf(trial, values).AsSpan().SequenceEqual(assessment.Sheets))
            {
                if ((Passing(model.At(trial, values), Assessment.Tolerance)
                    ?? Passing(new LocalModel(form, NullVectors.At(form, moved, run)), Assessment.Tolerance)) is { } passing)
                    return passing;
            }
            else if (form.IsReal && trial == lambda.Real && assessment.IsConverged && RealPart(moved) is { } real)
            {
                return Passing(new LocalModel(form, real), Math.Max(Assessment.Goal, assessment.BackwardError));
            }
        }

        return null;

        LocalModel? Passing(LocalModel trial, double tolerance) => Assessment.Of(form, trial).BackwardError <= tolerance ? trial : null;
    }

    /// <summary>The real estimate, if this one is real but for rounding and the phases of its vectors.</summary>
    private static Estimate? RealPart(Estimate estimate)
    {
        if (!Array.TrueForAll(estimate.Mu, mu => Math.Abs(mu.Imaginary) <= 1e-6 * mu.Magnitude))
            return null;
        var real = new Estimate(estimate.Lambda, Array.ConvertAll(estimate.Mu, Complex (mu) => mu.Real), estimate.X.NearestReal())
        {
            V = estimate.V!.NearestReal(),
            Y = estimate.Y?.NearestReal(),
            W = estimate.W?.NearestReal(),
        };
        return Same(real.X, estimate.X) && Same(real.V, estimate.V) && Same(real.Y, estimate.Y) ? real : null;

        static bool Same(Vec? a, Vec? b) => a is null || a.Dot(b!).Magnitude > 1 - 1e-10;
    }

    /// <summary>
    /// At a defective eigenvalue det C0 is only as large as the error, and κ·η understates that error. It then grows severalfold
    /// within a few bounds, while at a simple or semisimple eigenvalue it hardly changes.
    /// </summary>
    private static bool IsFirstOrder(Form form, LocalModel model, Assessment assessment, Run run)
    {
        var estimate = model.Estimate;
        var change = Probe * (assessment.BackwardError + Assessment.Rounding);
        var small = new Complex[estimate.Mu.Length];
        if (form.Small is not null)
            small[0] = new Complex(0.6, 0.8) * change * form.Small.Magnitude(form.Small.At(estimate.Lambda, estimate.Mu));
        var probe = model.Moved(change * form.Large.Magnitude(form.Large.At(estimate.Lambda, estimate.Mu)), small);
        if (IsSuspect(form, model) && Array.TrueForAll(form.Large.At(probe.Estimate.Lambda, probe.Estimate.Mu), Complex.IsFinite))
            probe = new LocalModel(form, NullVectors.At(form, probe.Estimate, run));
        return probe.Determinant.Magnitude <= 2 * model.Determinant.Magnitude;
    }

    private static bool IsSuspect(Form form, LocalModel model)
    {
        var determinant = model.Determinant.Magnitude;
        if (form.Small is { } small)
        {
            var across = small.Along(model.First.Project(form.Large.PartWeights(2)), model.First.Project(form.Large.PartWeights(1)));
            if (IsOblique(small, model.Second!, across, model.Estimate.W!))
                return true;
        }

        return IsOblique(form.Large, model.First, model.Heading.Direction, model.Estimate.V!);

        bool IsOblique(Equation equation, Side side, Complex[] direction, Vec left) =>
            determinant < SuspectCosine * equation.Magnitude(direction)
            && determinant < SuspectCosine * Math.Max(side.Reach(direction), equation.Apply(direction, left, Op.Adjoint).Norm);
    }
}
