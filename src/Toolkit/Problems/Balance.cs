using Twopar.LinearAlgebra;
using Twopar.Solvers;

namespace Twopar.Problems;

/// <summary>
/// A problem with the rows and columns of its equations scaled to like sizes. That changes no eigenvalue, but norms
/// then mean what the solvers take them to mean. Most problems need none, and are not copied.
/// </summary>
internal sealed class Balance
{
    private const int Samples = 101;

    private readonly (double[] Rows, double[] Columns)? large;
    private readonly (double[] Rows, double[] Columns)? small;

    public Balance(Form form)
    {
        large = Scales(form.Large);
        small = form.Small is null ? null : Scales(form.Small);
        Form = large is null && small is null ? form : form.With(Scaled(form.Large, large), form.Small is null ? null : Scaled(form.Small, small));
    }

    /// <summary>The balanced problem.</summary>
    public Form Form { get; }

    /// <summary>An estimate for the balanced problem as one for the original.</summary>
    public Estimate Restore(Estimate estimate) => estimate with
    {
        X = Restore(estimate.X, large?.Columns)!,
        V = Restore(estimate.V, large?.Rows),
        Y = Restore(estimate.Y, small?.Columns),
        W = Restore(estimate.W, small?.Rows),
    };

    /// <summary>A vector x of the original problem as one of the balanced problem.</summary>
    public Vec ApplyToX(Vec x) => Restore(x, Inverse(large?.Columns))!;

    /// <summary>A vector y of the original problem as one of the balanced problem.</summary>
    public Vec? ApplyToY(Vec? y) => Restore(y, Inverse(small?.Columns));

    private static double[]? Inverse(double[]? scales) => scales is null ? null : Array.ConvertAll(scales, scale => 1 / scale);

    private static Vec? Restore(Vec? vector, double[]? scales) => scales is null ? vector : vector?.ScaledBy(scales).Normalize();

    private static Equation Scaled(Equation equation, (double[] Rows, double[] Columns)? scales) =>
        scales is var (rows, columns) ? equation.Map(matrix => matrix.Scaled(rows, columns)) : equation;

    private static (double[] Rows, double[] Columns)? Scales(Equation equation)
    {
        var matrices = Array.FindAll(equation.Matrices, matrix => matrix.Norm > 0);
        if (matrices.Length == 0 || Equilibration.Of(Array.ConvertAll(matrices, matrix => (1 / matrix.Norm, matrix))) is not { } byNorms)
            return null;

        // Bad scaling distorts the norms, most of all that of a matrix with few rows. It leaves ratios of entries alone.
        var reference = matrices.MaxBy(matrix => matrix.NonzeroRows.Length)!;
        var weights = Array.ConvertAll(matrices, matrix => EntryRatio(reference, matrix) ?? reference.Norm / matrix.Norm);
        return matrices.Where((matrix, j) => weights[j] * matrix.Norm / reference.Norm is > 1e2 or < 1e-2).Any()
            ? Equilibration.Of([.. weights.Zip(matrices)])
            : byNorms;
    }

    /// <summary>The median ratio of the diagonal entries that both matrices have, from a sample.</summary>
    private static double? EntryRatio(Coefficient reference, Coefficient matrix)
    {
        var rows = matrix.NonzeroRows;
        var ratios = Enumerable.Range(0, Math.Min(Samples, rows.Length))
            .Select(k => rows[(int)((long)k * rows.Length / Math.Min(Samples, rows.Length))])
            .Select(i => reference[i, i].Magnitude / matrix[i, i].Magnitude)
            .Where(double.IsNormal).Order().ToList();
        return ratios.Count > 0 ? ratios[ratios.Count / 2] : null;
    }
}
