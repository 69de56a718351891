using Twopar.Conditioning;
using Twopar.Problems;

namespace Twopar.Refinement;

/// <summary>
/// Recognizes infinite eigenvalues that rounding has made finite. They have small backward errors like any other, but a coordinate
/// dwarfs the problem's own scale, and the entries do not determine it. A term's value is infinite at its pole.
/// </summary>
internal static class Infinity
{
    /// <summary>The multiple of its scale from which a coordinate may be infinite. Long Jordan chains at infinity come this near.</summary>
    private const double Dwarfs = 30;

    /// <summary>The share of a coordinate past which its bound leaves it undetermined.</summary>
    private const double Undetermined = 1e-2;

    public static bool HasLambda(Form form, JudgedPair pair) => pair.Lambda.Magnitude > Dwarfs * form.Scale.High && IsUndetermined(pair, 0);

    public static bool HasMu(Form form, JudgedPair pair)
    {
        var (lambda, mu) = pair.Estimate;
        return Enumerable.Range(0, mu.Length).Any(t => mu[t] != 0 && IsUndetermined(pair, 1 + t) && form.Equations.All(equation =>
        {
            var rest = equation.Magnitude(equation.At(form.Scale.At(lambda), [.. mu.Select((value, other) => other == t ? 0 : value)]));
            return mu[t].Magnitude * equation.Magnitude(equation.PartWeights(2 + t)) is var size
                && (size > Dwarfs * Dwarfs * rest || size == 0);
        }) && (!form.HasOneEquation || GrowsTowardsPole(form.Terms[t], lambda)));
    }

    private static bool IsUndetermined(JudgedPair pair, int coordinate) =>
        !(pair.Bounds[coordinate] < Undetermined * (coordinate == 0 ? pair.Lambda : pair.Estimate.Mu[coordinate - 1]).Magnitude);

    /// <summary>Whether a term is large because of a pole close by, and not because λ is large.</summary>
    private static bool GrowsTowardsPole(NonlinearTerm term, Complex lambda)
    {
        var step = Dwarfs * term.Value(lambda) / term.Derivative(lambda);
        return !(term.Value(lambda + step).Magnitude >= term.Value(lambda).Magnitude);
    }
}
