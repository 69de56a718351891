using MathNet.Numerics.LinearAlgebra;
using Twopar.Problems;
using Twopar.Symbolic;

namespace Twopar.Api;

/// <summary>Joins the texts of a generated class with its matrices and scalars, where they make a two-parameter problem.</summary>
internal sealed class DeclaredEquations(
    IReadOnlyDictionary<string, Coefficient> matrices, IReadOnlyDictionary<string, Complex> scalars, string eigenvalue)
{
    public TwoParameterProblem TwoEquations(string first, string second)
    {
        MatrixPart[][] parts = [Read(first), Read(second)];
        var summands = Array.ConvertAll(parts, Summands);
        TwoParameterProblem? problem = null;
        return problem = new(summands[0], summands[1]) { Binding = new(scalars, Bind), Texts = [first, second] };

        Form Bind(IReadOnlyDictionary<string, Complex> values) => new(
            [.. problem!.Form.Equations.Zip(parts, (equation, own) => equation.WithFactors(Validation.CheckFactors(
                [.. own.Zip(equation.Matrices, (part, matrix) => SummandOf(part, matrix, values))], terms: 1)))],
            []);

        MatrixPart[] Read(string text) =>
            Symbolic.Equation.CompileTwoParameter(text, eigenvalue, scalars.Keys, CancellationToken.None).Matrices;
    }

    public TwoParameterProblem WithPencil(string equation, string pencil)
    {
        var check = Symbolic.Equation.Compile(equation, eigenvalue, scalars.Keys, CancellationToken.None)
            .CheckPencil(pencil, CancellationToken.None);
        if (check.FirstEquation is not { } first)
            throw new TwoparException($"{check.Given} is not a pencil for all that is nonlinear in the equation: {check.Message}.");
        var (b1, b2, b3) = (Values(check.Pencil.B1), Values(check.Pencil.B2), Values(check.Pencil.B3));
        return new(Summands(first), [new("B1", b1, 1, 0, 0), new("B2", b2, 0, 1, 0), new("B3", b3, 0, 0, 1)]);
    }

    private Summand[] Summands(MatrixPart[] parts)
    {
        // One of two equations may have no matrix but I. It is then a scalar equation that ties μ to λ.
        var size = Array.Find(parts, part => !part.IsIdentity) is { } sized ? matrices[sized.Name].RowCount : 1;
        return Array.ConvertAll(parts, part =>
            SummandOf(part, part.IsIdentity ? Coefficient.Identity(size) : matrices[part.Name], scalars));
    }

    private static Summand SummandOf(MatrixPart part, Coefficient matrix, IReadOnlyDictionary<string, Complex> values) =>
        new(part.Name, matrix, Array.ConvertAll([part.Constant, part.Lambda, part.Mu], x => new Problems.Formula(x, values)));

    private Matrix<Complex> Values(Expr[,] entries) =>
        CreateMatrix.Dense(entries.GetLength(0), entries.GetLength(1), (i, j) => ParsedEquation.Value(entries[i, j], scalars).Rounded);
}
