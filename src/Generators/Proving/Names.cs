using Microsoft.CodeAnalysis.CSharp;
using Twopar.Generators.Reading;
using Twopar.Generators.Reporting;

namespace Twopar.Generators.Proving;

/// <summary>Keeps three sets of names apart: the equation's, the generated members', and those that the class has already.</summary>
internal static class Names
{
    /// <summary>The private field that holds the library's problem.</summary>
    public const string Field = "__problem";

    /// <summary>A scalar of every class whose equation names it, so that it can be given another value than π.</summary>
    public const string Pi = "pi";

    /// <summary>The constants that hold the equations.</summary>
    public static readonly string[] Constants = ["Equation", "SecondEquation"];

    private static readonly string[] Methods =
        ["Load", "With", "Solve", "SolveInDisc", "SolveAll", "ConditioningAt", "Certify", "ToNonlinearProblem", "ToTwoParameterProblem"];

    private static readonly string[] Fields = [.. Constants, Field];

    /// <summary>The further methods of a class with named parameters.</summary>
    private static readonly string[] SystemMethods = ["SolveNear", "ParametersOf", "ToMultiparameterProblem"];

    /// <summary>What C# does not allow as the name of a tuple's element, beside Item1 and its kind.</summary>
    private static readonly string[] TupleMembers = ["Rest", "ToString", "Equals", "GetHashCode", "CompareTo", "Deconstruct"];

    public static bool MayClash(string name) => Methods.Contains(name) || SystemMethods.Contains(name) || Fields.Contains(name);

    /// <summary>A name for a local or a parameter of the generator's own, which gives way to the equation's names.</summary>
    public static string Unused(this ProblemModel model, string name) =>
        model.Unknowns.Contains(name) || model.Parameters.Any(parameter => parameter.Name == name) ? model.Unused(name + "_") : name;

    public static IEnumerable<Fault> Clashes(ProblemModel model)
    {
        foreach (var parameter in model.Parameters)
        {
            if (Clash(parameter.Name, model) is { } clash)
                yield return Fault(parameter.Place, $"The {parameter.Kind} {parameter.Name} {clash}; rename it in the equation.");
        }

        foreach (var name in model.System?.Parameters ?? [])
        {
            if (!SyntaxFacts.IsValidIdentifier(name) || TupleMembers.Contains(name) || name.TrimEnd([.. "0123456789"]) == "Item")
                yield return Fault(new Place(Part.Parameters), $"The parameter {name} cannot name a result in C#; rename it.");
        }

        foreach (var taken in model.Type.Members.Where(taken => Blocks(taken, model)))
            yield return Fault(Place.OfType(), $"The generated member {taken.Name} has the name of {taken.Owner}; rename that.");

        static Fault Fault(Place place, string message) => new(Rules.NameClash, place, message);
    }

    private static bool IsMethod(string name, ProblemModel model) =>
        Methods.Contains(name) || (model.System is not null && SystemMethods.Contains(name));

    private static bool Blocks(TakenName taken, ProblemModel model) =>
        Fields.Contains(taken.Name) || (IsMethod(taken.Name, model) && !taken.IsOwnMethod);

    private static string? Clash(string name, ProblemModel model)
    {
        if (!SyntaxFacts.IsValidIdentifier(name))
            return "is not a name in C#";
        if (IsMethod(name, model) || Fields.Contains(name)
            || model.Parameters.Any(other => name == "get_" + other.Name || name == "set_" + other.Name))
            return "has the name of a generated member";
        return model.Type.Members.FirstOrDefault(taken => taken.Name == name) is { } member ? $"has the name of {member.Owner}" : null;
    }
}
