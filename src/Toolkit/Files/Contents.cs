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

    public void Add(string name, Coefficient matrix) =>
        Add(matrix.RowCount == 0 || matrix.ColumnCount == 0 ? new Variable(name, null, "empty") : new Variable(name, matrix));

    public void Skip(string name, string reason) => Add(new Variable(name, null, reason));

    public void Remark(string text) => remarks.Add(text);

    private void Add(Variable variable)
    {
        budget.CancellationToken.ThrowIfCancellationRequested();
        var name = Wording.Printable(variable.Name);
        if (variables.Count >= Budget.MaxVariables)
            throw new TwoparException($"It holds more variables than the limit of {Budget.MaxVariables}. Save the matrices on their own.");
        variables[name] = variables.ContainsKey(name)
            ? new Variable(name, null, "ambiguous, since the file holds that name twice (a cell's items count as NAME_1, NAME_2)")
            : variable with { Name = name };
    }
}
