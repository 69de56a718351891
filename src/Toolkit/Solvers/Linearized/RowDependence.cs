using Twopar.LinearAlgebra;

namespace Twopar.Solvers;

/// <summary>
/// Each nonzero row of a term's matrix beyond its rank gives the linearization an eigenvalue at every pole. A Krylov search that
/// reaches a pole would have to find them all, so there the rows are replaced by as many combinations as are independent.
/// </summary>
internal static class RowDependence
{
    /// <summary>The multiplications that the sample's QR factorization may take.</summary>
    private const double Budget = 1e9;

    /// <summary>An orthonormal basis of the range, from products with random vectors; null if those show no dependence.</summary>
    public static Coefficient? Range(Coefficient rows)
    {
        var block = rows.SelectColumns(rows.NonzeroColumns);
        var (height, width) = (block.RowCount, block.ColumnCount);
        var count = (int)Math.Min(Math.Min(height, width) + 8, Math.Sqrt(Budget / Math.Max(height, width)));
        var sample = new Dense<Complex>(height, count);
        block.Multiply(Complex.One, new Noise(seed: 10).Matrix<double>(width, count).To<Complex>(), Complex.Zero, sample);

        // A row in small units is as independent as any.
        var scaled = sample.Copy();
        var factors = new double[height];
        for (var i = 0; i < height; i++)
            SmallSystems.ScaleRow(scaled, i, factors[i] = SmallSystems.Reciprocal(SmallSystems.Norm(sample.Block(i, 0, 1, count))));
        var qr = new Qr<Complex>(scaled, pivot: true);
        var rank = FiniteSpectrum.Rank(qr, 1e-14 * Math.Sqrt(height));
        if (rank == Math.Min(height, count))
            return null;

        var range = qr.Q(rank);
        for (var i = 0; i < height; i++)
            SmallSystems.ScaleRow(range, i, 1 / factors[i]);
        return Coefficient.Of(new Qr<Complex>(range).Q(rank));
    }
}
