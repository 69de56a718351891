namespace Twopar.Files;

/// <summary>The files that a path stands for. The exports of a finite-element job go by the names of their matrices: K, M and C.</summary>
internal static class InputMembers
{
    /// <summary>A file by itself, or with the other exports of its job.</summary>
    public static List<Catalog.Member> OfFile(string path, CancellationToken cancellationToken)
    {
        if (ExportFile.Of(path) is not { Name: not null } export)
            return [Plain(path, isInFolder: false, cancellationToken)];
        var folder = Path.GetDirectoryName(path);
        var beside = InputPath.MatrixFiles(string.IsNullOrEmpty(folder) ? "." : folder)
            .Select(other => Path.GetFileName(other))
            .Where(name => name != export.FileName)
            .Select(name => ExportFile.Of(Path.Join(folder, name)));
        var jobs = Job.Among(beside.OfType<ExportFile>().Append(export), cancellationToken);
        return [.. Exports(jobs.First(job => job.Files.Contains(export)))];
    }

    public static List<Catalog.Member> OfFolder(string folder, CancellationToken cancellationToken)
    {
        var files = InputPath.MatrixFiles(folder).Select(path => (Path: path, Export: ExportFile.Of(path))).ToList();
        var jobs = Job.Among(files.Select(file => file.Export).OfType<ExportFile>(), cancellationToken);
        return
        [
            .. files.Where(file => file.Export is null).Select(file => Plain(file.Path, isInFolder: true, cancellationToken)),
            .. jobs.Count > 1 ? Undecided(folder, jobs) : jobs.SelectMany(Exports),
        ];
    }

    private static Catalog.Member Plain(string path, bool isInFolder, CancellationToken cancellationToken) =>
        new(path, MatrixFile.Stem(path), isInFolder, () => MatrixFile.Read(path, cancellationToken));

    private static Catalog.Member Exported(ExportFile file, Func<Contents> read) =>
        new(file.Path, file.Name!, isInFolder: true, read) { IsOriginal = true };

    private static IEnumerable<Catalog.Member> Exports(Job job) => job.Files.Select(file => Exported(file, () => job.Read(file)));

    /// <summary>Matrices of different jobs must never be mixed, so each of their names leads to the same refusal.</summary>
    private static IEnumerable<Catalog.Member> Undecided(string folder, List<Job> jobs)
    {
        var list = Wording.List(jobs.Select(job => $"{job.Title} ({job.Files[0].FileName})"), " and ");
        var message = Wording.Printable(
            $"{folder}: It holds the exports of {jobs.Count} jobs: {list}. Name a file of the one that you mean, in place of the folder.");
        return jobs.SelectMany(job => job.Files).DistinctBy(file => file.Name).Select(file => Exported(file, Refuse));

        Contents Refuse() => throw new TwoparException(message);
    }
}
