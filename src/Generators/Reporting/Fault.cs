using Microsoft.CodeAnalysis;

namespace Twopar.Generators.Reporting;

/// <summary>A diagnostic without a position in a file, so that it stays valid while the text around it moves.</summary>
internal sealed record Fault(DiagnosticDescriptor Rule, Place Place, string Message)
{
    /// <summary>The cause and the mend. A build shows only the first line of a diagnostic.</summary>
    public string Message { get; } = Escape.OneLine(Message);
}

/// <summary>The parts of a declaration.</summary>
internal enum Part
{
    Type,
    Attribute,
    Equation,
    Eigenvalue,
    Scalars,
    Parameters,
    Pencil,
}

/// <summary>A place in a declaration.</summary>
/// <param name="Part">The kind of part.</param>
/// <param name="Index">Which attribute, equation or pencil; for a type, how many levels further out.</param>
/// <param name="Column">The first character in the string's value, counted from 1; 0 for the whole argument.</param>
/// <param name="Length">The number of characters.</param>
internal readonly record struct Place(Part Part, int Index = 0, int Column = 0, int Length = 0)
{
    public static Place OfType(int level = 0) => new(Part.Type, level);
}
