namespace Twopar.Files;

/// <summary>Finds variables by name in the files of a <see cref="MatrixSet"/>, reading only the files that a question needs.</summary>
internal sealed class Catalog(IReadOnlyList<Catalog.Member> files)
{
    public IReadOnlyList<Member> Files => files;

    /// <summary>Every variable under the name that it is listed by. A file of a folder that holds one variable goes by its stem.</summary>
    public IEnumerable<Match> All => files.SelectMany(file => file.IsInFolder && (file.Fault is not null || file.Only is not null)
        ? [new Match(file.Stem, file)]
        : Variables(file));

    /// <summary>The best matches of a name: by spelling before letter case, and a whole name before a struct's field.</summary>
    public List<Match> Find(string name)
    {
        if (files is [{ IsInFolder: false } only] && only.Named(name) is { } exact)
            return [new Match(name, only, exact)];

        // A file that is named after the matrix settles it without a look into any other.
        var named = Resolve(ByStem(name, StringComparison.Ordinal));
        if (named.Count > 0)
            return named;
        var variables = files.Where(file => file.IsContainer || file.Stem.Equals(name, StringComparison.OrdinalIgnoreCase))
            .SelectMany(Variables)
            .ToList();
        foreach (var comparison in new[] { StringComparison.Ordinal, StringComparison.OrdinalIgnoreCase })
        {
            var found = Resolve(ByStem(name, comparison).Concat(variables.Where(match => match.Name.Equals(name, comparison))));
            if (found.Count == 0)
                found = Resolve(variables.Where(match => match.Name.EndsWith("." + name, comparison)));
            if (found.Count > 0)
                return found;
        }

        return [];
    }

    private static IEnumerable<Match> Variables(Member file) => file.Variables.Select(variable => new Match(variable.Name, file, variable));

    /// <summary>Drops what is found twice, and lets a matrix go before a skipped variable or notes of the same name.</summary>
    private static List<Match> Resolve(IEnumerable<Match> matches)
    {
        var all = matches.DistinctBy(match => (match.File, match.Variable?.Name)).ToList();
        var serious = all.FindAll(match => match.Matrix is not null || match.File.IsBroken);
        return serious.Count > 0 ? serious : all;
    }

    private IEnumerable<Match> ByStem(string name, StringComparison comparison) => files
        .Where(file => file.IsInFolder && file.Stem.Equals(name, comparison))
        .SelectMany(file => file.Fault is not null || file.Only is not null
            ? [new Match(file.Stem, file)]
            : Variables(file).Where(match => match.Name.Equals(name, comparison)));

    /// <summary>A variable, or a file that could not be read, under one of its names.</summary>
    internal sealed record Match(string Name, Member File, Variable? Named = null)
    {
        public Variable? Variable => Named ?? File.Only;

        public Coefficient? Matrix => Variable?.Matrix;

        public string Description => !File.IsInFolder ? Name : Named is null ? File.Name : $"{Name} in {File.Name}";
    }

    /// <summary>A file, read when first needed.</summary>
    internal sealed class Member(string path, bool isInFolder, CancellationToken cancellationToken)
    {
        private readonly Lazy<(Contents? Contents, TwoparException? Fault)> outcome = new(() =>
        {
            try
            {
                return (MatrixFile.Read(path, cancellationToken), null);
            }
            catch (TwoparException fault)
            {
                return (null, fault);
            }
        });

        public string Path { get; } = Wording.Printable(path);

        public string Name => System.IO.Path.GetFileName(Path);

        public string Stem { get; } = MatrixFile.Stem(Wording.Printable(path));

        public bool IsInFolder => isInFolder;

        public bool IsContainer => !isInFolder || MatrixFile.IsContainer(Path);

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

        public Variable? Named(string name) => outcome.Value.Contents?.Named(name);
    }
}
