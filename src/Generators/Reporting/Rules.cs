using Microsoft.CodeAnalysis;
using Twopar.Symbolic;

namespace Twopar.Generators.Reporting;

/// <summary>The numbered diagnostics. All are errors that no setting turns off, since each leaves a class unwritten or unproved.</summary>
internal static class Rules
{
    public static readonly DiagnosticDescriptor Syntax = Error("TP001", "The text is not in the equation language");
    public static readonly DiagnosticDescriptor NotLinearInMatrices = Error("TP002", "The equation is not linear in its matrices");
    public static readonly DiagnosticDescriptor NoPencil = Error("TP003", "No term can have a pencil");
    public static readonly DiagnosticDescriptor Refuted = Error("TP004", "The pencil is refuted");
    public static readonly DiagnosticDescriptor NotPartial = Error("TP005", "The class is not partial");
    public static readonly DiagnosticDescriptor NameClash = Error("TP006", "A name clashes or is missing");
    public static readonly DiagnosticDescriptor NotLinearInParameters = Error("TP007", "The text is not linear in the parameters");
    public static readonly DiagnosticDescriptor DivisionByZero = Error("TP008", "The text divides by zero");
    public static readonly DiagnosticDescriptor Limit = Error("TP009", "The text is past a limit");
    public static readonly DiagnosticDescriptor UnfitClass = Error("TP010", "The class cannot hold a problem");
    public static readonly DiagnosticDescriptor StrayPencil = Error("TP011", "The pencil has no term to stand for");
    public static readonly DiagnosticDescriptor Failure = Error("TP012", "The generator failed");

    public static DiagnosticDescriptor For(EquationError error) => error switch
    {
        EquationError.NotLinearInMatrices => NotLinearInMatrices,
        EquationError.NotLinearInParameters => NotLinearInParameters,
        EquationError.NoPencil => NoPencil,
        EquationError.Name => NameClash,
        EquationError.DivisionByZero => DivisionByZero,
        EquationError.Limit => Limit,
        _ => Syntax,
    };

    private static DiagnosticDescriptor Error(string id, string title) =>
        new(id, title, "{0}", "Twopar", DiagnosticSeverity.Error, isEnabledByDefault: true,
            customTags: WellKnownDiagnosticTags.NotConfigurable);
}
