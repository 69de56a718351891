using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Text;
using Twopar.CodeFixes;
using Twopar.Generators.Reporting;

namespace Twopar.Generators.Tests;

/// <summary>In each source, « and » enclose the characters that the diagnostic must point at.</summary>
public sealed class DiagnosticTests
{
    [Theory]
    [InlineData("TP001", """("K - lambda «M»")""", "write *")]
    [InlineData("TP001", """("K - lambda*«"»)""", "the text ends")]
    [InlineData("TP001", """("«"»)""", "the text ends")]
    [InlineData("TP001", "(«null»)", "the text ends")]
    [InlineData("TP001", """("K - «bessel»(lambda)*M")""", "sqrt")]
    [InlineData("TP001", """("K - lambda*M «\"»); } //")""", "Expected")]
    [InlineData("TP001", """("K - lambda*M «{»0}")""", "'{'")]
    [InlineData("TP002", """("K - lambda*M*«W»")""", "multiplies two")]
    [InlineData("TP002", """("K «- lambda»")""", "multiply it by I")]
    [InlineData("TP002", """("2*«I» - lambda*I")""", "size of I")]
    [InlineData("TP003", """("K + exp(lambda)*M"), Linearization("«[mu]»")""", "takes a pencil")]
    [InlineData("TP004", """("A + lambda^2*C"), Linearization("«[-mu, lambda; lambda, 1]»")""", "det B = ")]
    [InlineData("TP004", """("A + lambda^2*C"), Linearization("«[0]»")""", "det B = 0")]
    [InlineData("TP004", """("A + lambda^2*C"), Linearization("«[lambda*C, A; I, lambda*I]»")""", "det L = ")]
    [InlineData("TP001", """("A + lambda^2*C"), Linearization("[-mu «l»ambda; lambda, -1]")""", "','")]
    [InlineData("TP006", """("«P» - lambda*M")""", "the class itself")]
    [InlineData("TP006", """("K - lambda*«Solve»")""", "generated member")]
    [InlineData("TP006", """("K - lambda*«get_K»*M")""", "generated member")]
    [InlineData("TP006", """("K - lambda*«Equals»")""", "a member of Object")]
    [InlineData("TP006", """("K - lambda*«mu»*M")""", "another name")]
    [InlineData("TP006", """("K - lambda*M", "K - mu*M", Eigenvalue = «"*/"»)""", "needs a name")]
    [InlineData("TP006", """("«K - omega^2*M»")""", "which name is the eigenvalue")]
    [InlineData("TP006", """("K - Omega*lambda*M", Scalars = «["Omega", "Speed"]»)""", "no scalar 'Speed'")]
    [InlineData("TP006", """("K - lambda*M", Scalars = «[null]»)""", "no scalar ''")]
    [InlineData("TP006", """("«K - omega*M + mu*E»", "D + mu*F")""", "Neither equation")]
    [InlineData("TP007", """("K - lambda*M", "D + «lambda/mu*N»")""", "linear in lambda and mu")]
    [InlineData("TP007", """("x*A", "y*B", "C + «x*z*D»", Parameters = ["x", "y", "z"])""", "only two equations")]
    [InlineData("TP006", """("x*A", "y*B", Parameters = «["x", "y", "z"]»)""", "one equation for each parameter")]
    [InlineData("TP007", """("A + lambda^2*C"), Linearization("[«mu - lambda^2»]")""", "add a row")]
    [InlineData("TP008", """("K + M«/(lambda - lambda)»")""", "zero")]
    [InlineData("TP009", """("K + «lambda^999»*M")""", "limit")]
    [InlineData("TP009", """("A + lambda^2*C"), Linearization("«[mu*1e300^2, lambda*1e300^2; lambda, 1]»")""", "limit of 308")]
    [InlineData("TP011", """("K - lambda*M"), Linearization("«[mu]»")""", "no nonlinear term")]
    [InlineData("TP011", """("K - lambda*M", "K - mu*M"), Linearization("«[mu]»")""", "second equation")]
    [InlineData("TP011", """("sqrt(λ)*C"), Linearization("[mu, 1; λ, mu]"), Linearization("«[mu, λ; 1, mu]»")""", "already")]
    public void A_fault_in_a_text_is_located_inside_its_string(string id, string arguments, string phrase) =>
        Expect(id, $"[Eigenproblem{arguments}] partial class P;", phrase);

    [Theory]
    [InlineData("""  "\u03BB\t*\x004D\n+\U0000004B «\u0024»"  """)]
    [InlineData("""  "K + «\U0001F600»"  """)]
    [InlineData("@\"K -\r\n   lambda*M «\"\"»\"")]
    [InlineData("\"\"\"K - lambda «M»\"\"\"")]
    [InlineData("\"\"\"\n    K\n\n  \n      - lambda «M»\n    \"\"\"")]
    [InlineData("\"\"\"  \r\n\tK\r\n\r\n\t- lambda «M»\r\n\t\"\"\"")]
    [InlineData("""  "K - " + ("lambda" + " «M»") + " + W"  """)]
    [InlineData("""  Start + " «M»"  """)]
    [InlineData("«Wrong»")]
    [InlineData("""  secondEquation: "K - «?»", equation: "K - lambda*M"  """)]
    public void Every_way_to_write_a_string_is_followed(string arguments) => Expect(
        "TP001", $$"""[Eigenproblem({{arguments}})] partial class P { const string Start = "K - lambda", Wrong = "K ?"; }""", "Expected");

    [Theory]
    [InlineData("TP001", """[A] partial class O; [«Eigenproblem(O.Equation)», Linearization("[1]")] partial class P;""", "generated")]
    [InlineData("TP001", """[A] partial class O; [A] [«Linearization(O.Equation)»] partial class P;""", "generated")]
    [InlineData("TP001", """[«Eigenproblem("K - lambda*M", Eigenvalue = Missing)»] partial class P;""", "no text")]
    [InlineData("TP001", "[«Eigenproblem(42)»] partial class P;", "no text")]
    [InlineData("TP005", "[A] class «P»;", "declare it partial")]
    [InlineData("TP005", "namespace N.@class; struct «Outer»<T> { [A] partial class P; }", "Outer")]
    [InlineData("TP006", "class Parent { public void ToNonlinearProblem() { } } [A] partial class «P» : Parent;", "a member of Parent")]
    [InlineData("TP006", "[A] partial class «Solve»;", "the class itself")]
    [InlineData("TP006", "[A] partial class «P» { int Load => 0; }", "a member of P")]
    [InlineData("TP006", """[Eigenproblem("«K» - lambda*M")] partial class P; partial class P { int K; }""", "a member of P")]
    [InlineData("TP006", """[Eigenproblem("K - lambda*«M»")] partial class P<M>;""", "type parameter")]
    [InlineData("TP006", """[Eigenproblem("K - lambda*«Clone»")] partial record P;""", "records")]
    [InlineData("TP010", "[A] static partial class «P»;", "static")]
    [InlineData("TP010", "[A] abstract partial class «P»;", "abstract")]
    [InlineData("TP010", "[A] file partial class «P»;", "local to its file")]
    [InlineData("TP010", "[A] partial record «P»(int X);", "primary constructor")]
    [InlineData("TP010", "[A] partial class «P» { public required int X; }", "required")]
    [InlineData("TP010", "class Parent(int x); [A] partial class «P» : Parent;", "base class")]
    [InlineData("TP011", """[Linearization("«[mu]»")] partial class P;""", "add [Eigenproblem]")]
    public void A_fault_in_a_class_is_located(string id, string source, string phrase) =>
        Expect(id, source.Replace("[A]", """[Eigenproblem("K - lambda*M")]"""), phrase);

    [Fact]
    public void A_refuted_pencil_shows_what_its_determinant_should_be_and_leaves_the_class_in_place()
    {
        var build = new Build("""[Eigenproblem("A + lambda^2*C"), Linearization("[mu, lambda; lambda, 3]")] partial class P;""");
        var message = Assert.Single(build.Faults).GetMessage(CultureInfo.InvariantCulture);
        Assert.Matches(@"det B = [^;]*3\*mu.*divisible by [^,]*lambda\^2.*remainder is 2\*lambda\^2", message);
        Assert.Single(build.Sources);
    }

    [Fact]
    public void The_manual_lists_every_rule() => Assert.Equal(
        typeof(Rules).GetFields().Select(field => ((DiagnosticDescriptor)field.GetValue(null)!).Id).Order(),
        Regex.Matches(Repository.Read("docs/diagnostics.md"), @"^\| (TP\d+) ", RegexOptions.Multiline).Select(row => row.Groups[1].Value));

    [Theory]
    [InlineData("""[Eigenproblem("K - lambda*M")] /* kept */ public sealed «»class P;""")]
    [InlineData("[Eigenproblem(\"K - lambda*M\")]\n// kept\n«»record class P;")]
    [InlineData("""static «»class Outer { [Eigenproblem("K - lambda*M")] partial class P; }""")]
    public async Task The_code_fix_adds_partial(string marked)
    {
        var source = marked.Replace("«»", "");
        using var workspace = new AdhocWorkspace();
        var document = workspace.AddProject("User", LanguageNames.CSharp).AddDocument("User.cs", source);
        var (fix, fault, actions) = (new AddPartialCodeFix(), Assert.Single(new Build(source).Faults), new List<CodeAction>());
        Assert.Contains(fault.Id, fix.FixableDiagnosticIds);

        await fix.RegisterCodeFixesAsync(new CodeFixContext(document, fault, (action, _) => actions.Add(action), default));
        var change = (ApplyChangesOperation)Assert.Single(await Assert.Single(actions).GetOperationsAsync(default));
        var mended = (await change.ChangedSolution.GetDocument(document.Id)!.GetTextAsync()).ToString();

        Assert.Equal(marked.Replace("«»", "partial "), mended);
        Assert.Single(new Build(mended).Clean().Sources);
    }

    private static void Expect(string id, string marked, string phrase)
    {
        var fault = Assert.Single(new Build(marked.Replace("«", "").Replace("»", "")).Faults);
        var message = fault.GetMessage(CultureInfo.InvariantCulture);
        Assert.Equal((id, DiagnosticSeverity.Error), (fault.Id, fault.Severity));
        Assert.Equal(TextSpan.FromBounds(marked.IndexOf('«'), marked.IndexOf('»') - 1), fault.Location.SourceSpan);
        Assert.Contains(phrase, message);
        Assert.DoesNotContain('\n', message);
    }
}
