using Twopar.LinearAlgebra;

namespace Twopar.Branches;

/// <summary>
/// A row of a pencil with neither λ nor μ in it is a constraint on y, and such a column is a Lagrange multiplier.
/// Restricting y to the constraints' null space, and dually, leaves a smaller pencil with the same determinant.
/// </summary>
internal static class Constraints
{
    /// <summary>B1, B2 and B3 without constraints and multipliers, and the basis in which their y is expressed.</summary>
    public static (Dense<Complex>[] Parts, Dense<Complex> Basis) Remove(Dense<Complex>[] parts)
    {
        var basis = Dense<Complex>.Identity(parts[0].Rows);
        var norms = Array.ConvertAll(parts, SmallSystems.Norm);
        while (true)
        {
            var (rows, columns) = Restriction(parts, norms)
                ?? (Restriction(Array.ConvertAll(parts, part => part.Adjoint()), norms) is var (left, right) ? (right, left) : default);
            if (rows.Columns == 0)
                return (parts, basis);
            parts = Array.ConvertAll(parts, part => Products.Times(rows, Products.Times(part, columns), Op.Adjoint));
            basis = Products.Times(basis, columns);
        }
    }

    /// <summary>
    /// Bases of the rows that are no constraints and of the constraints' null space; null if there are none, or they are dependent.
    /// </summary>
    private static (Dense<Complex> Rows, Dense<Complex> Columns)? Restriction(Dense<Complex>[] parts, double[] norms)
    {
        var size = parts[0].Rows;
        var tolerance = 8 * size * Scalar.Roundoff;
        var sideBySide = Dense<Complex>.Create(
            size, 2 * size, (i, j) => parts[1 + (j / size)][i, j % size] * SmallSystems.Reciprocal(norms[1 + (j / size)]));
        var varying = new Qr<Complex>(sideBySide, pivot: true);
        var (rank, q) = (FiniteSpectrum.Rank(varying, tolerance), varying.Q(size));
        if (rank == size || rank == 0)
            return null;
        var constraints = new Qr<Complex>(Products.Times(parts[0], q.ColumnRange(rank, size - rank), Op.Adjoint), pivot: true);
        return FiniteSpectrum.Rank(constraints, tolerance * norms[0]) == size - rank
            ? (q.ColumnRange(0, rank), constraints.Q(size).ColumnRange(size - rank, rank))
            : null;
    }
}
