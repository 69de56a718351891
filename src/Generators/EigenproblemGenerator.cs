using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Twopar.Generators.Emitting;
using Twopar.Generators.Proving;
using Twopar.Generators.Reading;
using Twopar.Generators.Reporting;

namespace Twopar.Generators;

/// <summary>
/// Writes the class for each <c>[Eigenproblem]</c>: attributes → <see cref="Declaration"/> → <see cref="ProblemModel"/> → source.
/// A declaration holds no symbol and no position, so only an edit of the problem itself repeats its proofs.
/// </summary>
[Generator(LanguageNames.CSharp)]
public sealed class EigenproblemGenerator : IIncrementalGenerator
{
    internal const string ProofStep = "Proof";

    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var outcomes = Find(context, Attributes.Eigenproblem, DeclarationReader.ReadProblem).Select(Generate).WithTrackingName(ProofStep);
        context.RegisterSourceOutput(outcomes, static (output, outcome) =>
        {
            if (outcome.Source is { } source)
                output.AddSource(outcome.Type.FileName, source);
        });

        Report(context, outcomes);
        Report(context, Find(context, Attributes.Linearization, DeclarationReader.ReadStrayPencil).Select(Generate));
    }

    private static IncrementalValuesProvider<Declaration> Find(
        IncrementalGeneratorInitializationContext context,
        string attribute,
        Func<GeneratorAttributeSyntaxContext, CancellationToken, Declaration?> read) =>
        context.SyntaxProvider
            .ForAttributeWithMetadataName(attribute, static (node, _) => node is TypeDeclarationSyntax, read)
            .Where(static declaration => declaration is not null)!;

    /// <summary>Only faulty declarations meet the compilation again, to find their place in today's text.</summary>
    private static void Report(IncrementalGeneratorInitializationContext context, IncrementalValuesProvider<Outcome> outcomes) =>
        context.RegisterSourceOutput(
            outcomes.Where(static outcome => outcome.Faults.Count > 0).Combine(context.CompilationProvider),
            static (output, pair) =>
            {
                var locator = new Locator(pair.Right, pair.Left.Type.MetadataName, output.CancellationToken);
                foreach (var fault in pair.Left.Faults)
                    output.ReportDiagnostic(Diagnostic.Create(fault.Rule, locator.Find(fault.Place), fault.Message));
            });

    internal static Outcome Generate(Declaration declaration, CancellationToken cancellationToken)
    {
        var faults = declaration.Type.Faults.ToList();
        string? source = null;
        try
        {
            if (new Prover(declaration, faults, cancellationToken).Prove() is { } model)
                source = new ClassEmitter(model).Emit();
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // An exception that escaped would be a mere warning, and would take every other class with it.
            var message = $"The generator failed with {error.GetType().Name}: {error.Message} Please report it.";
            faults.Add(new Fault(Rules.Failure, Place.OfType(), message));
        }

        return new Outcome(declaration.Type, source, new(faults));
    }

    internal sealed record Outcome(HostType Type, string? Source, EquatableList<Fault> Faults);
}
