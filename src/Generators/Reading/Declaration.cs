using System.Globalization;
using Twopar.Generators.Reporting;

namespace Twopar.Generators.Reading;

/// <summary>What a user wrote: a type, its equations, the name of λ, declared scalars, and pencils of their own.</summary>
internal sealed record Declaration(
    HostType Type, EquatableList<string> Equations, string? Eigenvalue, EquatableList<string> Scalars, EquatableList<string> Pencils)
{
    /// <summary>The names of the parameters, if the user has listed them.</summary>
    public EquatableList<string> Unknowns { get; init; } = new([]);
}

/// <summary>The type that the members are written into.</summary>
/// <param name="Name">Its simple name.</param>
/// <param name="FullName">How generated code refers to it.</param>
/// <param name="MetadataName">How a compilation finds it again.</param>
/// <param name="Namespace">Null for the global one.</param>
/// <param name="Headers">Such as <c>partial class Outer&lt;T&gt;</c>, from the outermost type to this one.</param>
/// <param name="HasSummary">Whether the user gave it a doc comment.</param>
/// <param name="Members">The names in it that a generated member might want.</param>
/// <param name="ConstructorArities">How many parameters each of its own constructors has.</param>
/// <param name="Faults">Why it cannot take generated members.</param>
internal sealed record HostType(
    string Name,
    string FullName,
    string MetadataName,
    string? Namespace,
    EquatableList<string> Headers,
    bool HasSummary,
    EquatableList<TakenName> Members,
    EquatableList<int> ConstructorArities,
    EquatableList<Fault> Faults)
{
    /// <summary>File names ignore case and type names do not, so a hash (FNV-1a) of the full name tells namesakes apart.</summary>
    public string FileName
    {
        get
        {
            var hash = MetadataName.Aggregate(2166136261, (sum, c) => unchecked((sum ^ c) * 16777619));
            return $"{string.Concat(Name.Where(char.IsLetterOrDigit).Take(60))}.{hash.ToString("x8", CultureInfo.InvariantCulture)}.g.cs";
        }
    }
}

/// <summary>A name that a type has already.</summary>
/// <param name="Name">The name.</param>
/// <param name="Owner">What has it, for a message.</param>
/// <param name="IsOwnMethod">Whether a generated method can overload it. An inherited one might be hidden instead.</param>
internal sealed record TakenName(string Name, string Owner, bool IsOwnMethod = false);
