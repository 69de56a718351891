using Twopar.Problems;

namespace Twopar;

/// <summary>
/// T(λ) x = Σ f_j(λ) A_j x = 0, where each f_j is any analytic function.
/// Roots and logarithms are principal, and only eigenvalues of the equation as it is written are returned.
/// </summary>
public sealed partial class NonlinearProblem : Problem
{
    /// <summary>The problem of an equation such as <c>K + lambda*C + lambda^2*M</c>, over matrices in memory.</summary>
    /// <param name="equation">The equation. Names with a capital first letter are matrices, and others are scalars.</param>
    /// <param name="matrices">The matrices by name.</param>
    /// <param name="scalars">The scalars by name.</param>
    /// <param name="eigenvalue">The name of λ, if it is not <c>lambda</c>.</param>
    /// <exception cref="TwoparException">The equation is refused, a name has no value, or the matrices do not fit together.</exception>
    public NonlinearProblem(
        string equation,
        IReadOnlyDictionary<string, Coefficient> matrices,
        IReadOnlyDictionary<string, Complex>? scalars = null,
        string? eigenvalue = null)
        : this(new ParsedEquation(equation, eigenvalue, Lookup(matrices), scalars, _ => null))
    {
    }

    /// <summary>The problem of its parts.</summary>
    /// <param name="summands">The matrices with their factors.</param>
    /// <param name="terms">The nonlinear terms that the factors refer to; none for a plain pencil.</param>
    /// <exception cref="TwoparException">A matrix is not square, differs in size from the others, or is not finite.</exception>
    public NonlinearProblem(IReadOnlyList<Summand> summands, IReadOnlyList<NonlinearTerm> terms)
        : base(FormOf(Validation.Items(summands), Validation.Items(terms)))
    {
    }

    private NonlinearProblem(ParsedEquation parsed)
        : base(parsed.Form) => (Parsed, Binding, Texts) = (parsed, new(parsed.Scalars, parsed.Bind), [parsed.Text]);

    /// <summary>
    /// The nonlinear terms as text, in the order of <see cref="Eigenpair.TermValues"/> and <see cref="Eigenpair.Sheets"/>.
    /// </summary>
    public IReadOnlyList<string> Terms => Array.ConvertAll(Form.Terms, t => t.Text);

    /// <summary>The text with its matrices, if the problem came from one.</summary>
    internal ParsedEquation? Parsed { get; }

    /// <summary>The two-parameter problem that holds this one's eigenvalues, and those of the other sheets.</summary>
    /// <exception cref="TwoparException">The equation has no nonlinear term, or several.</exception>
    public TwoParameterProblem ToTwoParameterProblem() => Form.Terms is [var term]
        ? new TwoParameterProblem(Form.Large.Summands, term.Pencil.Summands)
        : throw new TwoparException($"A two-parameter form needs exactly one nonlinear term, but this equation has {Form.Terms.Length}.");

    private static Form FormOf(Summand[] summands, NonlinearTerm[] terms) => new(
        [Validation.Checked(summands, terms.Length)],
        Array.TrueForAll(terms, term => term.HasPencil) ? terms : Array.ConvertAll(terms, term => term.Principal));

    internal static Func<string, Coefficient> Lookup(IReadOnlyDictionary<string, Coefficient> matrices)
    {
        ArgumentNullException.ThrowIfNull(matrices);
        return name => matrices.TryGetValue(name, out var matrix) ? matrix : throw new TwoparException(
            $"The equation names the matrix {name}, but the matrices given are: {Wording.List(matrices.Keys.DefaultIfEmpty("none"))}.");
    }
}
