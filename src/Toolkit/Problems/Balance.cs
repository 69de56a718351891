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

    /// <summary>The ratio from which entries are taken to be in other units than the rest.</summary>
    private const double Severe = 1e4;

    private readonly (double[] Rows, double[] Columns)? large;
    private readonly (double[] Rows, double[] Columns)? small;

    /// <param name="form">The problem.</param>
    /// <param name="near">About where the wanted eigenvalues are.</param>
    public Balance(Form form, Complex near = default)
    {
        Complex[] mu = form.Small is null ? Array.ConvertAll(form.Terms, term => term.Value(near)) : [0];
        large = Scales(form.Large, near, mu);
        small = form.Small is null ? null : Scales(form.Small, near, mu);
        Form = large is null && small is null
            ? form
            : form.With(Scaled(form.Large, large), form.Small is null ? null : Scaled(form.Small, small));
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

    /// <summary>An estimate for the original problem as one for the balanced.</summary>
    public Estimate Apply(Estimate estimate) => estimate with
    {
        X = ApplyToX(estimate.X),
        V = Restore(estimate.V, Inverse(large?.Rows)),
        Y = ApplyToY(estimate.Y),
        W = Restore(estimate.W, Inverse(small?.Rows)),
    };

    /// <summary>A vector x of the original problem as one of the balanced problem.</summary>
    public Vec ApplyToX(Vec x) => Restore(x, Inverse(large?.Columns))!;

    /// <summary>A vector y of the original problem as one of the balanced problem.</summary>
    public Vec? ApplyToY(Vec? y) => Restore(y, Inverse(small?.Columns));

    private static double[]? Inverse(double[]? scales) => scales is null ? null : Array.ConvertAll(scales, scale => 1 / scale);

    private static Vec? Restore(Vec? vector, double[]? scales) => scales is null ? vector : vector?.ScaledBy(scales).Normalize();

    private static Equation Scaled(Equation equation, (double[] Rows, double[] Columns)? scales) =>
        scales is var (rows, columns) ? equation.Map(matrix => matrix.Scaled(rows, columns)) : equation;

    private static (double[] Rows, double[] Columns)? Scales(Equation equation, Complex lambda, Complex[] mu)
    {
        var (matrices, factors) = (Array.FindAll(equation.Matrices, matrix => matrix.Norm > 0), equation.At(lambda, mu));
        if (matrices.Length == 0)
            return null;
        var byNorms = Equilibration.Of(Array.ConvertAll(matrices, matrix => (1 / matrix.Norm, matrix)));

        // Bad scaling distorts the norms, most of all that of a matrix with few rows. It leaves ratios of entries alone.
        var reference = matrices.MaxBy(matrix => SomeRows(matrix)?.Length ?? matrix.RowCount)!;
        var distortions = Array.ConvertAll(
            matrices, matrix => EntryRatio(reference, matrix, Factor(matrix) / Factor(reference)) * matrix.Norm / reference.Norm);

        // A penalty of 1e30 on one matrix's diagonal looks harmless by the norms, as the other matrices fill the remaining rows.
        var tolerated = byNorms is null ? Severe : 1e2;
        if (!Array.Exists(distortions, distortion => distortion > tolerated || distortion < 1 / tolerated))
            return byNorms;
        var unknown = distortions.Min() is < 1 / Severe and { } least ? least : 1;
        return Equilibration.Of([.. matrices.Select((matrix, j) => ((distortions[j] ?? unknown) * reference.Norm / matrix.Norm, matrix))]);

        double Factor(Coefficient matrix) => factors[Array.IndexOf(equation.Matrices, matrix)].Magnitude;
    }

    /// <summary>The nonzero rows; null if all are, which is known without another pass over the entries.</summary>
    private static int[]? SomeRows(Coefficient matrix) => matrix.Magnitudes.Rows.Least > 0 ? null : matrix.NonzeroRows;

    /// <summary>
    /// The median ratio of the diagonal entries that both matrices have, from a sample. Rows with very different ratios belong to very
    /// different eigenvalues, and no scaling suits them all. Then the ratio that the factors have at the target decides.
    /// </summary>
    private static double? EntryRatio(Coefficient reference, Coefficient matrix, double atTarget)
    {
        var rows = SomeRows(matrix);
        var count = rows?.Length ?? matrix.RowCount;
        var ratios = Enumerable.Range(0, Math.Min(Samples, count))
            .Select(k => (int)((long)k * count / Math.Min(Samples, count)))
            .Select(k => rows?[k] ?? k)
            .Select(i => reference[i, i].Magnitude / matrix[i, i].Magnitude)
            .Where(double.IsNormal).Order().ToList();
        if (ratios.Count == 0)
            return null;

        // From the origin, a search soon passes the eigenvalues of the first few rows.
        var passed = double.IsNormal(atTarget) ? 0 : Math.Min(3, ratios.Count / 5);
        var (median, nearest) = (ratios[ratios.Count / 2], Math.Clamp(atTarget, ratios[passed], ratios[^(passed + 1)]));
        return nearest / median is > Severe or < 1 / Severe ? nearest : median;
    }
}
