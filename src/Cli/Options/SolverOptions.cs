using System.CommandLine;
using MathNetVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Twopar.Cli;

/// <summary>The options that say how a solve works, whatever it looks for.</summary>
internal sealed class SolverOptions
{
    private readonly Option<bool> allSheets =
        Flags.Switch("--all-sheets", "Also find the eigenvalues on the other sheets of an equation's roots.");
    private readonly Option<CountCheck?> checkCount = Flags.Choice<CountCheck>(
        "--check-count", "When an independent count checks that no eigenvalue is missing. auto counts unless that doubles a long solve.");
    private readonly Option<double?> tolerance =
        Flags.Positive("--tolerance", "T", "Accept a backward error of T, from 1e-14 to 1e-3, for less work.");
    private readonly Option<string?> start =
        Flags.Text("--start", "FILE", "Begin from the columns of a matrix, or from the X that --out has saved.");
    private readonly Option<int?> digits = Flags.Whole("--digits", "D", "Refine each eigenvalue to D significant digits, up to 30.");
    private readonly Option<bool> certify =
        Flags.Switch("--certify", "Prove for each eigenvalue that a small disc holds it alone, and that it is simple.");
    private readonly Option<string?> normalize = Flags.Text(
        "--normalize", "unit|max|NAME", "Scale x to length 1, to a largest entry of 1, or to xᴴ NAME x = 1 for a matrix such as M.");
    private readonly Option<Backend?> backend = Flags.Backend();

    public Option[] All => [allSheets, checkCount, tolerance, start, backend];

    /// <summary>The options that only a single solve honours.</summary>
    public Option[] ForResults => [digits, certify, normalize];

    /// <summary>Refuses what does not go with the problem's kind.</summary>
    public void Check(ParseResult parsed, bool isEquation)
    {
        if (!isEquation)
            parsed.Refuse("belongs to an --equation with roots. A two-parameter problem has no sheets.", allSheets);
        if (parsed.GetValue(digits) is > SolveOptions.MostDigits and var tooMany)
            throw new TwoparException($"--digits gives up to {SolveOptions.MostDigits} digits, not {tooMany}.");
    }

    /// <summary>The rule for the vectors' length. Its matrix is one of the first equation's, or any other of the input.</summary>
    public Normalization? NormalizationOf(ParseResult parsed, ProblemInput input, Problem problem) => parsed.GetValue(normalize) switch
    {
        null or "unit" => null,
        "max" => Normalization.Max,
        var name when Array.Find(problem.Form.Large.Summands, summand => summand.Name == name) is { } own => Normalization.By(own.Matrix),
        var name when input.Files is { } files && files.Contains(name) => Normalization.By(files[name]),
        var name => throw new TwoparException($"--normalize needs unit, max or a matrix's name, not {Wording.Quote(name)}. "
            + $"The equation has {Wording.List(problem.Form.Large.Summands.Select(summand => summand.Name))}."),
    };

    public SolveOptions Read(
        ParseResult parsed, IProgress<SolveProgress>? progress, CancellationToken cancellation, Normalization? rule = null) => new()
        {
            Normalization = rule,
            AllSheets = parsed.Has(allSheets),
            CheckCount = parsed.GetValue(checkCount) ?? CountCheck.Auto,
            Tolerance = parsed.GetValue(tolerance),
            Start = parsed.GetValue(start) is { } path ? StartVectors(MatrixSet.Load(path, cancellation)) : null,
            Digits = parsed.GetValue(digits),
            Certify = parsed.Has(certify),
            TypedScalars = parsed.Has(digits) || parsed.Has(certify) ? TypedScalars(parsed) : null,
            Backend = parsed.GetValue(backend) ?? Backend.Auto,
            Progress = progress,
        };

    /// <summary>The values of --set as they were typed. Reading the problem has checked them.</summary>
    private static Dictionary<string, string> TypedScalars(ParseResult parsed) => (parsed.GetValue<string[]>("--set") ?? [])
        .Select(assignment => assignment.Replace('−', '-').Split('=', StringSplitOptions.TrimEntries))
        .ToDictionary(sides => sides[0], sides => sides[^1]);

    /// <summary>The columns of X, or of the only matrix. A single row is a vector too, as NumPy saves one.</summary>
    private static MathNetVector[] StartVectors(MatrixSet file)
    {
        var matrix = file[file.Names.ToList() is [var only] ? only : "X"].ToComplexMatrix();
        return [.. matrix.RowCount == 1 && matrix.ColumnCount > 1 ? matrix.EnumerateRows() : matrix.EnumerateColumns()];
    }
}
