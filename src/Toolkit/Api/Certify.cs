using Twopar.Problems;
using Twopar.Refinement;

namespace Twopar;

public abstract partial class Problem
{
    /// <summary>Proves that a simple eigenvalue lies within a tolerance of a value, wherever that came from. Roots are principal.</summary>
    /// <param name="parameters">The value of each parameter, λ first.</param>
    /// <param name="tolerance">The most that each parameter of the eigenvalue may differ from its value. It is absolute.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    /// <returns>The eigenvalue's discs, which are usually far narrower than the tolerance, or the reason that nothing is proved.</returns>
    /// <exception cref="TwoparException">A number is not finite, or there is not one value for each parameter.</exception>
    public Certificate Certify(IReadOnlyList<Complex> parameters, double tolerance, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(parameters);
        Complex[] point = [.. parameters];
        if (point.Length != Form.Equations.Length)
        {
            throw new TwoparException(
                $"The problem has {Wording.Count(Form.Equations.Length, "parameter")}, so it needs as many values, not {point.Length}.");
        }

        Array.ForEach(point, value => Validation.CheckFinite(value, "The value to certify"));
        Validation.CheckSize(tolerance, "The tolerance");
        using var run = new Run(null, cancellationToken);
        var certificate = PreciseAnswers.Near(Form, point, run);
        var distance = certificate.Enclosures.Zip(point, (disc, value) => (disc.Ball - value).Upper).DefaultIfEmpty(0).Max();
        return distance <= tolerance ? certificate : new(Wording.Invariant(
            $"The eigenvalue that the value leads to is up to {distance:0.0e0} away, and the tolerance is {tolerance:0.0e0}. It is ")
            + $"{string.Join(", ", certificate.Enclosures)}.");
    }
}

public sealed partial class TwoParameterProblem
{
    /// <summary>Proves that a simple eigenvalue lies within a tolerance of (λ, μ), wherever those came from.</summary>
    /// <param name="lambda">λ.</param>
    /// <param name="mu">μ.</param>
    /// <param name="tolerance">The most that each parameter of the eigenvalue may differ from its value. It is absolute.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    /// <exception cref="TwoparException">A number is not finite.</exception>
    public Certificate Certify(Complex lambda, Complex mu, double tolerance, CancellationToken cancellationToken = default) =>
        Certify([lambda, mu], tolerance, cancellationToken);
}

public sealed partial class NonlinearProblem
{
    /// <summary>Proves that a simple eigenvalue lies within a tolerance of λ, wherever that came from. Roots are principal.</summary>
    /// <param name="lambda">λ.</param>
    /// <param name="tolerance">The most that the eigenvalue may differ from λ. It is absolute.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    /// <exception cref="TwoparException">A number is not finite.</exception>
    /// <example>
    /// <code>
    /// var certificate = problem.Certify(new Complex(-0.6, 0.8), tolerance: 1e-15);
    /// Assert.True(certificate.IsProved, certificate.Reason);
    /// </code>
    /// </example>
    public Certificate Certify(Complex lambda, double tolerance, CancellationToken cancellationToken = default) =>
        Certify([lambda], tolerance, cancellationToken);
}
