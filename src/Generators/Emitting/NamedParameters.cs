using Twopar.Generators.Proving;

namespace Twopar.Generators.Emitting;

/// <summary>The members that give a class's parameters their own names, in targets and in results.</summary>
internal static class NamedParameters
{
    private const string Problem = "this." + Names.Field;

    public static string For(ProblemModel model)
    {
        var names = model.Unknowns.Select(Escape.Identifier).ToList();
        var (count, method, options, token) =
            (model.Unused("count"), model.Unused("method"), model.Unused("options"), model.Unused("cancellationToken"));
        string[] arguments =
        [
            .. names.Select(name => $"{Types.Complex}? {name} = null"),
            $"int {count} = 6",
            $"{Types.Twopar}.Method? {method} = null",
            $"{Types.Twopar}.SolveOptions? {options} = null",
            $"{Types.CancellationToken} {token} = default",
        ];
        var target = string.Join(", ", model.Unknowns.Select(name => $"({Escape.Literal(name)}, {Escape.Identifier(name)})"));
        var values = names.Select((_, j) => $"{Types.Support}.Parameter(pair, {j}, {Escape.Literal(model.Unknowns[j])})");
        return $"""
            /// <summary>The eigenvalues nearest to a target in the parameters that are given. The others are free.</summary>
            {SourceWriter.List($"public {Types.Twopar}.Solution SolveNear(", arguments, ")")} =>
                {Problem}.SolveNear({Types.Support}.Target({target}), {count}, {method}, {options}, {token});

            /// <summary>An eigenpair's parameters by name, each with its condition number and bound.</summary>
            public static ({string.Join(", ", names.Select(name => $"{Types.Twopar}.ParameterValue {name}"))}) ParametersOf(
                {Types.Twopar}.Eigenpair pair) =>
                ({string.Join(", ", values)});

            /// <summary>The same problem as the library's type.</summary>
            public {Types.MultiparameterProblem} ToMultiparameterProblem() => {Problem};
            """;
    }
}
