using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Refinement;

/// <summary>
/// Puts an eigenvalue on an axis or at the origin, where it lies there within its noise and that matters. Branch cuts run along the axes,
/// and rounding must not decide the sheet; a real or Hermitian problem should have real answers; and at the origin all weights may vanish.
/// </summary>
internal static class Axes
{
    /// <summary>The longest move, as a share of the problem's scale, for a pair whose noise is not known.</summary>
    private const double Farthest = 1e-6;

    /// <summary>A Jordan chain of length k lies about k of Newton's steps away. This is the longest that is allowed for.</summary>
    private const double LongestChain = 16;

    /// <summary>The cosine from which a vector is a real one but for its phase.</summary>
    private const double Parallel = 1 - 1e-10;

    public static Iterate Snapped(Iterate iterate, Run run)
    {
        var (form, lambda) = (iterate.Model.Form, iterate.Model.Estimate.Lambda);
        var noise = iterate.IsFinal ? iterate.Model.Response(iterate.Residuals.Noise) : double.PositiveInfinity;
        var chain = Defectiveness.IsSuspect(iterate.Model) ? LongestChain * iterate.Step : 0;
        var reach = Math.Min(noise + chain + (Residuals.Rounding * lambda.Magnitude), Farthest * form.Scale.At(lambda));
        return Candidates(iterate, reach, run).Select(model => Iterate.Held(model, run)).FirstOrDefault(IsEigenpair) ?? iterate;

        static bool IsEigenpair(Iterate held) => held.IsConverged && held.Model.Imbalance <= held.Model.Effect(held.Residuals.Noise)
            + (Residuals.Rounding * (held.Model.Estimate.Lambda * held.Model.Determinant).Magnitude);
    }

    private static IEnumerable<LocalModel> Candidates(Iterate iterate, double reach, Run run)
    {
        var (model, form, (lambda, mu)) = (iterate.Model, iterate.Model.Form, iterate.Model.Estimate);
        var isOrdinary = iterate.IsFinal && !Array.Exists(form.Terms, term => term.Sheets > 1);
        if (lambda != 0 && lambda.Magnitude <= reach && (!isOrdinary || Defectiveness.IsSuspect(model))
            && model.At(0, mu) is var origin && Array.TrueForAll(origin.Estimate.Mu, Complex.IsFinite))
        {
            yield return origin;
            yield return new(form, NullVectors.At(form, origin.Estimate, run));
        }

        if (lambda.Imaginary != 0 && Math.Abs(lambda.Imaginary) <= reach)
        {
            var real = model.Estimate with { Lambda = lambda.Real, Mu = form.HasOneEquation ? mu : [.. mu.Select(value => value.Real)] };
            if (form.IsReal && real.Map((vector, _, _) => NearestReal(vector)) is { X.IsReal: true } realized)
                yield return new(form, realized);
            else if (form.HasOneEquation && form.Large.IsHermitian)
                yield return new(form, real.With(0, real.X, real.X));
            if (form.IsReal || ChangesSheet(lambda.Real))
                yield return model.At(lambda.Real, mu);
        }

        if (lambda.Real != 0 && Math.Abs(lambda.Real) <= reach && ChangesSheet(new(0, lambda.Imaginary)))
            yield return model.At(new(0, lambda.Imaginary), mu);

        bool ChangesSheet(Complex point) => !form.SheetsOf(point, mu).AsSpan().SequenceEqual(form.SheetsOf(lambda, mu));
    }

    private static Vec NearestReal(Vec vector) => vector.NearestReal() is var real && real.Dot(vector).Magnitude > Parallel ? real : vector;
}
