namespace Twopar.Files;

/// <summary>
/// The matrices that one run of a finite-element code has exported. They are read together, since a file may leave out degrees of
/// freedom that the others have, and all must share one numbering.
/// </summary>
internal sealed class Job
{
    /// <summary>What Abaqus puts on the diagonal of the stiffness matrix for a degree of freedom that is held fixed.</summary>
    private const double AbaqusPenalty = 1e36;

    /// <summary>
    /// How many equations a job may have beyond those that its entries could reach. A mass file alone can leave many out,
    /// but one wrong index should not call for gigabytes.
    /// </summary>
    private const int MaxUnlisted = 10_000_000;

    private readonly Lazy<Dictionary<ExportFile, Contents>> matrices;

    private Job(string title, IEnumerable<ExportFile> files, CancellationToken cancellationToken)
    {
        (Title, Files) = (title, [.. files.OrderBy(file => file.Name != ExportFile.Stiffness)]);
        matrices = new(() => ReadAll(new Budget(cancellationToken)));
    }

    public string Title { get; }

    /// <summary>Its files, with the stiffness matrix first.</summary>
    public IReadOnlyList<ExportFile> Files { get; }

    /// <summary>Sorts files into jobs. Where several steps have exported the same kind of matrix, each step counts as a job.</summary>
    public static List<Job> Among(IEnumerable<ExportFile> files, CancellationToken cancellationToken) =>
    [
        .. files.Where(file => file.Name is not null).GroupBy(file => (file.Code, file.Job)).SelectMany(job =>
            job.CountBy(file => file.Name!).All(tally => tally.Value == 1) || job.Key.Code != FiniteElementCode.Abaqus
                ? [new Job(job.Key.Job, job, cancellationToken)]
                : job.GroupBy(file => file.Step).Select(step => new Job($"{job.Key.Job}, step {step.Key}", step, cancellationToken))),
    ];

    /// <exception cref="TwoparException">This file or another of the job is broken.</exception>
    public Contents Read(ExportFile file) => matrices.Value[file];

    private static int Order(List<ExportedEntries> all)
    {
        var (widest, entries) = (all.MaxBy(exported => exported.Largest.Index)!, all.Sum(exported => (long)exported.Entries.Count));
        var (order, line) = widest.Largest;
        return order <= (2 * entries) + MaxUnlisted ? order : throw new TwoparException(Wording.Printable(
            $"{widest.File.Path}: line {line}: a job with {Wording.Count(entries, "entry", "entries")} has no equation {order}."));
    }

    /// <summary>CalculiX lists every diagonal entry, each after the rest of its column, and every freedom in a file job.dof.</summary>
    private static void CheckCalculix(ExportedEntries matrix, int order, Budget budget)
    {
        var (entries, last) = (matrix.Entries, matrix.Largest.Index - 1);
        if (!Enumerable.Range(0, entries.Count).Any(k => entries.Rows[k] == last && entries.Columns[k] == last))
            throw new TwoparException($"It ends before the diagonal entry of equation {last + 1}: the file is cut short.");
        if (matrix.File.Name != ExportFile.Stiffness)
            return;
        var list = Path.Join(Path.GetDirectoryName(matrix.File.Path), matrix.File.Job + ".dof");
        var expected = Math.Max(order, File.Exists(list) ? MatrixFile.ReadLines(list, budget, CountFilled) : 0);
        if (last + 1 < expected)
            throw new TwoparException($"It ends at equation {last + 1} of the job's {expected}: it is cut short, or from another run.");

        static long CountFilled(TextLines lines)
        {
            var count = 0L;
            while (lines.TryRead(out var line))
                count += new Words(line, lines).AtEnd ? 0 : 1;
            return count;
        }
    }

    private static Contents Assemble(ExportedEntries exported, int order, Budget budget)
    {
        var (file, entries) = (exported.File, exported.Entries);
        if (file.Code == FiniteElementCode.CalculiX)
            CheckCalculix(exported, order, budget);
        var isWhole = exported.ListsBothTriangles(order, budget);
        var reading = isWhole ? "with both triangles as listed"
            : entries.Sides is (false, false) ? "which is diagonal"
            : "and mirrored its triangle";
        var matrix = entries.ToSparse(order, order, budget, isWhole ? Symmetry.General : Symmetry.Symmetric);
        var contents = new Contents(file.Name!, budget);
        contents.Add(contents.Stem, matrix);
        contents.Remark($"Took it for {file.Code}'s {file.Role} matrix {file.Name}, {reading}.");
        var starts = matrix.ToSparse().RowStarts;
        if (Enumerable.Range(0, order).Count(row => starts[row] == starts[row + 1]) is > 0 and var absent)
            contents.Remark($"It has no entries for {absent} of the job's {order} degrees of freedom. Their rows are zero.");
        if (file is { Code: FiniteElementCode.Abaqus, Name: ExportFile.Stiffness }
            && StoredEntries.Of(matrix).Count(entry => entry.Row == entry.Column && entry.Value.Real >= AbaqusPenalty) is > 0 and var held)
        {
            contents.Remark($"Kept the 1e36 with which Abaqus holds {Wording.Count(held, "degree", "degrees")} of freedom fixed.");
        }

        return contents;
    }

    private Dictionary<ExportFile, Contents> ReadAll(Budget budget)
    {
        var freedoms = new Freedoms(budget);
        var all = Files
            .Select(file => MatrixFile.ReadLines(file.Path, budget, lines => ExportedEntries.Read(file, lines, freedoms, budget)))
            .ToList();
        var first = all[0];
        if (all.Find(other => other.NamesNodes != first.NamesNodes) is { } odd)
        {
            throw new TwoparException(Wording.Printable(
                $"{odd.File.Path}: Its layout is not that of {first.File.FileName}, so the two share no numbering. Export both alike."));
        }

        if (first.NamesNodes)
            freedoms.Sort(all.Select(exported => exported.Entries));
        var order = Order(all);
        var read = all.ToDictionary(each => each.File, each => MatrixFile.Explained(each.File.Path, () => Assemble(each, order, budget)));
        if (first.NamesNodes)
            read[first.File].Remark($"Numbered the job's {order} degrees of freedom by ascending node, and within a node by freedom.");
        return read;
    }
}
