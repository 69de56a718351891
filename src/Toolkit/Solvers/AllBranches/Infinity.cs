using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>
/// Recognizes infinite eigenvalues that rounding has made finite. They have small backward errors like any other,
/// but the parameter dwarfs the problem's own scale, and its first-order error is as large as it is.
/// </summary>
internal static class Infinity
{
    private const double Dwarfs = 1e3;
    private const double Undetermined = 1e-2;

    public static bool HasLambda(Form form, Trial trial)
    {
        var (pair, heading) = (trial.Assessment, trial.Model.Heading);
        var size = pair.Estimate.Lambda.Magnitude;

        // The longer a Jordan chain at infinity, the nearer it comes, and the less its members are determined.
        var lost = size > 30 * form.Scale.High && !(pair.ErrorBound < (size > Dwarfs * form.Scale.High ? Undetermined : 0.1) * size);
        return !double.IsFinite(size) || (lost
            && !(trial.Model.First.Residual(heading.Direction) > Undetermined * form.Large.Magnitude(heading.Direction)
                && trial.Model.Second is null)
            && !(pair.IsConverged && Entrywise(form, pair.Estimate) is var (first, second)
                && trial.Model.Condition(first, second) < Undetermined * Undetermined * size));
    }

    public static bool HasMu(Form form, Trial trial)
    {
        var (model, estimate) = (trial.Model, trial.Model.Estimate);
        if (form.Small is not { } small)
            return Enumerable.Range(0, form.Terms.Length).Any(t => IsAtPole(form, trial.Assessment, t));
        var size = estimate.Mu[0].Magnitude;
        var rest = small.Magnitude(small.At(Math.Max(estimate.Lambda.Magnitude, form.Scale.Low), 0));
        if (size * small.Magnitude(small.PartWeights(2)) <= Dwarfs * rest)
            return false;

        var sensitivity = (form.Large.Magnitude(form.Large.At(estimate.Lambda, estimate.Mu)) * model.Heading.Mu[0].Magnitude)
            + (small.Magnitude(small.At(estimate.Lambda, estimate.Mu)) * model.First.Project(form.Large.PartWeights(1)).Magnitude);
        return !(sensitivity * (trial.Assessment.BackwardError + Assessment.Rounding) < Undetermined * size * model.Determinant.Magnitude);
    }

    /// <summary>
    /// How much the residual and the rounding of each entry can change vᴴA x and wᴴB y. With eigenvectors such as (1, λ, λ², …),
    /// that determines a large eigenvalue though the norms do not.
    /// </summary>
    private static (double First, double Second) Entrywise(Form form, Estimate estimate)
    {
        return (Change(form.Large, estimate.X, estimate.V!), form.Small is { } small ? Change(small, estimate.Y!, estimate.W!) : 0);

        double Change(Equation equation, Vec right, Vec left)
        {
            var weights = equation.At(estimate.Lambda, estimate.Mu);
            var rounding = equation.Map(matrix => matrix.Map(size => size))
                .Apply([.. weights.Select(weight => Assessment.Rounding * weight.Magnitude)], Moduli(right));
            return Moduli(left).Dot(rounding.Add(1, Moduli(equation.Apply(weights, right)))).Real;
        }

        static Vec Moduli(Vec vector) => Vec.Of([.. Enumerable.Range(0, vector.Length).Select(i => vector[i].Magnitude)]);
    }

    /// <summary>
    /// Rounding gives a singular matrix full rank, and so puts eigenvalues around its term's pole, as far off as their errors.
    /// </summary>
    private static bool IsAtPole(Form form, Assessment pair, int t)
    {
        var (lambda, mu) = (pair.Estimate.Lambda, pair.Estimate.Mu[t]);
        var size = mu.Magnitude * form.Large.Magnitude(form.Large.PartWeights(2 + t));
        if (!(size > Dwarfs * Dwarfs * form.Large.Magnitude(form.Large.At(lambda, new Complex[form.Terms.Length]))))
            return false;
        var (value, distance) = (form.Terms[t].Value, (form.Terms[t].Value(lambda) / form.Terms[t].Derivative(lambda)).Magnitude);
        return Dwarfs * distance < Math.Max(lambda.Magnitude, form.Scale.Low) && !(pair.ErrorBound < Undetermined * distance)
            && value(lambda + (Dwarfs * distance)).Magnitude < mu.Magnitude;
    }
}
