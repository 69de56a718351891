using Twopar.Generators.Proving;

namespace Twopar.Generators.Emitting;

/// <summary>The sweep of a generated class, with an enum of its scalars so that a wrong name does not compile.</summary>
internal static class TypedSweep
{
    private const string Method = "Sweep", Enum = "Scalars";

    /// <summary>Whether the sweep wants this name. A class that has it already keeps it, and gets no sweep.</summary>
    public static bool Uses(string name) => name is Method or Enum;

    /// <summary>The members, each after an empty line; nothing if there is no scalar to vary.</summary>
    public static string For(ProblemModel model)
    {
        string[] scalars = [.. model.Parameters.Where(p => !p.IsMatrix && p.Name != Names.Pi).Select(p => p.Name)];
        if (scalars.Length == 0 || model.Parameters.Any(p => Uses(p.Name)) || model.Type.Members.Any(taken => Uses(taken.Name)))
            return "";
        var members = scalars.Select(name => $"    /// <summary>The scalar {name}.</summary>\n    {Member(name)},");
        var cases = scalars.Select(name => $"            {Enum}.{Member(name)} => {Escape.Literal(name)},");
        return $$"""


            /// <summary>The scalars that a sweep can vary.</summary>
            public enum {{Enum}}
            {
            {{string.Join("\n\n", members)}}
            }

            /// <summary>Follows every mode that a query asks for over the values of one scalar, on all cores.</summary>
            public {{Types.Twopar}}.Sweep {{Method}}(
                {{Enum}} scalar,
                {{Types.Twopar}}.Grid grid,
                {{Types.Twopar}}.Query query,
                {{Types.Twopar}}.SweepOptions? options = null,
                {{Types.CancellationToken}} cancellationToken = default) =>
                this.{{Names.Field}}.Sweep(
                    scalar switch
                    {
            {{string.Join("\n", cases)}}
                        _ => throw new global::System.ArgumentOutOfRangeException(nameof(scalar)),
                    },
                    grid, query, options, cancellationToken);
            """;

        // Two small letters may share a capital, as σ and ς do. Those stay as they are.
        string Member(string name) =>
            Escape.Identifier(scalars.Count(other => Capital(other) == Capital(name)) == 1 ? Capital(name) : name);
    }

    private static string Capital(string name) => char.ToUpperInvariant(name[0]) + name.Substring(1);
}
