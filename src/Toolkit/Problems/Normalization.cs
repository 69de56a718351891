using Twopar.LinearAlgebra;

namespace Twopar;

/// <summary>
/// The length of each eigenvector x. Its phase is always the same: the largest entry is real and positive. Of entries whose moduli agree
/// to six digits, the first counts as the largest.
/// </summary>
public sealed class Normalization
{
    /// <summary>Entries that symmetry makes equal differ by less than this share, whichever back end computed them.</summary>
    private const double Tie = 1e-6;

    /// <summary>The share of xᴴM x that may be imaginary, where M is Hermitian but for the digits that an export dropped.</summary>
    private const double NearlyReal = 1e-6;

    private readonly Func<Vec, double> length;
    private readonly Coefficient? matrix;

    private Normalization(Func<Vec, double> length, Coefficient? matrix = null) => (this.length, this.matrix) = (length, matrix);

    /// <summary>‖x‖ = 1, which is the default.</summary>
    public static Normalization Unit { get; } = new(_ => 1);

    /// <summary>The largest entry is 1.</summary>
    public static Normalization Max { get; } = new(Largest);

    /// <summary>xᴴ M x = 1, as for a mass matrix. A vector for which that form is not positive keeps unit length, with a remark.</summary>
    public static Normalization By(Coefficient matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        return new(Length, matrix);

        double Length(Vec x) =>
            x.Dot(matrix.Times(x)) is var form && Math.Abs(form.Imaginary) <= NearlyReal * form.Real ? Math.Sqrt(form.Real) : double.NaN;
    }

    /// <summary>The vector with the phase of the rule. One that has it already is not copied.</summary>
    internal static Vec WithPhase(Vec x)
    {
        var (least, first) = ((1 - Tie) * Largest(x), 0);
        while (first < x.Length - 1 && !(Mixed.Abs(x[first]) >= least))
            first++;
        var entry = x[first];
        if (entry is { Real: >= 0, Imaginary: 0 } || !Complex.IsFinite(entry))
            return x;
        var turned = Complex.Conjugate(Scalar.Sign(entry)) * x;
        if (!turned.IsReal)
            turned.As<Complex>()[first, 0] = entry.Magnitude;
        return turned;
    }

    /// <summary>Refuses a matrix that does not act on the problem's vectors.</summary>
    internal void Check(int size)
    {
        if (matrix is not null && (matrix.RowCount, matrix.ColumnCount) != (size, size))
        {
            throw new TwoparException(
                $"The matrix to normalize by is {matrix.RowCount}×{matrix.ColumnCount}, but the eigenvectors have {size} entries.");
        }
    }

    /// <summary>What a unit vector is divided by; null if it cannot be normalized so.</summary>
    internal double? Divisor(Vec x) => length(x) is var divisor && double.IsNormal(divisor) ? divisor : null;

    private static double Largest(Vec x)
    {
        var largest = 0.0;
        for (var i = 0; i < x.Length; i++)
            largest = Math.Max(largest, Mixed.Abs(x[i]));
        return largest;
    }
}
