using Twopar.LinearAlgebra;

namespace Twopar.Problems;

/// <summary>
/// A problem with the rows and columns of its equations scaled to like sizes. That changes no eigenvalue, but norms
/// then mean what the solvers take them to mean. Most problems need none, and are not copied.
/// </summary>
internal sealed class Balance
{
    private const int Samples = 101;

    /// <summary>
    /// The ratios from which entries are taken to be in other units than the rest: at all, and where rows are uneven too.
    /// </summary>
    private const double Severe = 1e4, Suspicious = 1e2;

    private readonly (double[] Rows, double[] Columns)?[] scales;

    /// <param name="form">The problem.</param>
    /// <param name="near">About where the wanted eigenvalues are.</param>
    public Balance(Form form, Complex near = default)
    {
        var mu = Array.ConvertAll(form.Terms, term => term.Value(near));
        scales = Array.ConvertAll(form.Equations, equation => Scales(equation, near, mu));
        Form = form.With(form.Equations.Zip(scales, Scaled));
    }

    /// <summary>The balanced problem.</summary>
    public Form Form { get; }

    /// <summary>An estimate for the balanced problem as one for the original.</summary>
    public Estimate Restore(Estimate estimate) => estimate.Map((vector, i, isLeft) =>
        scales[i] is var (rows, columns) ? vector.ScaledBy(isLeft ? rows : columns).Normalize() : vector);

    /// <summary>An estimate for the original problem as one for the balanced problem.</summary>
    public Estimate Apply(Estimate estimate) => estimate.Map((vector, i, isLeft) => scales[i] is var (rows, columns)
        ? vector.ScaledBy(Array.ConvertAll(isLeft ? rows : columns, scale => 1 / scale)).Normalize()
        : vector);

    /// <summary>A right vector of one of the original equations as one of the balanced equation.</summary>
    public Vec Apply(int equation, Vec right) => equation < scales.Length && scales[equation] is var (_, columns)
        ? right.ScaledBy(Array.ConvertAll(columns, scale => 1 / scale)).Normalize()
        : right;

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
        var tolerated = byNorms is null ? Severe : Suspicious;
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
