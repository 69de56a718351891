namespace Twopar.Files;

/// <summary>A variable of a file: a matrix, or the reason why it was skipped, which completes "it is ...".</summary>
internal sealed record Variable(string Name, Coefficient? Matrix, string? Skipped = null);

/// <summary>What a reader has found in one file.</summary>
internal sealed class Contents(string stem, Budget budget)
{
    private readonly OrderedDictionary<string, Variable> variables = [];
    private readonly List<string> remarks = [];

    /// <summary>The name of a matrix that has none in the file.</summary>
    public string Stem => stem;

    public Budget Budget => budget;

    public IReadOnlyList<Variable> Variables => variables.Values;

    public IReadOnlyList<string> Remarks => remarks;

    /// <summary>The name of a cell's or struct array's item: R_1, R_2, or just R if there is one.</summary>
    public static string ItemName(string name, long index, long count) => count == 1 ? name : Wording.Invariant($"{name}_{index + 1}");

    /// <summary>The name of a struct's field, or without a field the name itself.</summary>
    public static string FieldName(string name, string? field) => Checked(field is null ? name : $"{name}.{field}");

    /// <summary>The number of entries of an array, or <see cref="long.MaxValue"/> if that is absurd.</summary>
    public static long Count(IEnumerable<long> shape) =>
        shape.Aggregate(1L, (count, length) => length < 0 ? throw new TwoparException("An array has a negative size: the file is damaged.")
            : (long)Int128.Min((Int128)count * length, long.MaxValue));

    /// <summary>Adds a dense array if it has at most two dimensions, and returns whether it was read. A vector is a column.</summary>
    public bool AddDense(string name, long[] shape, bool byRows, Func<int, Values> read)
    {
        if (Count(shape) == 0 || shape.Skip(2).Any(length => length != 1))
        {
            Skip(name, Count(shape) == 0 ? "empty" : $"an array of {shape.Length} dimensions");
            return false;
        }

        var (rows, columns) = (shape.Length > 0 ? shape[0] : 1, shape.Length > 1 ? shape[1] : 1);
        Add(name, read(Budget.Entries(rows, columns)).ToDense((int)rows, (int)columns, byRows, budget));
        return true;
    }

    public Variable? Named(string name) => variables.GetValueOrDefault(name);

    /// <summary>A place for variables that have to be read, but are not wanted.</summary>
    public Contents Discarded() => new(stem, budget);

    public void Add(string name, Coefficient matrix) =>
        Add(matrix.RowCount == 0 || matrix.ColumnCount == 0 ? new Variable(name, null, "empty") : new Variable(name, matrix));

    public void Skip(string name, string reason) => Add(new Variable(name, null, reason));

    public void Remark(string text) => remarks.Add(text);

    private static string Checked(string name) =>
        name.Length <= 512 ? name : throw new TwoparException($"The name {Wording.Quote(name)} is past the limit of 512 characters.");

    private void Add(Variable variable)
    {
        var name = Wording.Printable(Checked(variable.Name));
        variables[name] = variables.ContainsKey(name)
            ? new Variable(name, null, "ambiguous, since the file holds that name twice (items of a cell count as NAME_1, NAME_2)")
            : variable with { Name = name };
    }
}
