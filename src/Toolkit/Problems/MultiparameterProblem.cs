using Twopar.Problems;

namespace Twopar;

/// <summary>
/// k equations in k parameters, such as (A1 + λ A2 + μ A3 + ν A4) x = 0 and two more of its kind. They are linear in the parameters,
/// but two equations may be polynomial in both. The first parameter is the λ of <see cref="Eigenpair.Lambda"/> and of every target.
/// </summary>
/// <example>
/// <code>
/// var problem = new MultiparameterProblem([a1, a2, a3, a4], [b1, b2, b3, b4], [c1, c2, c3, c4]);
/// foreach (var nu in problem.Solve(near: 0).Eigenpairs.Select(pair => pair.Parameters[2]))
///     Console.WriteLine($"{nu.Value} ± {nu.ErrorBound}");
/// </code>
/// </example>
public sealed partial class MultiparameterProblem : Problem
{
    /// <summary>The problem of k lists of k + 1 matrices. Its parameters are named lambda, mu, nu, p4, p5 and so on.</summary>
    /// <param name="equations">For each equation its constant matrix, and then the one that each parameter multiplies.</param>
    /// <exception cref="TwoparException">The numbers or sizes of the matrices do not fit together, or an entry is not finite.</exception>
    public MultiparameterProblem(params IReadOnlyList<Coefficient>[] equations)
        : this(FormOf(Validation.Items(equations)))
    {
    }

    /// <summary>The problem of equations such as <c>A1 + lambda*A2 + mu*A3 + nu*A4</c>, over matrices in memory.</summary>
    /// <param name="equations">The equations. Names with a capital first letter are matrices, and others are scalars.</param>
    /// <param name="matrices">The matrices by name.</param>
    /// <param name="parameters">A name for each parameter; by default <c>lambda</c> and <c>mu</c>.</param>
    /// <param name="scalars">The scalars by name.</param>
    /// <exception cref="TwoparException">An equation is refused, a name has no value, or the matrices do not fit together.</exception>
    public MultiparameterProblem(
        IReadOnlyList<string> equations,
        IReadOnlyDictionary<string, Coefficient> matrices,
        IReadOnlyList<string>? parameters = null,
        IReadOnlyDictionary<string, Complex>? scalars = null)
        : this(new ParsedSystem(Validation.Items(equations), Names(parameters), NonlinearProblem.Lookup(matrices), scalars, _ => null))
    {
    }

    internal MultiparameterProblem(Form form)
        : base(form)
    {
    }

    private MultiparameterProblem(ParsedSystem parsed)
        : base(parsed.Form) => (Binding, Texts) = (new(parsed.Scalars, parsed.Bind), parsed.Texts);

    /// <summary>The parameters' names, in the order of <see cref="Eigenpair.Parameters"/>.</summary>
    public IReadOnlyList<string> Parameters => Form.Coordinates.Names.AsReadOnly();

    private static string[]? Names(IReadOnlyList<string>? parameters) => parameters is null ? null : Validation.Items(parameters);

    private static Form FormOf(IReadOnlyList<Coefficient>[] equations)
    {
        var k = Validation.CheckEquationCount(equations.Length);
        if (Array.FindIndex(equations, matrices => matrices.Count != k + 1) is >= 0 and var odd)
        {
            throw new TwoparException($"There must be one equation for each parameter, so each of {k} equations needs {k + 1} matrices. "
                + $"Number {odd + 1} has {equations[odd].Count}.");
        }

        return Validation.Checked(
            [.. equations.Select((matrices, i) => Equation.OfParts((char)('A' + i), [.. matrices]).Summands)], Coordinates.Standard(k));
    }
}
