namespace Twopar.Files;

/// <summary>Finds variables by name in the files of a <see cref="MatrixSet"/>, reading only the files that a question needs.</summary>
internal sealed class Catalog(IReadOnlyList<Catalog.Member> files)
{
    public IReadOnlyList<Member> Files => files;

    /// <summary>Every variable under the name that it is listed by. A file of a folder that holds one variable goes by its stem.</summary>
    public IEnumerable<Match> All => files.SelectMany(file => file.IsInFolder && (file.Fault is not null || file.Only is not null)
        ? [new Match(file.Stem, file)]
        : Variables(file));

    /// <summary>What was assumed or skipped in the files that have been read so far.</summary>
    public IEnumerable<string> Remarks => files.SelectMany(RemarksOn).Distinct();

    /// <summary>The best matches of a name: by spelling before letter case, and a whole name before a struct's field.</summary>
    public List<Match> Find(string name)
    {
        if (files is [{ IsInFolder: false } only] && only.Named(name) is { } exact)
            return [new Match(name, only, exact)];

        // A file that is named after the matrix settles it without a look into any other.
        var named = Resolve(ByStem(files.Where(file => !file.IsOriginal), name, StringComparison.Ordinal));
        if (named.Exists(match => match.IsSerious) || (named.Count > 0 && !files.Any(file => file.IsOriginal)))
            return named;
        var variables = files.Where(file => file.MayHold(name)).SelectMany(Variables).ToList();
        foreach (var comparison in new[] { StringComparison.Ordinal, StringComparison.OrdinalIgnoreCase })
        {
            var found = Resolve(ByStem(files, name, comparison).Concat(variables.Where(match => match.Name.Equals(name, comparison))));
            if (found.Count == 0)
                found = Resolve(variables.Where(match => match.Name.EndsWith("." + name, comparison)));
            if (found.Count > 0)
                return found;
        }

        return [];
    }

    private static IEnumerable<Match> Variables(Member file) => file.Variables.Select(variable => new Match(variable.Name, file, variable));

    /// <summary>
    /// Drops what is found twice. A matrix goes before a skipped variable or notes of the same name,
    /// and a converted file before its original.
    /// </summary>
    private static List<Match> Resolve(IEnumerable<Match> matches)
    {
        var ranks = matches.DistinctBy(match => (match.File, match.Variable?.Name))
            .GroupBy(match => !match.IsSerious ? 2 : match.File.IsOriginal ? 1 : 0);
        return ranks.MinBy(rank => rank.Key)?.ToList() ?? [];
    }

    private static IEnumerable<Match> ByStem(IEnumerable<Member> files, string name, StringComparison comparison) => files
        .Where(file => file.IsInFolder && file.Stem.Equals(name, comparison))
        .SelectMany(file => file.Fault is not null || file.Only is not null
            ? [new Match(file.Stem, file)]
            : Variables(file).Where(match => match.Name.Equals(name, comparison)));

    /// <summary>An original that gives way to another file may be the newer of the two, so the user is told.</summary>
    private IEnumerable<string> RemarksOn(Member file) =>
        file is { IsOriginal: true, IsInFolder: true } && files.Any(other => other.IsRead && other.Stem == file.Stem)
        && Find(file.Stem) is [{ File.IsOriginal: false, Matrix: not null } taken]
            ? [$"{file.Path}: Passed it over, since {taken.File.Name} also holds {file.Stem}."]
            : file.IsRead ? file.Remarks : [];

    /// <summary>A variable, or a file that could not be read, under one of its names.</summary>
    internal sealed record Match(string Name, Member File, Variable? Named = null)
    {
        public Variable? Variable => Named ?? File.Only;

        public Coefficient? Matrix => Variable?.Matrix;

        /// <summary>Whether it is a matrix, or should have been one.</summary>
        public bool IsSerious => Matrix is not null || File.IsBroken;

        public string Description => !File.IsInFolder ? Name : Named is null ? File.Name : $"{Name} in {File.Name}";
    }

    /// <summary>A file, read when first needed. In a folder it answers to its stem.</summary>
    internal sealed class Member(string path, string stem, bool isInFolder, Func<Contents> read)
    {
        private readonly Lazy<(Contents? Contents, TwoparException? Fault)> outcome = new(() =>
        {
            try
            {
                return (read(), null);
            }
            catch (TwoparException fault)
            {
                return (null, fault);
            }
        });

        public string Path { get; } = Wording.Printable(path);

        public string Name => System.IO.Path.GetFileName(Path);

        public string Stem { get; } = Wording.Printable(stem);

        public bool IsInFolder => isInFolder;

        /// <summary>Whether it gives way to a file in another format that holds the same name.</summary>
        public bool IsOriginal { get; init; } = MatrixFile.IsOriginal(path);

        public bool IsRead => outcome.IsValueCreated;

        public TwoparException? Fault => outcome.Value.Fault;

        /// <summary>Whether it could not be read although its name promises matrices.</summary>
        public bool IsBroken => Fault is not null && !MatrixFile.IsUncertain(Path);

        public IReadOnlyList<Variable> Variables => outcome.Value.Contents?.Variables ?? [];

        /// <summary>The variable that the file stands for: its only one, or its only matrix unless another has the file's name.</summary>
        public Variable? Only => Variables is [var only] ? only
            : Variables.Where(v => v.Matrix is not null || v.Name.Equals(Stem, StringComparison.OrdinalIgnoreCase)).Take(2).ToList()
                is [{ Matrix: not null } matrix] ? matrix
            : null;

        public IEnumerable<string> Remarks
        {
            get
            {
                if (Fault is not null)
                    return [$"Skipped {Fault.Message}"];
                var skipped = Variables.Where(variable => variable.Matrix is null).Select(v => $"{v.Name}, which is {v.Skipped}").ToList();
                var remarks = outcome.Value.Contents!.Remarks.Concat(
                    skipped.Count == 0 ? [] : [$"Skipped {Wording.List(skipped, "; ", 8)}."]);
                return remarks.Select(remark => $"{Path}: {remark}");
            }
        }

        /// <summary>Whether it is worth reading for a name. The matrices in a PETSc file A are A_1, A_2.</summary>
        public bool MayHold(string name) => !isInFolder || MatrixFile.IsContainer(Path)
            || name.Equals(Stem, StringComparison.OrdinalIgnoreCase) || name.StartsWith(Stem + "_", StringComparison.OrdinalIgnoreCase);

        public Variable? Named(string name) => outcome.Value.Contents?.Named(name);
    }
}
