using Twopar.LinearAlgebra;

namespace Twopar.Tests.LinearAlgebra;

/// <summary>
/// Seeded matrices of the structures that sparse factorizations meet, and a check of solves that uses only their entries.
/// </summary>
internal static class SparseSamples
{
    public static readonly Op[] Ops = [Op.None, Op.Transpose, Op.Adjoint];

    /// <summary>Repeated entries are summed.</summary>
    public static SparseCoefficient Build(int rows, int columns, IEnumerable<(int Row, int Column, Complex Value)> entries)
    {
        var (byRow, builder) = (entries.ToLookup(entry => entry.Row), new SparseBuilder<Complex>(rows, columns, 0));
        for (var i = 0; i < rows; i++)
        {
            foreach (var cell in byRow[i].GroupBy(entry => entry.Column))
                builder.Add(cell.Key, cell.Aggregate(Complex.Zero, (sum, entry) => sum + entry.Value));
            builder.EndRow();
        }

        return builder.Build().Narrowed();
    }

    public static SparseCoefficient Fill(int n, IEnumerable<(int Row, int Column)> places, bool complex, int seed)
    {
        var random = new Random(seed);
        return Build(n, n, places.Select(place => (place.Row, place.Column, Draw(random, complex))));
    }

    public static Complex Draw(Random random, bool complex) =>
        new((2 * random.NextDouble()) - 1, complex ? (2 * random.NextDouble()) - 1 : 0);

    public static Dense<T> Draw<T>(int rows, int columns, int seed)
        where T : unmanaged, INumberBase<T>
    {
        var random = new Random(seed);
        return Dense<T>.Create(rows, columns, (_, _) => Scalar.From<T>(Draw(random, complex: true)));
    }

    public static IEnumerable<(int Row, int Column)> Band(int n, int lower, int upper) =>
        from i in Enumerable.Range(0, n) from j in Enumerable.Range(i - lower, lower + upper + 1) where j >= 0 && j < n select (i, j);

    /// <summary>The diagonal and the nearest neighbours on a grid with these sides.</summary>
    public static IEnumerable<(int Row, int Column)> Grid(params int[] sides)
    {
        for (int i = 0, n = sides.Aggregate((a, b) => a * b); i < n; i++)
        {
            yield return (i, i);
            for (int axis = 0, step = 1; axis < sides.Length; step *= sides[axis++])
            {
                if (i / step % sides[axis] == 0)
                    continue;
                yield return (i, i - step);
                yield return (i - step, i);
            }
        }
    }

    /// <summary>The rows and columns that constrain some of n unknowns, with zeros on the diagonal.</summary>
    public static IEnumerable<(int, int)> Constraints(int n, int count) =>
        from k in Enumerable.Range(0, count)
        from j in new[] { 4 * k, (4 * k) + 1, (4 * k) + 31 }
        from place in new[] { (n + k, j), (j, n + k) }
        select place;

    public static SparseCoefficient Laplacian(params int[] sides)
    {
        var n = sides.Aggregate((a, b) => a * b);
        return Build(n, n, Grid(sides).Select(p => (p.Row, p.Column, (Complex)(p.Row == p.Column ? 2 * sides.Length : -1))));
    }

    public static int[] Shuffled(int n, int seed)
    {
        var order = Indices.Range(n);
        new Random(seed).Shuffle(order);
        return order;
    }

    public static double[] Scales(int n, double decades, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, n).Select(_ => Math.Pow(10, decades * Draw(random, complex: false).Real))];
    }

    public static List<(int Row, int Column, Complex Value)> Entries(Coefficient a)
    {
        var sparse = a.ToSparse();
        return [.. from i in Enumerable.Range(0, a.RowCount)
                   from j in sparse.ColumnIndices[sparse.RowStarts[i]..sparse.RowStarts[i + 1]]
                   select (i, j, a[i, j])];
    }

    /// <summary>op(A) x, entry by entry.</summary>
    public static Dense<Complex> Apply(List<(int Row, int Column, Complex Value)> entries, Op op, Dense<Complex> x, int rows)
    {
        var y = new Dense<Complex>(rows, x.Columns);
        foreach (var (i, j, value) in entries)
            for (var k = 0; k < x.Columns; k++)
                y[op == Op.None ? i : j, k] += (op == Op.Adjoint ? Complex.Conjugate(value) : value) * x[op == Op.None ? j : i, k];
        return y;
    }

    /// <summary>The largest ‖b − op(A) x‖ / (‖A‖ ‖x‖ + ‖b‖) over all three ops, several columns, and real and complex sides.</summary>
    public static double BackwardError(Coefficient a, IFactorization factors, int columns = 3)
    {
        var entries = Entries(a);
        return Ops.Max(op => Math.Max(Error<Complex>(op), factors.IsReal ? Error<double>(op) : 0));

        static double Length(Dense<Complex> x, int column) => Vectors.Norm<Complex>(x.Column(column));

        double Error<T>(Op op)
            where T : unmanaged, INumberBase<T>
        {
            // The sides are a block of a larger matrix, so that their stride is not their height.
            var solution = Draw<T>(a.RowCount + 3, columns, 7).Block(2, 0, a.RowCount, columns);
            var b = solution.To<Complex>();
            factors.Solve(solution, op);
            var x = solution.To<Complex>();
            var residual = Apply(entries, op, x, a.RowCount);
            Vectors.Axpy<Complex>(-1, b.Data, residual.Data);
            var errors = Enumerable.Range(0, columns).Select(j => Length(residual, j) / ((a.Norm * Length(x, j)) + Length(b, j)));
            return errors.Max(error => double.IsNaN(error) ? double.PositiveInfinity : error);
        }
    }

    public static void AssertSameLogarithm(Complex expected, Complex actual, double tolerance) =>
        Assert.InRange((Complex.Exp(actual - expected) - 1).Magnitude, 0, tolerance);
}
