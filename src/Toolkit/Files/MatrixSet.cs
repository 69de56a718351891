using Twopar.Files;

namespace Twopar;

/// <summary>
/// The named matrices of a file or a folder: Matrix Market, Harwell–Boeing, MAT, Octave, HDF5, PETSc, NumPy and SciPy files, workbooks,
/// delimited text, or the exports of CalculiX and Abaqus.
/// </summary>
/// <example>
/// <code>
/// var matrices = MatrixSet.Load("gun.mat");
/// Coefficient k = matrices["K"];
/// </code>
/// </example>
public sealed class MatrixSet
{
    private readonly Catalog catalog;

    private MatrixSet(string path, IReadOnlyList<Catalog.Member> files) => (Path, catalog) = (path, new Catalog(files));

    /// <summary>The file or folder.</summary>
    public string Path { get; }

    /// <summary>The names of the matrices. For a folder this reads every file, and leaves out those that cannot be read.</summary>
    public IReadOnlyList<string> Names => [.. catalog.All.Where(match => match.Matrix is not null).Select(match => match.Name).Distinct()];

    /// <summary>What was assumed, such as that a line is a title, and what was skipped, in the files that have been read so far.</summary>
    public IReadOnlyList<string> Remarks => [.. catalog.Remarks];

    /// <summary>Whether a file of the folder cannot be read although its extension promises matrices.</summary>
    internal bool HasBrokenFile => catalog.Files.Any(file => file.IsBroken);

    /// <summary>
    /// The matrix of a name. Letter case counts only where it tells names apart, and the field <c>model.K</c> also answers to <c>K</c>.
    /// </summary>
    /// <exception cref="TwoparException">The name is missing or ambiguous, it is not a matrix, or its file is broken.</exception>
    public Coefficient this[string name] => Single(name, Find(name));

    /// <summary>
    /// Opens a file with matrices, or a folder with a file for each matrix. A folder's files are read when they are asked for.
    /// A file that a finite-element job exported stands for all the matrices of that job.
    /// </summary>
    /// <param name="path">The file or folder.</param>
    /// <param name="cancellationToken">Stops the reading, also that which follows later for a folder.</param>
    /// <exception cref="TwoparException">The path does not exist, or the file is broken, holds no matrix or is past a limit.</exception>
    public static MatrixSet Load(string path, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        path = InputPath.Resolve(path);
        if (Directory.Exists(path))
            return new MatrixSet(path, InputMembers.OfFolder(path, cancellationToken));
        var set = new MatrixSet(path, InputMembers.OfFile(path, cancellationToken));
        if (set.catalog.Files[0].Fault is { } fault)
            throw fault;
        return set.Names.Count > 0
            ? set
            : throw new TwoparException(string.Join(" ", set.Remarks.Append($"{Wording.Printable(path)} holds no matrix.")));
    }

    /// <summary>Reads a file that holds one matrix. That of a finite-element job has the numbering of the whole job.</summary>
    /// <exception cref="TwoparException">The file is missing or broken, or it holds several matrices or none.</exception>
    public static Coefficient Read(string path)
    {
        var set = Load(path);
        return (File.Exists(set.Path) && ExportFile.Of(set.Path)?.Name is { } own ? [own] : set.Names) is [var name]
            ? set[name]
            : throw new TwoparException($"{set.Path} should hold one matrix. {set.Inventory()} Choose by name with MatrixSet.Load.");
    }

    /// <summary>
    /// Writes matrices to a .npz or .mat file, or else to a folder with a Matrix Market file for each. A single matrix can also go to a
    /// .mtx file. A failed or cancelled call leaves existing files untouched.
    /// </summary>
    /// <exception cref="TwoparException">The path cannot be written, or the format cannot hold a name or a matrix.</exception>
    public static void Save(string path, IReadOnlyDictionary<string, Coefficient> matrices, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(matrices);
        MatrixOutput.Save(path, matrices, cancellationToken);
    }

    /// <summary>
    /// Whether a matrix answers to the name. It also does if it is ambiguous or its file is broken, which the indexer explains.
    /// </summary>
    public bool Contains(string name) => Find(name).Exists(match => match.Matrix is not null || match.File.Fault is not null);

    /// <summary>Looks for a 1×1 variable. The scalar <c>k</c> never matches a matrix <c>K</c>.</summary>
    /// <exception cref="TwoparException">The name is ambiguous, or its file is broken.</exception>
    public bool TryGetScalar(string name, out Complex value)
    {
        var scalars = Find(name).FindAll(match => IsScalar(match.Matrix) || match.File.Fault is not null);

        // Where everything is 1×1, only the letter case tells a matrix from a scalar.
        var differsInCase = scalars.Exists(match => !match.Name.EndsWith(name, StringComparison.Ordinal));
        if (differsInCase && catalog.All.All(match => match.Matrix is null || IsScalar(match.Matrix)))
            scalars.Clear();
        value = scalars.Count > 0 ? Single(name, scalars)[0, 0] : default;
        return scalars.Count > 0;
    }

    private static bool IsScalar(Coefficient? matrix) => matrix is { RowCount: 1, ColumnCount: 1 };

    private List<Catalog.Match> Find(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return catalog.Find(name);
    }

    private Coefficient Single(string name, List<Catalog.Match> matches) => matches switch
    {
        [{ Matrix: { } matrix }] => matrix,
        [{ File.Fault: { } fault }] => throw new TwoparException(fault.Message, fault),
        [var match] => throw new TwoparException(
            $"{match.File.Path}: {match.Name} cannot serve as a matrix: it is {match.Variable!.Skipped}."),
        [] => throw new TwoparException($"{Path} has no matrix {Wording.Printable(name)}. {Inventory()}"),
        _ => throw new TwoparException(
            $"{Path}: the name {name} is ambiguous: it fits {Wording.List(matches.Select(match => match.Description), " and ")}. "
            + "Remove or rename all but one."),
    };

    private string Inventory()
    {
        var names = Names;
        var broken = catalog.Files.Where(file => file.IsBroken).Select(file => $" Skipped {file.Fault!.Message}").Distinct().Take(3);
        return (names.Count == 0 ? "It holds none." : $"It holds {Wording.List(names)}.") + string.Concat(broken);
    }
}
