using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Twopar.Generators.Reading;

/// <summary>The library's two attributes.</summary>
internal static class Attributes
{
    public const string Eigenproblem = "Twopar.EigenproblemAttribute";
    public const string Linearization = "Twopar.LinearizationAttribute";
    public const string EigenvalueProperty = "Eigenvalue";
    public const string ScalarsProperty = "Scalars";

    /// <summary>The attributes of a name on all parts of a type.</summary>
    public static AttributeData[] Named(this ISymbol type, string name) =>
        [.. type.GetAttributes().Where(attribute => attribute.AttributeClass?.ToDisplayString() == name)];

    /// <summary>The constructor's arguments; none if they do not compile.</summary>
    public static string[] Texts(this AttributeData attribute) =>
        attribute.ConstructorArguments.All(argument => argument.Kind == TypedConstantKind.Primitive)
            ? [.. attribute.ConstructorArguments.Select(argument => argument.Value as string ?? "")]
            : [];

    /// <summary>The value of a named argument, which is of no kind if it is not there.</summary>
    public static TypedConstant Property(this AttributeData attribute, string name) =>
        attribute.NamedArguments.FirstOrDefault(named => named.Key == name).Value;

    /// <summary>The <c>[Linearization]</c> attributes that compile.</summary>
    public static AttributeData[] Pencils(this ISymbol type) =>
        [.. type.Named(Linearization).Where(attribute => attribute.Texts().Length == 1)];

    /// <summary>
    /// Whether it is one of the two, with an argument that has no value. The compiler may find one later, in a generated constant,
    /// and would then report nothing.
    /// </summary>
    public static bool IsUnreadable(this AttributeData attribute, CancellationToken cancellationToken) =>
        attribute.AttributeClass?.ToDisplayString() is Eigenproblem or Linearization
        && attribute.ApplicationSyntaxReference?.GetSyntax(cancellationToken) is AttributeSyntax { ArgumentList.Arguments.Count: > 0 }
        && (attribute.Texts().Length == 0 || attribute.NamedArguments.Any(named => IsError(named.Value)));

    private static bool IsError(TypedConstant value) =>
        value.Kind == TypedConstantKind.Error || (value is { Kind: TypedConstantKind.Array, IsNull: false } && value.Values.Any(IsError));
}
