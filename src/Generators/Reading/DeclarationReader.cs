using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Twopar.Generators.Proving;
using Twopar.Generators.Reporting;

namespace Twopar.Generators.Reading;

/// <summary>Copies what matters out of the compiler's symbols. This runs after every edit, so it parses no equation.</summary>
internal static class DeclarationReader
{
    public static Declaration? ReadProblem(GeneratorAttributeSyntaxContext context, CancellationToken cancellationToken)
    {
        if (Target(context, Attributes.Eigenproblem) is not { } type)
            return null;
        var attribute = context.Attributes[0];
        var eigenvalue = attribute.Property(Attributes.EigenvalueProperty) is { Kind: TypedConstantKind.Primitive, Value: string name }
            ? name
            : null;
        var (scalars, unknowns) = (attribute.Strings(Attributes.ScalarsProperty), attribute.Strings(Attributes.ParametersProperty));
        return Unreadable(type, cancellationToken) ?? (attribute.Texts() is { Length: > 0 } equations
            ? Read(type, equations, cancellationToken) with { Eigenvalue = eigenvalue, Scalars = new(scalars), Unknowns = new(unknowns) }
            : null);
    }

    /// <summary>A type with a pencil but no equation. Left alone, its pencil would pass for proved.</summary>
    public static Declaration? ReadStrayPencil(GeneratorAttributeSyntaxContext context, CancellationToken cancellationToken) =>
        Target(context, Attributes.Linearization) is { } type && type.Named(Attributes.Eigenproblem).Length == 0
            ? Unreadable(type, cancellationToken) ?? Read(type, [], cancellationToken)
            : null;

    /// <summary>The type, and then the types around it.</summary>
    public static IEnumerable<INamedTypeSymbol> Outwards(INamedTypeSymbol type) => Chain(type, inner => inner.ContainingType);

    /// <summary>The class, for only the first of its parts that has the attribute.</summary>
    private static INamedTypeSymbol? Target(GeneratorAttributeSyntaxContext context, string attribute) =>
        context.TargetSymbol is INamedTypeSymbol { TypeKind: TypeKind.Class, Name.Length: > 0 } type
        && type.Named(attribute).FirstOrDefault() == context.Attributes[0]
            ? type
            : null;

    /// <summary>A declaration with nothing but a fault, if an attribute's text is out of reach. It must not pass for proved.</summary>
    private static Declaration? Unreadable(INamedTypeSymbol type, CancellationToken cancellationToken)
    {
        var index = type.GetAttributes().ToList().FindIndex(attribute => attribute.IsUnreadable(cancellationToken));
        if (index < 0)
            return null;

        const string Message = "The generator finds no text here; write a string, or a constant that is not itself generated.";
        var empty = Read(type, [], cancellationToken);
        var fault = new Fault(Rules.Syntax, new Place(Part.Attribute, index), Message);
        return empty with { Type = empty.Type with { Faults = new([fault]) }, Pencils = new([]) };
    }

    private static Declaration Read(INamedTypeSymbol type, string[] equations, CancellationToken cancellationToken)
    {
        var space = type.ContainingNamespace.IsGlobalNamespace ? null : type.ContainingNamespace;
        var inwards = Outwards(type).Reverse().ToList();
        var parts = Parts(type, cancellationToken).ToList();
        var host = new HostType(
            type.Name,
            type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat),
            (space is null ? "" : space.ToDisplayString().Replace("@", "") + ".") + string.Join("+", inwards.Select(t => t.MetadataName)),
            space?.ToDisplayString(),
            new(inwards.Select(Header)),
            HasSummary: parts.Exists(part => part.GetLeadingTrivia().ToFullString().Contains("<summary>")),
            new(TakenNames(type).Where(taken => Names.MayClash(taken.Name) || Emitting.TypedSweep.Uses(taken.Name)
                || equations.Any(text => text.Contains(taken.Name)))),
            new(type.InstanceConstructors.Where(own => !own.IsImplicitlyDeclared).Select(own => own.Parameters.Length)),
            new(equations.Length > 0 ? Faults(type, parts, cancellationToken) : []));
        var pencils = type.Pencils().Select(pencil => pencil.Texts()[0]);
        return new Declaration(host, new(equations), Eigenvalue: null, Scalars: new([]), new(pencils));
    }

    private static string Header(INamedTypeSymbol type)
    {
        var keyword = (type.TypeKind, type.IsRecord) switch
        {
            (TypeKind.Interface, _) => "interface",
            (TypeKind.Struct, true) => "record struct",
            (TypeKind.Struct, false) => "struct",
            (_, true) => "record",
            _ => "class",
        };
        var parameters = type.Arity == 0 ? "" : $"<{string.Join(", ", type.TypeParameters.Select(parameter => TypeName(parameter.Name)))}>";
        return $"partial {keyword} {TypeName(type.Name)}{parameters}";

        // Without the @, a type's name in small letters draws the warning CS8981.
        static string TypeName(string name) => name.All(c => c is >= 'a' and <= 'z') ? "@" + name : Escape.Identifier(name);
    }

    private static IEnumerable<TakenName> TakenNames(INamedTypeSymbol type)
    {
        yield return new TakenName(type.Name, "the class itself");
        foreach (var parameter in type.TypeParameters)
            yield return new TakenName(parameter.Name, "a type parameter");
        if (type.IsRecord)
            yield return new TakenName("Clone", "a member that records reserve");
        foreach (var owner in Chain(type, derived => derived.BaseType))
        {
            var isOwn = SymbolEqualityComparer.Default.Equals(owner, type);
            foreach (var member in owner.GetMembers().Where(member => isOwn || member.DeclaredAccessibility != Accessibility.Private))
                yield return new TakenName(member.Name, $"a member of {owner.Name}", isOwn && member is IMethodSymbol);
        }
    }

    private static IEnumerable<Fault> Faults(INamedTypeSymbol type, List<TypeDeclarationSyntax> parts, CancellationToken cancellationToken)
    {
        foreach (var (outer, level) in Outwards(type).Select((outer, level) => (outer, level)))
        {
            if (Parts(outer, cancellationToken).Any(part => !part.Modifiers.Any(SyntaxKind.PartialKeyword)))
            {
                var message = $"The generator cannot add to {outer.Name}; declare it partial.";
                yield return new Fault(Rules.NotPartial, Place.OfType(level), message);
            }
        }

        if (Obstacle(type, parts) is { } obstacle)
            yield return new Fault(Rules.UnfitClass, Place.OfType(), $"{type.Name} cannot hold a problem: {obstacle}.");
    }

    private static string? Obstacle(INamedTypeSymbol type, List<TypeDeclarationSyntax> parts) => type switch
    {
        { IsStatic: true } => "it is static; remove that modifier",
        { IsAbstract: true } => "it is abstract; remove that modifier",
        _ when Outwards(type).Any(outer => outer.IsFileLocal) => "it is local to its file; replace 'file' by 'internal'",
        _ when parts.Exists(part => part.ParameterList is not null) => "it has a primary constructor; remove the parameter list",
        _ when Chain(type, derived => derived.BaseType).SelectMany(owner => owner.GetMembers()).Any(IsRequired) =>
            "it has a required member, which Load and With cannot set; remove 'required'",
        { BaseType: { TypeKind: TypeKind.Class } parent } when !HasPlainConstructor(parent) =>
            $"its base class {parent.Name} needs constructor arguments; keep that class in a field",
        _ => null,
    };

    private static bool IsRequired(ISymbol member) => member is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true };

    private static bool HasPlainConstructor(INamedTypeSymbol type) =>
        type.Named(Attributes.Eigenproblem).Length == 0
        && type.InstanceConstructors.Any(constructor =>
            constructor.DeclaredAccessibility != Accessibility.Private && constructor.Parameters.All(p => p.IsOptional || p.IsParams));

    private static IEnumerable<TypeDeclarationSyntax> Parts(INamedTypeSymbol type, CancellationToken cancellationToken) =>
        type.DeclaringSyntaxReferences.Select(reference => reference.GetSyntax(cancellationToken)).OfType<TypeDeclarationSyntax>();

    private static IEnumerable<INamedTypeSymbol> Chain(INamedTypeSymbol first, Func<INamedTypeSymbol, INamedTypeSymbol?> next)
    {
        for (var type = first; type is not null; type = next(type))
            yield return type;
    }
}
