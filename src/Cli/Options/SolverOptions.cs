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
    private readonly Option<Backend?> backend = Flags.Backend();

    public Option[] All => [allSheets, checkCount, tolerance, start, digits, certify, backend];

    /// <summary>Refuses what does not go with the problem's kind.</summary>
    public void Check(ParseResult parsed, bool isEquation)
    {
        if (!isEquation)
            parsed.Refuse("belongs to an --equation with roots. A two-parameter problem has no sheets.", allSheets);
        if (parsed.GetValue(digits) is > SolveOptions.MostDigits and var tooMany)
            throw new TwoparException($"--digits gives up to {SolveOptions.MostDigits} digits, not {tooMany}.");
    }

    public SolveOptions Read(ParseResult parsed, IProgress<SolveProgress>? progress, CancellationToken cancellation) => new()
    {
        AllSheets = parsed.Has(allSheets),
        CheckCount = parsed.GetValue(checkCount) ?? CountCheck.Auto,
        Tolerance = parsed.GetValue(tolerance),
        Start = parsed.GetValue(start) is { } path ? StartVectors(MatrixSet.Load(path, cancellation)) : null,
        Digits = parsed.GetValue(digits),
        Certify = parsed.Has(certify),
        TypedScalars = TypedScalars(parsed),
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
