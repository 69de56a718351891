using Twopar.Api;
using Twopar.Problems;

namespace Twopar;

public abstract partial class Problem
{
    /// <summary>The full conditioning report for a computed eigenpair, with its own vectors and on its own sheet.</summary>
    /// <param name="pair">An eigenpair from a <see cref="Solution"/>.</param>
    /// <param name="options">The weights. Vectors given here replace the pair's.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    /// <exception cref="TwoparException">The pair or an option does not fit this problem.</exception>
    public ConditioningReport ConditioningAt(
        Eigenpair pair, ConditioningOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(pair);
        return Examination.Of(Measured, pair, options ?? new(), cancellationToken);
    }
}

public sealed partial class TwoParameterProblem
{
    /// <summary>The conditioning and accuracy of an eigenvalue, wherever it came from.</summary>
    /// <param name="lambda">λ, which may be only roughly right.</param>
    /// <param name="mu">μ, likewise.</param>
    /// <param name="options">The weights, and any eigenvectors that you have.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    /// <exception cref="TwoparException">A number is not finite, or an option does not fit this problem.</exception>
    /// <example>
    /// <code>
    /// var conditioning = problem.ConditioningAt(lambda, mu);
    /// Assert.True(conditioning.Kappa &lt; 1e4 &amp;&amp; conditioning.ErrorBound &lt; 1e-10);
    /// </code>
    /// </example>
    public TwoParameterReport ConditioningAt(
        Complex lambda, Complex mu, ConditioningOptions? options = null, CancellationToken cancellationToken = default)
    {
        Validation.CheckFinite(lambda, "λ");
        Validation.CheckFinite(mu, "μ");
        return (TwoParameterReport)Examination.At(Measured, lambda, [mu], options ?? new(), cancellationToken);
    }

    /// <inheritdoc cref="Problem.ConditioningAt"/>
    public new TwoParameterReport ConditioningAt(
        Eigenpair pair, ConditioningOptions? options = null, CancellationToken cancellationToken = default) =>
        (TwoParameterReport)base.ConditioningAt(pair, options, cancellationToken);
}

public sealed partial class NonlinearProblem
{
    /// <summary>
    /// The conditioning and accuracy of an eigenvalue, wherever it came from. Roots are principal,
    /// and κ = Σ |f_j(λ)| α_j / |vᴴT′(λ)x| is summed over the matrices that the equation names.
    /// </summary>
    /// <param name="lambda">λ, which may be only roughly right.</param>
    /// <param name="options">The weights, and any eigenvectors that you have.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    /// <exception cref="TwoparException">λ is a pole or not finite, or an option does not fit this problem.</exception>
    public ConditioningReport ConditioningAt(
        Complex lambda, ConditioningOptions? options = null, CancellationToken cancellationToken = default)
    {
        Validation.CheckFinite(lambda, "λ");
        return Examination.At(Form, lambda, Array.ConvertAll(Form.Terms, term => term.Value(lambda)), options ?? new(), cancellationToken);
    }
}
