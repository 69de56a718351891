using System.Reflection;
using Twopar.Problems;

namespace Twopar.Results;

/// <summary>What a solution answers, so that a saved one can be understood and repeated.</summary>
/// <param name="equations">The equations as they were written; none if the problem was not made from text.</param>
/// <param name="form">The problem.</param>
/// <param name="query">The eigenvalues that were asked for.</param>
internal sealed class Provenance(IReadOnlyList<string> equations, Form form, Query query)
{
    public static string Version =>
        typeof(Provenance).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0];

    public IReadOnlyList<string> Equations => equations;

    public IReadOnlyDictionary<string, Complex> Scalars { get; } = ScalarsOf(form);

    /// <summary>The query in words, such as "6 eigenvalues near 18".</summary>
    public string Query =>
        $"{(query.Count < int.MaxValue ? Wording.Count(query.Count, "eigenvalue") : "the eigenvalues")} {query.Describe(Exact)}";

    public static IReadOnlyDictionary<string, Complex> ScalarsOf(Form form) =>
        form.Large.Summands[0].Formulas?[0].Scalars ?? new Dictionary<string, Complex>();

    /// <summary>A number that reads back as itself, in the form that the command line takes.</summary>
    public static string Exact(Complex value) => new DecimalComplex(value).ToString().Replace(" ", "", StringComparison.Ordinal);
}

/// <summary>A quantity with a value for each eigenpair, as tables and files show it.</summary>
internal sealed record PairColumn(string Name, bool IsReal, Func<Eigenpair, Complex> Value);
