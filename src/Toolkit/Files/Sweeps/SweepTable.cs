using System.Text;
using Twopar.LinearAlgebra;

namespace Twopar.Files;

/// <summary>A number for each mode at each point.</summary>
internal sealed record SweepColumn(string Name, bool IsReal, Func<ModePoint, Complex> Value);

/// <summary>A sweep in long form, with a row for each mode at each point: the lines of a CSV file, or the arrays of a binary one.</summary>
internal sealed record SweepTable(Sweep Sweep)
{
    public const string FingerprintName = "fingerprint";

    /// <summary>The user's own columns.</summary>
    public IReadOnlyList<SweepColumn> Computed { get; init; } = [];

    /// <summary>Which rows a table shows. JSON and the binary files hold all, so that their counts stay true.</summary>
    public Func<ModePoint, bool> Shows { get; init; } = _ => true;

    /// <summary>The seconds to read the problem and to sweep it, if they were timed.</summary>
    public (double Read, double Solve)? Seconds { get; init; }

    /// <summary>What tells this sweep from any other, if it is known.</summary>
    public long? Fingerprint { get; init; }

    public IEnumerable<ModePoint> Rows => Sweep.Points.SelectMany(point => point.Eigenvalues);

    public static string Status(SolveStatus status) => status == SolveStatus.Converged ? "converged" : "not converged";

    /// <summary>Whether the files have, or may have, a column or variable of this name.</summary>
    public static bool IsTaken(string name) => name.TrimEnd("0123456789".ToCharArray()) is "mu" or "sheet"
        || name.EndsWith("_re", StringComparison.Ordinal) || name.EndsWith("_im", StringComparison.Ordinal)
        || new SweepTable(new Sweep("", true, [], [], [])).Arrays().Any(array => array.Name == name)
        || name is "X" or "Y" or FingerprintName;

    public void WriteCsv(Stream stream)
    {
        var columns = Columns().SelectMany(column => column.IsReal ? [column] : Parts(column)).ToList();
        using var text = new StreamWriter(stream, Encoding.ASCII, leaveOpen: true) { NewLine = "\n" };
        text.WriteLine(string.Join(',', columns.Select(column => column.Name)));
        var digits = new byte[32];
        foreach (var row in Rows.Where(Shows))
            text.WriteLine(string.Join(',', columns.Select(column => Cell(column.Value(row).Real))));

        string Cell(double value) => Encoding.ASCII.GetString(digits, 0, NumberText.Format(value, digits));

        static SweepColumn[] Parts(SweepColumn whole) =>
            [new(whole.Name + "_re", true, row => whole.Value(row).Real), new(whole.Name + "_im", true, row => whole.Value(row).Imaginary)];
    }

    public IEnumerable<OutputArray> Arrays()
    {
        var (rows, marks) = (Rows.ToList(), Sweep.Marks.Select(mark => mark.Name).Distinct().ToList());
        return
        [
            new OutputArray.Text("status", Status(Sweep.Status)),
            new OutputArray.Text("parameter", Sweep.Parameter ?? ""),
            .. Columns().Select(column => List(column.Name, rows, column.Value, column.IsReal)),
            List("pointValue", Sweep.Points, point => point.Value),
            List("pointConverged", Sweep.Points, point => point.Reason is null ? 1 : 0),
            List("pointCountChecked", Sweep.Points, point => point.CountChecked ? 1 : 0),
            new OutputArray.Text("markExpressions", string.Join("; ", marks)),
            List("markExpression", Sweep.Marks, mark => marks.IndexOf(mark.Name) + 1),
            List("markMode", Sweep.Marks, mark => mark.Point.Mode),
            List("markValue", Sweep.Marks, mark => mark.Point.Value),
            List("markLambda", Sweep.Marks, mark => mark.Point.Lambda, isReal: false),
            List("exceptionalValue", Sweep.ExceptionalPoints, point => point.Value),
            List("exceptionalLambda", Sweep.ExceptionalPoints, point => point.Lambda, isReal: false),
            .. Fingerprint is { } fingerprint ? [new OutputArray.Dense(FingerprintName, [], true, [fingerprint])] : (OutputArray[])[],
            .. Vectors("X", rows, equation: 0),
            .. Vectors("Y", rows, equation: 1),
        ];
    }

    private static OutputArray.Dense List<T>(string name, IReadOnlyList<T> items, Func<T, Complex> value, bool isReal = true) =>
        new(name, [items.Count], isReal, items.Select(value));

    /// <summary>One equation's vectors as a matrix, if every row has one and all are of one length.</summary>
    private static OutputArray[] Vectors(string name, List<ModePoint> rows, int equation)
    {
        var vectors = rows.Select(row => row.Vectors.ElementAtOrDefault(equation)).OfType<Vec>().ToList();
        if (vectors is not [{ Length: var length }, ..] || vectors.Count(vector => vector.Length == length) != rows.Count)
            return [];
        var entries = vectors.SelectMany(vector => Enumerable.Range(0, length).Select(i => vector[i]));
        return [new OutputArray.Dense(name, [length, rows.Count], vectors.TrueForAll(vector => vector.IsReal), entries)];
    }

    private IEnumerable<SweepColumn> Columns()
    {
        var terms = Enumerable.Range(0, Rows.Select(row => row.TermValues.Count).DefaultIfEmpty().Max()).ToList();
        var sheets = Rows.Any(row => row.Sheets.Any(sheet => sheet != 0)) ? terms : [];
        var failed = Sweep.Points.Where(point => point.Reason is not null).SelectMany(point => point.Eigenvalues).ToHashSet();
        return
        [
            new("value", true, row => row.Value),
            new("mode", true, row => row.Mode),
            new("lambda", false, row => row.Lambda),
            new("slope", false, row => row.Slope),
            new("mu", false, row => row.Mu),
            new("backwardError", true, row => row.BackwardError),
            new("condition", true, row => row.Condition),
            new("errorBound", true, row => row.ErrorBound),
            new("complete", true, row => failed.Contains(row) ? 0 : 1),
            .. terms.Skip(1).Select(t => new SweepColumn($"mu{t + 1}", false, row => row.TermValues.ElementAtOrDefault(t))),
            .. sheets.Select(t => new SweepColumn($"sheet{t + 1}", true, row => row.Sheets.ElementAtOrDefault(t))),
            .. Computed,
        ];
    }
}
