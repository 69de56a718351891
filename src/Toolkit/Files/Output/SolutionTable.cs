using System.Text;
using System.Text.RegularExpressions;
using Twopar.LinearAlgebra;
using Twopar.Results;

namespace Twopar.Files;

/// <summary>
/// A solution as columns with a row for each converged eigenvalue: the lines of a CSV file, or the arrays of a binary one.
/// </summary>
internal static partial class SolutionTable
{
    public static string Status(Solution solution) => solution.Status == SolveStatus.Converged ? "converged" : "not converged";

    /// <summary>Whether a name belongs to an array of the files, or could be taken for a part of a complex column.</summary>
    public static bool IsTaken(string name) => Taken().IsMatch(name);

    public static void WriteCsv(Solution solution, Stream stream)
    {
        var columns = Columns(solution).SelectMany(RealColumns).ToList();
        var texts = Texts(solution);
        var names = columns.Select(column => column.Name).Concat(texts.Select(text => text.Name));
        stream.Write(Encoding.UTF8.GetBytes(string.Join(',', names) + "\n"));
        Span<byte> number = stackalloc byte[32];
        foreach (var pair in solution.Eigenpairs)
        {
            foreach (var (index, column) in columns.Index())
            {
                stream.Write(index > 0 ? ","u8 : []);
                stream.Write(number[..NumberText.Format(column.Value(pair).Real, number)]);
            }

            stream.Write(Encoding.ASCII.GetBytes(string.Concat(texts.Select(text => "," + text.Value(pair))) + "\n"));
        }
    }

    public static IEnumerable<OutputArray> Arrays(Solution solution)
    {
        var pairs = solution.Eigenpairs;
        yield return new OutputArray.Text("status", Status(solution));
        yield return new OutputArray.Text("method", solution.Method);
        if (solution.Provenance is { } provenance)
        {
            var scalars = provenance.Scalars.Select(scalar => $"{scalar.Key}={Provenance.Exact(scalar.Value)}");
            yield return new OutputArray.Text("version", Provenance.Version);
            yield return new OutputArray.Text("equations", string.Join("; ", provenance.Equations));
            yield return new OutputArray.Text("scalars", string.Join("; ", scalars));
            yield return new OutputArray.Text("query", provenance.Query);
        }

        foreach (var column in Columns(solution))
            yield return new OutputArray.Dense(column.Name, [pairs.Count], column.IsReal, pairs.Select(column.Value));
        foreach (var (name, value) in Texts(solution))
            yield return new OutputArray.Text(name, string.Join(' ', pairs.Select(value)));
        (string Name, Func<Eigenpair, Vec?> Of)[] families =
            [("X", pair => pair.Right(0)), ("V", pair => pair.Estimate.Left(0)), ("Y", pair => pair.Estimate.Right(1)),
                ("W", pair => pair.Estimate.Left(1))];
        var further = Enumerable.Range(0, pairs is [var any, ..] ? any.Parameters.Count : 0).Skip(2)
            .SelectMany(i => new (string, Func<Eigenpair, Vec?>)[]
            {
                ($"X{i + 1}", pair => pair.Estimate.Right(i)), ($"V{i + 1}", pair => pair.Estimate.Left(i)),
            });
        foreach (var (name, of) in families.Concat(further))
        {
            if (pairs.Select(of).OfType<Vec>().ToList() is [var first, ..] vectors && vectors.Count == pairs.Count)
            {
                yield return new OutputArray.Dense(
                    name, [first.Length, vectors.Count], vectors.TrueForAll(vector => vector.IsReal), Entries(vectors));
            }
        }
    }

    /// <summary>Several nonlinear terms add a column for each, and so do their sheets unless all are principal.</summary>
    private static IEnumerable<PairColumn> Columns(Solution solution)
    {
        var terms = Enumerable.Range(0, solution.Eigenpairs is [var first, ..] ? first.TermValues.Count : 0).ToList();
        var hasSheets = solution.Eigenpairs.Any(pair => pair.Sheets.Any(sheet => sheet != 0));
        return
        [
            new("lambda", false, pair => pair.Lambda),
            new("mu", false, pair => pair.Mu),
            new("backwardError", true, pair => pair.BackwardError),
            new("condition", true, pair => pair.Condition),
            new("errorBound", true, pair => pair.ErrorBound),
            .. terms.Skip(1).Select(term => new PairColumn($"mu{term + 1}", false, pair => pair.TermValues[term])),
            .. terms.Where(_ => hasSheets).Select(term => new PairColumn($"sheet{term + 1}", true, pair => pair.Sheets[term])),
            .. solution.Eigenpairs.Any(pair => pair.Certificate is not null) ? Discs : [],
            .. solution.Columns,
        ];
    }

    /// <summary>The disc around doubles. A pair without one has an infinite radius.</summary>
    private static PairColumn[] Discs =>
    [
        new("enclosureCenter", false, pair => pair.Certificate?.Enclosure?.Center ?? pair.Lambda),
        new("enclosureRadius", true, pair => pair.Certificate?.Enclosure?.Radius ?? double.PositiveInfinity),
    ];

    /// <summary>The columns that doubles cannot hold.</summary>
    private static (string Name, Func<Eigenpair, string> Value)[] Texts(Solution solution) =>
        solution.Eigenpairs.Any(pair => pair.Digits.Count > 0)
            ?
            [
                ("digits_re", pair => pair.Digits is [var lambda, ..] ? lambda.Real : "NaN"),
                ("digits_im", pair => pair.Digits is [var lambda, ..] ? lambda.Imaginary : "NaN"),
            ]
            : [];

    private static IEnumerable<Complex> Entries(List<Vec> vectors)
    {
        foreach (var vector in vectors)
            for (var i = 0; i < vector.Length; i++)
                yield return vector[i];
    }

    [GeneratedRegex(@"^(status|method|version|equations|scalars|query|lambda|backwardError|condition|errorBound|enclosure(Center|Radius)"
        + "|(mu|sheet|X|V)[0-9]*|Y|W|.*_(re|im))$")]
    private static partial Regex Taken();

    private static PairColumn[] RealColumns(PairColumn column) => column.IsReal
        ? [column]
        :
        [
            new(column.Name + "_re", true, pair => column.Value(pair).Real),
            new(column.Name + "_im", true, pair => column.Value(pair).Imaginary),
        ];
}
