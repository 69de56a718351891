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
    public const string ParametersProperty = "Parameters";

    /// <summary>The attributes of a name on all parts of a type.</summary>
    public static AttributeData[] Named(this ISymbol type, string name) =>
        [.. type.GetAttributes().Where(attribute => attribute.AttributeClass?.ToDisplayString() == name)];

    /// <summary>The constructor's arguments; none if they do not compile.</summary>
    public static string[] Texts(this AttributeData attribute) =>
        attribute.ConstructorArguments.SelectMany(Items).ToList() is var items
            && items.All(item => item.Kind == TypedConstantKind.Primitive)
            ? [.. items.Select(item => item.Value as string ?? "")]
            : [];

    /// <summary>The strings of a named argument that is an array; none if it is not there.</summary>
    public static IEnumerable<string> Strings(this AttributeData attribute, string name) =>
        attribute.Property(name) is { Kind: TypedConstantKind.Array } array
            ? Items(array).Select(item => item.Kind == TypedConstantKind.Primitive ? item.Value as string ?? "" : "")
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

    private static IEnumerable<TypedConstant> Items(TypedConstant value) =>
        value.Kind != TypedConstantKind.Array ? [value] : value.IsNull ? [] : value.Values;

    private static bool IsError(TypedConstant value) =>
        value.Kind == TypedConstantKind.Error || (value is { Kind: TypedConstantKind.Array, IsNull: false } && value.Values.Any(IsError));
}
