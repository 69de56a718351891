using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Twopar.Generators.Tests;

public sealed class RobustnessTests
{
    private const string Declared =
        """[Eigenproblem("K - lambda*I + i*sqrt(lambda - c^2)*W"), Linearization("[mu, 1; lambda - c^2, mu]")]""";

    [Theory]
    [InlineData(1, "[A] partial class P;")]
    [InlineData(1, "namespace @namespace.Twopar.System { [A] public partial record class P; }")]
    [InlineData(1, "partial interface A<T> { readonly partial record struct B { [A] private partial class P<U> where U : T; } }")]
    [InlineData(1, "ref partial struct C { class @var; [A] private partial class P; }")]
    [InlineData(2, "namespace A { [A] partial class P; } namespace B { [A] partial class P; }")]
    [InlineData(4, "[A] partial class Ab; [A] partial class AB; [A] partial class Ab<T>; partial class O { [A] partial class Ab; }")]
    [InlineData(3, "[A] partial class @class; [A] partial class @lower; [A] partial class Größe;")]
    [InlineData(1, "record Parent(int X = 0); [A] partial record P : Parent { public int Solve(string own) => X; }")]
    [InlineData(1, "class Complex; class Coefficient; class Summand; [A] partial class Problem { int Root => 0; int i => 1; }")]
    [InlineData(1, """[Eigenproblem("A + lambda^2*B")] partial class P; [Linearization("[1, lambda; lambda, mu]")] partial class P;""")]
    public void Any_kind_of_class_compiles_without_a_warning(int classes, string source) =>
        Assert.Equal(classes, new Build(source.Replace("[A]", Declared)).Clean().Sources.Length);

    [Theory]
    [InlineData("Δ - λ*Ä + ω^2*sqrt(λ - 質量)*Жa\u0301", null)]
    [InlineData("K*(in + class + this + null + field + value + await + var + nameof + global + _ + __arglist) + lambda^2*M", null)]
    [InlineData("Root + Power*sqrt(lambda - path^2)*matrices*form*x*n + Complex + System + Twopar + Root_*path_", null)]
    [InlineData("K + lambda*M + sqrt(out)*k*W", "out")]
    [InlineData("K + sqrt(Root)*W", "Root")]
    [InlineData("K + _^2*W", "_")]
    [InlineData("K\r\n+ lambda\u2028*M\u0085+\u2029lambda^2\v*\f\tW", null)]
    [InlineData("K + 1e-300*lambda*M + 1e300*W + (1 - 2i)/3*lambda^-2*M - -W", null)]
    public void Any_names_and_blanks_compile_without_a_warning(string equation, string? eigenvalue) =>
        Assert.Single(new Build(Declare("P", equation, eigenvalue)).Clean().Sources);

    [Fact]
    public void Mutated_equations_give_a_clean_class_or_a_numbered_error()
    {
        string[] insertions =
            ["\"", "*/", "//", "\n", "\\", "</c>", "&", "{", "\0", "\uD800", "\u202E", "^", "(", "-", "i", "2", "I", "*in", "/c", "λ", " "];
        var random = new Random(6);
        var classes = Enumerable.Range(0, 120).Select(index =>
        {
            const string Text = "K - lambda*M + i*sqrt(lambda - c^2)*W";
            var at = random.Next(Text.Length);
            return Declare($"P{index}", Text.Remove(at, random.Next(2)).Insert(at, insertions[random.Next(insertions.Length)]), null);
        }).ToList();

        var faults = new Build(string.Join('\n', classes)).Faults;
        Assert.All(faults, fault => Assert.Matches("^TP00[1-9]$", fault.Id));
        var faultyLines = faults.Select(fault => fault.Location.GetLineSpan().StartLinePosition.Line).ToHashSet();
        var accepted = classes.Where((_, line) => !faultyLines.Contains(line)).ToList();
        Assert.InRange(accepted.Count, 10, 110);
        Assert.Equal(accepted.Count, new Build(string.Join('\n', accepted)).Clean().Sources.Length);
    }

    [Theory]
    [InlineData("[Eigenproblem] partial class P;")]
    [InlineData("[Eigenproblem(), Linearization] partial class P;")]
    [InlineData("[A] partial class")]
    [InlineData("[A] partial struct P;")]
    [InlineData("""[A] partial class P; [Eigenproblem("K")] partial class P;""")]
    [InlineData("[A] partial class P : P;")]
    public void Code_that_is_being_typed_is_left_to_the_compiler(string source) =>
        Assert.Empty(new Build(source.Replace("[A]", Declared)).Faults);

    [Fact]
    public void The_locale_changes_nothing()
    {
        var source = Declare("P", "K - 0.5*lambda*I + (lambda - 1.25e-20)^(-1/3)*W", null);
        var (expected, original) = (new Build(source).Sources[0].ToString(), CultureInfo.CurrentCulture);
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "−" } };
        try
        {
            Assert.Equal(expected, new Build(source).Sources[0].ToString());
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }

    [Theory]
    [InlineData("class Other;\n\n[A] partial class P { int Added; }", IncrementalStepRunReason.Cached)]
    [InlineData("""[Eigenproblem("K - lambda*M")] partial class P;""", IncrementalStepRunReason.Modified)]
    [InlineData("[A] partial class P { int K; }", IncrementalStepRunReason.Modified)]
    public void Only_an_edit_of_the_problem_repeats_the_proof(string edited, IncrementalStepRunReason expected)
    {
        var result = AfterEdit($"{Declared} partial class P;", edited.Replace("[A]", Declared));
        Assert.Equal(expected, Assert.Single(Assert.Single(result.TrackedSteps[EigenproblemGenerator.ProofStep]).Outputs).Reason);
    }

    [Fact]
    public void A_cached_fault_moves_with_its_text()
    {
        const string Source = """[Eigenproblem("K ?")] partial class P;""";
        var result = AfterEdit(Source, "\n\n" + Source);
        Assert.Equal(IncrementalStepRunReason.Cached, result.TrackedSteps[EigenproblemGenerator.ProofStep][0].Outputs[0].Reason);
        Assert.Equal(2 + Source.IndexOf('?'), Assert.Single(result.Diagnostics).Location.SourceSpan.Start);
    }

    [Fact]
    public void Cancelling_stops_a_proof_and_is_no_fault()
    {
        var type = new Reading.HostType("P", "global::P", "P", null, new(["partial class P"]), false, new([]), new([]), new([]));
        var declaration = new Reading.Declaration(type, new(["A + lambda^2*B"]), null, new([]), new([]));
        Assert.Throws<OperationCanceledException>(() => EigenproblemGenerator.Generate(declaration, new CancellationToken(canceled: true)));
    }

    [Fact]
    public void A_failure_of_the_generator_is_an_error_and_no_exception()
    {
        var headless = new Reading.HostType("P", "global::P", "P", null, new([]), false, new([]), new([]), new([]));
        var outcome = EigenproblemGenerator.Generate(new(headless, new(["A + lambda^2*B"]), null, new([]), new([])), default);
        Assert.Equal("TP012", Assert.Single(outcome.Faults).Rule.Id);
    }

    private static string Declare(string name, string equation, string? eigenvalue)
    {
        var renaming = eigenvalue is null ? "" : $", Eigenvalue = \"{eigenvalue}\"";
        return $"[Eigenproblem({SymbolDisplay.FormatLiteral(equation, quote: true)}{renaming})] public partial class {name};";
    }

    private static GeneratorRunResult AfterEdit(string before, string after)
    {
        var compilation = Build.Compile(OutputKind.DynamicallyLinkedLibrary, before);
        var edited = compilation.ReplaceSyntaxTree(compilation.SyntaxTrees[0], Build.Parse(after));
        return Build.Driver().RunGenerators(compilation).RunGenerators(edited).GetRunResult().Results[0];
    }
}
