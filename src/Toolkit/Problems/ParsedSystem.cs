using Twopar.Symbolic;

namespace Twopar.Problems;

/// <summary>
/// The texts of k equations in k parameters, read once by the symbolic layer, with the matrices that they name.
/// Values for their scalars make a form of them, and all those forms share the analyses of the patterns.
/// </summary>
internal sealed class ParsedSystem
{
    private readonly EquationSystem system;
    private readonly Coefficient[][] matrices;

    /// <summary>The exponents of 1 and of each coordinate.</summary>
    private readonly int[][] parts;

    /// <param name="texts">The equations.</param>
    /// <param name="parameters">The parameters' names, if they are not lambda and mu.</param>
    /// <param name="matrix">The matrix of a name.</param>
    /// <param name="given">The scalars that the caller gives.</param>
    /// <param name="stored">The value of a scalar that is stored with the matrices, if there is one.</param>
    public ParsedSystem(
        string[] texts,
        string[]? parameters,
        Func<string, Coefficient> matrix,
        IReadOnlyDictionary<string, Complex>? given,
        Func<string, Complex?> stored)
    {
        given ??= new Dictionary<string, Complex>();
        system = Read(texts, parameters ?? Coordinates.LambdaAndMu.Names, stored("pi") is null ? given.Keys : [.. given.Keys, "pi"]);
        Validation.CheckEquationCount(texts.Length);
        Texts = texts;
        Scalars = ParsedEquation.ValuesOf(system.Equations.SelectMany(equation => equation.Scalars), given, stored);
        matrices = Array.ConvertAll(system.Equations, equation => MatricesOf(equation, matrix));

        int[][] higher = [.. system.Equations.SelectMany(equation => equation.Matrices).SelectMany(part => part.Monomials)
            .Select(monomial => monomial.Exponents).Where(powers => powers.Sum() > 1).DistinctBy(powers => (powers[0], powers[1]))];
        parts = [.. Enumerable.Range(-1, texts.Length + 1).Select(j => texts.Select((_, i) => i == j ? 1 : 0).ToArray()), .. higher];
        Form = Validation.Checked([.. texts.Select((_, i) => Summands(i, Scalars))], new(system.Parameters, higher));
    }

    public string[] Texts { get; }

    /// <summary>The values that the scalars were given.</summary>
    public IReadOnlyDictionary<string, Complex> Scalars { get; }

    /// <summary>The form for those values.</summary>
    public Form Form { get; }

    /// <summary>The form for other values of the scalars.</summary>
    public Form Bind(IReadOnlyDictionary<string, Complex> scalars) => Form.With(Form.Equations.Select(
        (equation, i) => equation.WithFactors(Validation.CheckFactors(Summands(i, scalars), parts.Length - 2))));

    private static EquationSystem Read(string[] texts, string[] parameters, IEnumerable<string> scalars)
    {
        try
        {
            return Symbolic.Equation.CompileSystem(texts, parameters, scalars, CancellationToken.None);
        }
        catch (EquationException refusal)
        {
            var place = refusal.Column > 0 ? $"In the {refusal.Subject}, column {refusal.Column}: " : "";
            throw new TwoparException(place + refusal.Reason, refusal);
        }
    }

    /// <summary>An equation with no matrix but I is a scalar one.</summary>
    private static Coefficient[] MatricesOf(SystemEquation equation, Func<string, Coefficient> matrix)
    {
        var named = equation.Matrices.Where(part => !part.IsIdentity).ToDictionary(part => part.Name, part => matrix(part.Name));
        var size = named.Values.FirstOrDefault()?.RowCount ?? 1;
        return Array.ConvertAll(equation.Matrices, part => part.IsIdentity ? Coefficient.Identity(size) : named[part.Name]);
    }

    private Summand[] Summands(int equation, IReadOnlyDictionary<string, Complex> scalars) =>
    [
        .. system.Equations[equation].Matrices.Zip(matrices[equation], (part, matrix) => new Summand(
            part.Name,
            matrix,
            Array.ConvertAll(parts, powers => new Formula(
                Array.Find(part.Monomials, own => own.Exponents.SequenceEqual(powers))?.Coefficient ?? ExprModule.zero, scalars)))),
    ];
}
