using Twopar.Generators.Proving;

namespace Twopar.Generators.Emitting;

/// <summary>The calls that a generated class hands on to the library's problem. A record could not inherit them.</summary>
internal static class ForwardedCalls
{
    private const string Solution = Types.Twopar + ".Solution";
    private const string Certificate = Types.Twopar + ".Certificate";
    private const string Problem = Types.Twopar + ".Problem";

    private static readonly Argument Near = new(Types.Complex, "near");
    private static readonly Argument Options = new(Types.Twopar + ".SolveOptions?", "options", "null");
    private static readonly Argument Weights = new(Types.Twopar + ".ConditioningOptions?", "options", "null");
    private static readonly Argument Point = new($"global::System.Collections.Generic.IReadOnlyList<{Types.Complex}>", "parameters");
    private static readonly Argument Tolerance = new("double", "tolerance");
    private static readonly Argument Cancellation = new(Types.CancellationToken, "cancellationToken", "default");

    public static string For(ProblemModel model)
    {
        var (owner, report) = model.IsTwoParameter
            ? (Types.TwoParameterProblem, Types.Twopar + ".TwoParameterReport")
            : (Types.NonlinearProblem, Types.Twopar + ".ConditioningReport");
        Argument lambda = new(Types.Complex, "lambda"), mu = new(Types.Complex, "mu");
        string?[] calls =
        [
            Forward(Problem, Solution, "Solve", Near, new("int", "count", "6"), Options),
            Forward(Problem, Solution, "Solve", new(Types.Twopar + ".Method", "method"), Near, new("int", "count", "1"), Options),
            Forward(Problem, Solution, "Solve", new(Types.Twopar + ".Query", "query"), Options),
            Forward(Problem, Solution, "SolveInDisc", new(Types.Complex, "center"), new("double", "radius"), Options),
            Forward(Problem, Solution, "SolveAll", Options),
            AtPoint(Certificate, "Certify", Tolerance) ?? Forward(Problem, Certificate, "Certify", Point, Tolerance),
            Forward(Problem, report, "ConditioningAt", new(Types.Twopar + ".Eigenpair", "pair"), Weights),
            AtPoint(report, "ConditioningAt", Weights),
        ];
        return string.Join("\n\n", calls.OfType<string>()) + TypedSweep.For(model);

        string? AtPoint(string result, string name, Argument last) =>
            model.System is null ? Forward(owner, result, name, model.IsTwoParameter ? [lambda, mu, last] : [lambda, last]) : null;
    }

    private static string Forward(string owner, string result, string name, params Argument[] leading)
    {
        Argument[] arguments = [.. leading, Cancellation];
        var parameters = arguments.Select(a => a.Default is null ? $"{a.Type} {a.Name}" : $"{a.Type} {a.Name} = {a.Default}");
        return $"""
            /// <inheritdoc cref="{owner}.{name}({string.Join(", ", arguments.Select(a => InReference(a.Type)))})"/>
            {SourceWriter.List($"public {result} {name}(", parameters, ")")} =>
                this.{Names.Field}.{name}({string.Join(", ", arguments.Select(a => a.Name))});
            """;
    }

    /// <summary>A type as a doc comment refers to it.</summary>
    private static string InReference(string type) => type.TrimEnd('?').Replace('<', '{').Replace('>', '}');

    private sealed record Argument(string Type, string Name, string? Default = null);
}
