using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Branches;

/// <summary>The blocks of a small matrix, split after s rows and columns.</summary>
internal readonly record struct Blocks(Dense<Complex> Whole, int Split)
{
    public Dense<Complex> TopLeft => Whole.Block(0, 0, Split, Split);

    public Dense<Complex> TopRight => Whole.Block(0, Split, Split, Rest);

    public Dense<Complex> BottomLeft => Whole.Block(Split, 0, Rest, Split);

    public Dense<Complex> BottomRight => Whole.Block(Split, Split, Rest, Rest);

    private int Rest => Whole.Rows - Split;
}

/// <summary>The small pencil at one λ, with its second block eliminated: y2 = −Lift·y1, and G y1 = μ y1.</summary>
/// <param name="G">B12 B22⁻¹ B21 − B11, whose eigenvalues are the branches g_i(λ).</param>
/// <param name="Lift">B22⁻¹ B21.</param>
/// <param name="Drift">B22⁻¹ times the lower rows of B2.</param>
internal sealed record Elimination(Dense<Complex> G, Dense<Complex> Lift, Dense<Complex> Drift)
{
    /// <summary>About one over the distance to the nearest pole.</summary>
    public double PoleCloseness => SmallSystems.Norm(Drift.ColumnRange(G.Rows, Drift.Rows));
}

/// <summary>
/// A small pencil in coordinates in which B3 = diag(I, 0): [B11(λ) + μ I, B12(λ); B21(λ), B22(λ)].
/// The identity's size s is the number of finite branches, and the eigenvalues of B22 are their poles.
/// </summary>
internal sealed class ReducedPencil
{
    private readonly Dense<Complex> basis;

    private ReducedPencil(Dense<Complex> constant, Dense<Complex> linear, Dense<Complex> basis, int branches) =>
        (Constant, Linear, this.basis) = (new(constant, branches), new(linear, branches), basis);

    public Blocks Constant { get; }

    public Blocks Linear { get; }

    public int Size => basis.Columns;

    /// <summary>s, the rank of B3.</summary>
    public int Branches => Constant.Split;

    public bool IsReal => Constant.Whole.HasRealEntries() && Linear.Whole.HasRealEntries();

    /// <summary>Whether B22 is singular for every λ, so that there are fewer finite branches than the rank of B3.</summary>
    public bool IsDegenerate { get; private init; }

    /// <summary>Reduces a pencil.</summary>
    /// <param name="pencil">The pencil; balanced, unless it is exact.</param>
    /// <param name="exact">Whether the entries are exact, so that a small one is no noise.</param>
    public static ReducedPencil Of(Equation pencil, bool exact)
    {
        var size = pencil.Size;
        var parts = Parts();
        for (var i = 0; i < size && exact; i++)
        {
            var factor = SmallSystems.Reciprocal(SmallSystems.Norm(parts[2].Block(i, 0, 1, size)));
            Array.ForEach(parts, part => SmallSystems.ScaleRow(part, i, factor));
        }

        var negligible = 8 * size * Scalar.Roundoff * (exact ? 1 : pencil.Matrices[2].Norm);
        var reduced = Reduce(parts, Dense<Complex>.Identity(size), negligible);
        if (exact || !reduced.HasSingularCorner(pencil))
            return reduced;
        var (free, basis) = Constraints.Remove(Parts());
        return Reduce(free, basis, negligible) is { Branches: > 0 } smaller && !smaller.HasSingularCorner(pencil)
            ? smaller
            : new(reduced.Constant.Whole, reduced.Linear.Whole, reduced.basis, reduced.Branches) { IsDegenerate = true };

        Dense<Complex>[] Parts() => Array.ConvertAll(pencil.Matrices, matrix => matrix.ToDense<Complex>());
    }

    public Blocks At(Complex lambda)
    {
        var value = Constant.Whole.Copy();
        Vectors.Axpy<Complex>(lambda, Linear.Whole.Data, value.Data);
        return new(value, Branches);
    }

    /// <summary>The poles of the branches.</summary>
    public Complex[] Poles => field ??= Size == Branches ? [] : Roots(Constant.BottomRight, Linear.BottomRight);

    /// <summary>The λ at which a branch is zero.</summary>
    public Complex[] Zeros() => Roots(Constant.Whole, Linear.Whole);

    /// <summary>Eliminates the second block at λ; null exactly at a pole, or where G overflows.</summary>
    public Elimination? Eliminate(Complex lambda)
    {
        var (value, rest) = (At(lambda), Size - Branches);
        var solved = new Dense<Complex>(rest, Branches + Size);
        var (lift, drift) = (solved.ColumnRange(0, Branches), solved.ColumnRange(Branches, Size));
        value.BottomLeft.CopyTo(lift);
        Linear.Whole.Block(Branches, 0, rest, Size).CopyTo(drift);
        if (rest > 0 && !SmallSystems.TrySolve(value.BottomRight, solved))
            return null;
        Products.Multiply(1, value.TopRight, Op.None, lift, Op.None, -Complex.One, value.TopLeft);
        return double.IsFinite(SmallSystems.Norm(value.TopLeft)) ? new(value.TopLeft, lift, drift) : null;
    }

    /// <summary>The eigenvector in the original coordinates that has the first block <paramref name="y1"/>.</summary>
    public Vec Eigenvector(Dense<Complex> y1, Elimination elimination)
    {
        var y = Products.Times(basis.ColumnRange(0, Branches), y1);
        var y2 = Products.Times(elimination.Lift, y1);
        Products.Multiply(-1, basis.ColumnRange(Branches, Size - Branches), Op.None, y2, Op.None, Complex.One, y);
        return Vec.CopyOf<Complex>(y.Data).Normalize();
    }

    /// <summary>
    /// The size that each coordinate of an eigenvector has on a circle, as a power of two; null if B22 is singular for every λ.
    /// With y = (1, λ, λ², …), say, they can differ by any number of orders.
    /// </summary>
    public double[]? Sizes(Complex center, double radius)
    {
        var samples = new List<Elimination>();
        foreach (var angle in (ReadOnlySpan<double>)[0.7, 2.6, 4.9])
            if (Eliminate(center + Complex.FromPolarCoordinates(radius, angle)) is { } sample)
                samples.Add(sample);
        if (samples.Count < 3 || IsDegenerate)
            return null;

        var sizes = new double[Size];
        Array.Fill(sizes, 1);
        BalanceBranches(samples[0].G, sizes);
        for (var i = Branches; i < Size; i++)
        {
            var rows = samples.ConvertAll(at => Enumerable.Range(0, Branches).Sum(j => at.Lift[i - Branches, j].Magnitude * sizes[j]));
            rows.Sort();
            sizes[i] = 1 / SmallSystems.Reciprocal(rows[1] / Math.Sqrt(Branches));
        }

        // A coordinate that is nearly decoupled is small at the samples, but need not be at an eigenvalue.
        var floor = Branches < Size ? 0.1 * Math.Min(1, sizes.Skip(Branches).Max()) : 0;
        for (var i = Branches; i < Size; i++)
            if (samples.TrueForAll(sample => sample.Drift[i - Branches, i] != 0))
                sizes[i] = Math.Max(sizes[i], 1 / SmallSystems.Reciprocal(floor));
        return sizes;
    }

    /// <summary>The pencil in coordinates that are measured in <paramref name="sizes"/>.</summary>
    public ReducedPencil Scaled(double[] sizes)
    {
        var scaledBasis = Dense<Complex>.Create(basis.Rows, Size, (i, j) => basis[i, j] * sizes[j]);
        return new(Both(Constant.Whole), Both(Linear.Whole), scaledBasis, Branches);

        Dense<Complex> Both(Dense<Complex> part) => Dense<Complex>.Create(Size, Size, (i, j) => part[i, j] * (sizes[j] / sizes[i]));
    }

    /// <summary>The λ at which constant + λ linear is singular.</summary>
    private static Complex[] Roots(Dense<Complex> constant, Dense<Complex> linear)
    {
        var unit = Balancing.Unit(constant, linear);
        var scaled = Dense<Complex>.Create(linear.Rows, linear.Rows, (i, j) => -unit * linear[i, j]);
        return Array.ConvertAll(FiniteSpectrum.Of(constant.Copy(), scaled).Values, root => root * unit);
    }

    /// <summary>Osborne's iteration: sizes that even out the rows and columns of G.</summary>
    private static void BalanceBranches(Dense<Complex> g, double[] sizes)
    {
        var changed = true;
        for (var sweep = 0; changed && sweep < 50; sweep++)
        {
            changed = false;
            for (var i = 0; i < g.Rows; i++)
            {
                var (row, column) = (0.0, 0.0);
                for (var j = 0; j < g.Rows; j++)
                {
                    row += Scalar.Abs1(g[i, j]) * sizes[j] / sizes[i];
                    column += Scalar.Abs1(g[j, i]) * sizes[i] / sizes[j];
                }

                if (double.IsNormal(row / column) && (row > 4 * column || column > 4 * row))
                    (sizes[i], changed) = (sizes[i] * Math.ScaleB(1, (int)Math.Round(Math.Log2(row / column) / 2)), true);
            }
        }
    }

    private static ReducedPencil Reduce(Dense<Complex>[] parts, Dense<Complex> basis, double negligible) =>
        new(parts[0], parts[1], basis, RankReduction.Apply(parts, basis, negligible));

    private bool HasSingularCorner(Equation pencil)
    {
        var size = pencil.Matrices[0].Norm / pencil.Matrices[1].Norm is var ratio && double.IsNormal(ratio) ? ratio : 1;
        return Branches < Size && Array.TrueForAll([size, 1e-3 * size], modulus =>
        {
            var lambda = Complex.FromPolarCoordinates(modulus, 0.9);
            using var factors = new DenseLu<Complex>(At(lambda).BottomRight);
            var growth = factors.Solve(Vec.Random(Size - Branches, seed: 9)).Norm;
            return factors.IsSingular || !(growth * pencil.Magnitude(pencil.At(lambda, 0)) < 1e13);
        });
    }
}
