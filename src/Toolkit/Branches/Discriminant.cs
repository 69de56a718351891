using Twopar.LinearAlgebra;

namespace Twopar.Branches;

/// <summary>
/// The zeros of Π (g_i − g_j)², as the eigenvalues of a pencil. The branches are the eigenvalues of a matrix G(λ), so the map
/// X ↦ X Gᵀ − G X has the eigenvalues g_j − g_i. It exchanges symmetric and skew matrices, and is singular for every λ.
/// Adding c (X + Xᵀ) makes it regular: its determinant becomes a constant times that product.
/// </summary>
/// <remarks>
/// G = B12 B22⁻¹ B21 − B11 is rational. With the further unknowns U and V the map is linear in λ, and the poles join its eigenvalues:
/// <code>
/// (B11 X + B12 U) − (B11 Xᵀ + B12 V)ᵀ + c (X + Xᵀ) = 0,    B21 X + B22 U = 0,    B21 Xᵀ + B22 V = 0
/// </code>
/// </remarks>
internal static class Discriminant
{
    private const int MostRows = 2500;

    /// <summary>A point without a meaning, in units of λ.</summary>
    private const double Shift = 0.0913;

    /// <summary>The reciprocal condition below which the pencil may be singular, as it is if two branches are the same function.</summary>
    private const double NearlySingular = 1e-14;

    /// <summary>The distance from the shift, in units of λ, past which an eigenvalue counts as infinite.</summary>
    private const double Horizon = 1e8;

    /// <summary>The λ at which two branches have the same value, among poles and some that rounding has brought in from infinity.</summary>
    /// <param name="pencil">The small pencil.</param>
    /// <param name="unit">The size of λ at which its parts are alike.</param>
    /// <exception cref="TwoparException">The pencil has too many branches.</exception>
    public static Complex[] Zeros(ReducedPencil pencil, double unit)
    {
        var rows = RowCount(pencil.Constant);
        if (rows > MostRows)
        {
            throw new TwoparException(
                $"The branch points are the eigenvalues of a pencil with {rows} rows, which is past the limit of {MostRows}.");
        }

        var zeros = pencil.IsReal ? Eigenvalues<double>(pencil, unit) : Eigenvalues<Complex>(pencil, unit);
        return Array.ConvertAll(zeros, z => (Shift + z) * unit);
    }

    private static int RowCount(Blocks part) => part.Split * ((2 * part.Whole.Rows) - part.Split);

    /// <summary>By shift and invert if possible, which is quick and needs no rank decision.</summary>
    private static Complex[] Eigenvalues<T>(ReducedPencil pencil, double unit)
        where T : unmanaged, INumberBase<T>
    {
        var atShift = pencil.At(Shift * unit);
        var size = SmallSystems.Norm(atShift.TopLeft) + (unit * SmallSystems.Norm(pencil.Linear.TopLeft));
        var value = Assemble<T>(atShift, 1, symmetrizer: size > 0 ? size / pencil.Branches : 1);
        var slope = Assemble<T>(pencil.Linear, -unit, symmetrizer: 0);

        using var factors = new DenseLu<T>(value.Copy());
        if (factors.IsSingular || !(factors.ReciprocalCondition() > NearlySingular))
            return FiniteSpectrum.Of(value, slope).Values;
        factors.Solve(slope);
        return [.. Eigensolver.Of(slope, vectors: false).Values.Select(Complex.Reciprocal).Where(z => z != 0 && z.Magnitude < Horizon)];
    }

    /// <summary>The map for one part of the small pencil times a factor, on the entries of X, U and V.</summary>
    private static Dense<T> Assemble<T>(Blocks part, double factor, double symmetrizer)
        where T : unmanaged, INumberBase<T>
    {
        var (m, s) = (part.Whole.Rows, part.Split);
        var map = new Dense<T>(RowCount(part), RowCount(part));
        for (var j = 0; j < s; j++)
        {
            for (var i = 0; i < m; i++)
            {
                for (var k = 0; k < m; k++)
                {
                    var entry = Scalar.From<T>(factor * part.Whole[i, k]);
                    map[OfXAndU(i, j), OfXAndU(k, j)] += entry;
                    map[OfTransposeAndV(i, j), OfTransposeAndV(k, j)] -= entry;
                }
            }

            for (var i = 0; i < s; i++)
            {
                map[OfXAndU(i, j), OfXAndU(i, j)] += Scalar.From<T>(symmetrizer);
                map[OfXAndU(i, j), OfXAndU(j, i)] += Scalar.From<T>(symmetrizer);
            }
        }

        return map;

        // The places of the entries of [X; U] and of [Xᵀ; V].
        int OfXAndU(int i, int j) => i + (m * j);

        int OfTransposeAndV(int i, int j) => i < s ? OfXAndU(j, i) : (m * s) + (i - s) + ((m - s) * j);
    }
}
