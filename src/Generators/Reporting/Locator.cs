using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Twopar.Generators.Reading;

namespace Twopar.Generators.Reporting;

/// <summary>Finds the places of a declaration in the source text.</summary>
internal sealed class Locator(Compilation compilation, string metadataName, CancellationToken cancellationToken)
{
    private readonly INamedTypeSymbol? type = compilation.Assembly.GetTypeByMetadataName(metadataName);

    public Location Find(Place place)
    {
        if (type is null)
            return Location.None;
        if (place.Part == Part.Type)
            return DeclarationReader.Outwards(type).ElementAtOrDefault(place.Index)?.Locations.FirstOrDefault() ?? Location.None;
        if (place.Part == Part.Attribute)
            return Syntax(type.GetAttributes().ElementAtOrDefault(place.Index))?.GetLocation() ?? type.Locations[0];
        if (Argument(type, place) is not { } argument)
            return type.Locations[0];
        return place.Column > 0 ? Within(argument, place.Column - 1, place.Length) : argument.GetLocation();
    }

    private AttributeSyntax? Syntax(AttributeData? attribute) =>
        attribute?.ApplicationSyntaxReference?.GetSyntax(cancellationToken) as AttributeSyntax;

    private ExpressionSyntax? Argument(INamedTypeSymbol owner, Place place)
    {
        var attribute = place.Part == Part.Pencil
            ? owner.Pencils().ElementAtOrDefault(place.Index)
            : owner.Named(Attributes.Eigenproblem).FirstOrDefault();
        if (attribute is null || Syntax(attribute) is not { ArgumentList.Arguments: var arguments })
            return null;
        if (place.Part is Part.Eigenvalue or Part.Scalars or Part.Parameters)
        {
            var property = place.Part == Part.Scalars ? Attributes.ScalarsProperty
                : place.Part == Part.Parameters ? Attributes.ParametersProperty
                : Attributes.EigenvalueProperty;
            return arguments.FirstOrDefault(a => a.NameEquals?.Name.Identifier.ValueText == property)?.Expression;
        }

        var position = place.Part == Part.Equation ? place.Index : 0;
        var name = attribute.AttributeConstructor?.Parameters.ElementAtOrDefault(position)?.Name ?? "";
        return (arguments.FirstOrDefault(a => a.NameColon?.Name.Identifier.ValueText == name)
            ?? arguments.Where(a => a.NameEquals is null).Take(position + 1).Last()).Expression;
    }

    /// <summary>Characters of a constant string. Where a named constant supplies them, its name has to do.</summary>
    private Location Within(ExpressionSyntax expression, int start, int length)
    {
        while (true)
        {
            switch (expression)
            {
                case LiteralExpressionSyntax literal when literal.IsKind(SyntaxKind.StringLiteralExpression):
                    return Location.Create(literal.SyntaxTree, StringLiteral.Span(literal.Token, start, length));
                case ParenthesizedExpressionSyntax parenthesized:
                    expression = parenthesized.Expression;
                    break;
                case BinaryExpressionSyntax sum when Value(sum.Left) is { } left:
                    (expression, start) = start < left.Length ? (sum.Left, start) : (sum.Right, start - left.Length);
                    break;
                default:
                    return expression.GetLocation();
            }
        }
    }

    private string? Value(ExpressionSyntax expression) =>
        compilation.GetSemanticModel(expression.SyntaxTree).GetConstantValue(expression, cancellationToken).Value as string;
}
