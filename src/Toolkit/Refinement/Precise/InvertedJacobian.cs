using System.Runtime.CompilerServices;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using static Twopar.LinearAlgebra.Outward;

namespace Twopar.Refinement;

/// <summary>
/// The matrix M of the theorem in docs/certificates.md, and an approximate inverse R of it. M has the blocks T_i on its diagonal, except
/// that the pivot column of block j holds the derivatives of all T_i x_i by parameter j. Nothing depends on the accuracy of R.
/// </summary>
internal sealed class InvertedJacobian
{
    private readonly PrecisePair pair;
    private readonly Equation[] equations;
    private readonly int[] offsets;

    /// <summary>The doubles that M was formed from: each equation's weights, and its part of each pivot column.</summary>
    private readonly Complex[][] weights;
    private readonly Vec[][] columns;

    /// <summary>R, and I − R M as it was computed.</summary>
    private readonly Coefficient inverse, defect;

    /// <summary>
    /// Forming M and the product R M errs by at most this share of |R| times the terms of |M|, in whatever order the kernels add, with
    /// or without fused operations. A complex inner product is two real ones of twice its length.
    /// </summary>
    private readonly double rounding;

    public InvertedJacobian(PrecisePair pair, BallWeights at)
    {
        (this.pair, equations) = (pair, pair.Form.Form.Equations);
        offsets = [.. Enumerable.Range(0, equations.Length + 1).Select(i => equations.Take(i).Sum(equation => equation.Size))];
        Pivots = [.. pair.Pivots.Zip(offsets, (pivot, offset) => pivot + offset)];
        weights = Array.ConvertAll(at.Values, values => Array.ConvertAll(values, value => value.Center.Rounded));
        columns = [.. at.Slopes.Select((slopes, i) => Array.ConvertAll(slopes, slope => pair.Apply(i, slope).Center))];
        rounding = ((2.0 * Size) + weights.Max(own => own.Length) + 8) * Scalar.Roundoff;
        var matrix = Assemble();
        (inverse, defect) = matrix.HasRealEntries() ? Invert(matrix.To<double>()) : Invert(matrix);
    }

    /// <summary>The unknown that stands for each parameter.</summary>
    public int[] Pivots { get; }

    private int Size => offsets[^1];

    /// <summary>At least |R| z.</summary>
    public double[] Response(double[] z) => ModuliTimes(inverse, z);

    /// <summary>At least |I − R M| w, for M at all the parameters that <paramref name="over"/> covers.</summary>
    public double[] Contract(double[] w, BallWeights over)
    {
        // Each entry of M, and each of R M, may also have underflowed.
        var underflow = Up(Tiny * Up(2 * w.Sum()));
        var deviation = new double[Size];
        Array.Fill(deviation, underflow);
        foreach (var (i, equation) in equations.Index())
        {
            var own = w[offsets[i]..offsets[i + 1]];
            own[pair.Pivots[i]] = 0;
            foreach (var (j, matrix) in equation.Matrices.Index())
            {
                var change = Up((over.Values[i][j] - weights[i][j]).Upper + (rounding * Scalar.Abs1(weights[i][j])));
                Add(deviation.AsSpan(offsets[i]), ModuliTimes(matrix, own), change);
            }

            foreach (var (j, column) in columns[i].Index())
            {
                var (center, radii) = pair.Apply(i, over.Slopes[i][j]);
                var changes = radii.Select((radius, row) =>
                    Up(radius + Scalar.Abs1(center[row] - column[row]) + (rounding * Scalar.Abs1(column[row]))));
                Add(deviation.AsSpan(offsets[i]), [.. changes], w[Pivots[j]]);
            }
        }

        return [.. ModuliTimes(defect, w).Zip(Response(deviation), (computed, rest) => Up(computed + rest + underflow))];
    }

    private static void Add(Span<double> sums, double[] terms, double factor)
    {
        for (var i = 0; i < terms.Length; i++)
            sums[i] = Up(sums[i] + (terms[i] * factor));
    }

    /// <summary>Solving with the adjoint makes R a good inverse from the left. Rows of like size let pivoting do its work.</summary>
    private static (Coefficient Inverse, Coefficient Defect) Invert<T>(Dense<T> matrix)
        where T : unmanaged, INumberBase<T>
    {
        var (n, whole) = (matrix.Rows, new DenseCoefficient<T>(matrix));
        var ones = Enumerable.Repeat(1.0, n).ToArray();
        var rows = Array.ConvertAll(ModuliTimes(whole, ones), PowerOfTwo.Normalizing);
        var adjoint = Dense<T>.Identity(n);
        using (var factors = new DenseLu<T>(((DenseCoefficient<T>)whole.Scaled(rows, ones)).Entries))
            factors.Solve(adjoint, Op.Adjoint);
        var inverse = (DenseCoefficient<T>)new DenseCoefficient<T>(adjoint.Adjoint()).Scaled(ones, rows);

        // A native library may multiply by a method with other errors, or flush subnormal numbers to zero.
        using (Compute.Use(Backend.Managed, Compute.Cancellation))
            Products.Multiply(T.One, inverse.Entries, Op.None, matrix, Op.None, T.Zero, adjoint);
        for (var i = 0; i < n; i++)
            adjoint[i, i] -= T.One;
        return (inverse, new DenseCoefficient<T>(adjoint));
    }

    private Dense<Complex> Assemble()
    {
        var matrix = new Dense<Complex>(Size, Size);
        foreach (var (i, equation) in equations.Index())
        {
            foreach (var (weight, term) in weights[i].Zip(equation.Matrices))
            {
                var adder = new Adder(matrix.Block(offsets[i], offsets[i], equation.Size, equation.Size), weight);
                term.Visit(ref adder);
            }

            foreach (var (pivot, column) in Pivots.Zip(columns[i]))
                column.As<Complex>().CopyTo(matrix.Block(offsets[i], pivot, equation.Size, 1));
        }

        return matrix;
    }

    /// <summary>The plainest sum, whose roundings can be counted.</summary>
    private readonly struct Adder(Dense<Complex> sum, Complex weight) : IEntryVisitor
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit<T>(int row, int column, T value)
            where T : unmanaged, INumberBase<T> => sum[row, column] += weight * Scalar.ToComplex(value);
    }
}
