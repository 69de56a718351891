namespace Twopar.Problems;

/// <summary>The scalars of a problem that came from text, and the way to its form for other values of them.</summary>
/// <param name="Scalars">The values that they were given.</param>
/// <param name="Bind">The form for other values. It has the same matrices, and shares their analysis.</param>
internal sealed record Binding(IReadOnlyDictionary<string, Complex> Scalars, Func<IReadOnlyDictionary<string, Complex>, Form> Bind);
