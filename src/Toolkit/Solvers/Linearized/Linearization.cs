using Twopar.Branches;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>
/// All branches at once, as one linear pencil K(λ) in the state (X, Y). With the blocks of a <see cref="ReducedPencil"/>,
/// <code>
/// (A1 + λ A2) X − U (V X B11(λ)ᵀ + Y B12(λ)ᵀ) = 0
///                    V X B21(λ)ᵀ + Y B22(λ)ᵀ  = 0
/// </code>
/// and at a solution X = x y1ᵀ and Y = V x y2ᵀ. Its size, n s + r (m − s), is never more than the operator determinants' n m.
/// With several terms, the columns of X have one axis for each term's branches, and each term has its own Y.
/// </summary>
internal sealed class Linearization
{
    private const int MostBranches = 4096;

    public Linearization(Equation large, IReadOnlyList<ReducedPencil> pencils)
        : this(large, pencils, large.Part(1), [.. pencils.Select((_, t) => large.Part(2 + t))])
    {
    }

    private Linearization(
        Equation large, IReadOnlyList<ReducedPencil> pencils, Coefficient linear, Coefficient[] nonlinear, Coefficient?[]? ranges = null)
    {
        var branches = pencils.Aggregate(1.0, (product, pencil) => product * pencil.Branches);
        if (branches > MostBranches)
            throw new TwoparException($"The problem has {branches:0} branches, which is past the limit of {MostBranches}.");

        (Large, Linear, Branches, Couplings) = (large, linear, (int)branches, new Coupling[pencils.Count]);
        Size = (long)large.Size * Branches;
        for (int t = 0, before = 1; t < pencils.Count; before *= pencils[t++].Branches)
        {
            Couplings[t] =
                new Coupling(pencils[t], nonlinear[t], before, Branches / before / pencils[t].Branches, Size) { Range = ranges?[t] };
            Size += (long)Couplings[t].Height * Couplings[t].Width;
        }

        IsReal = large.IsReal && pencils.All(pencil => pencil.IsReal);
    }

    public Equation Large { get; }

    /// <summary>A2.</summary>
    public Coefficient Linear { get; }

    public Coupling[] Couplings { get; }

    /// <summary>The number of columns of X.</summary>
    public int Branches { get; }

    public long Size { get; }

    public bool IsReal { get; }

    /// <summary>The linearization whose eigenvectors hold the conjugates of the left eigenvectors v.</summary>
    public Linearization Transposed()
    {
        var matrices = Array.ConvertAll(Couplings, c => c.Matrix.Transpose());
        var transposed = new Linearization(Large, Array.ConvertAll(Couplings, c => c.Pencil), Linear.Transpose(), matrices);
        return Array.Exists(Couplings, c => c.Range is not null) ? transposed.Compressed() ?? transposed : transposed;
    }

    /// <summary>The same without dependent rows in any Y, for searching but not to assemble; null if none are found.</summary>
    public Linearization? Compressed()
    {
        var ranges = Array.ConvertAll(Couplings, c => c.Width > 0 && c.Rows.Length > 1 ? RowDependence.Range(c.V) : null);
        return Array.Exists(ranges, range => range is not null)
            ? new(Large, Array.ConvertAll(Couplings, c => c.Pencil), Linear, Array.ConvertAll(Couplings, c => c.Matrix), ranges)
            : null;
    }

    /// <summary>The sizes of each pencil's coordinates on a circle; null if one cannot be eliminated anywhere.</summary>
    public double[][]? Sizes(Complex center, double radius)
    {
        var sizes = Array.ConvertAll(Couplings, c => c.Pencil.Sizes(center, radius)!);
        return Array.Exists(sizes, s => s is null) ? null : sizes;
    }

    public Linearization Scaled(double[][] sizes) => new(
        Large,
        [.. Couplings.Select((c, t) => c.Pencil.Scaled(sizes[t]))],
        Linear,
        Array.ConvertAll(Couplings, c => c.Matrix),
        Array.ConvertAll(Couplings, c => c.Range));

    /// <summary>X within a state.</summary>
    public Dense<T> X<T>(Dense<T> state)
        where T : unmanaged, INumberBase<T> => new(state.Data, state.Offset, Large.Size, Branches, Large.Size);

    /// <summary>K(0), or K′, as a dense matrix times a factor.</summary>
    public Dense<T> Assemble<T>(bool derivative, double factor)
        where T : unmanaged, INumberBase<T>
    {
        var (k, n) = (new Dense<T>((int)Size, (int)Size), Large.Size);
        Add(0, 0, factor, Dense<Complex>.Identity(Branches), (derivative ? Linear : Large.Part(0)).ToDense<T>());
        foreach (var term in Couplings)
        {
            var (b, rows, at) = (derivative ? term.Pencil.Linear : term.Pencil.Constant, term.Rows, (int)term.Offset);
            Add(0, 0, -factor, term.Along(b.TopLeft), term.Matrix.ToDense<T>());
            var selection = Dense<T>.Create(n, rows.Length, (i, j) => rows[j] == i ? T.One : T.Zero);
            Add(0, at, -factor * term.Unit, term.Along(b.TopRight), selection);
            Add(at, 0, factor / term.Unit, term.Along(b.BottomLeft), term.V.ToDense<T>());
            Add(at, at, factor, term.Along(b.BottomRight), Dense<T>.Identity(rows.Length));
        }

        return k;

        // Z ↦ left · Z · right is the matrix rightᵀ ⊗ left.
        void Add(int row, int column, double weight, Dense<Complex> right, Dense<T> left)
        {
            for (var p = 0; p < right.Columns; p++)
                for (var q = 0; q < right.Rows; q++)
                    for (var j = 0; j < left.Columns && right[q, p] != 0; j++)
                        Vectors.Axpy<T>(
                            Scalar.From<T>(weight * right[q, p]),
                            left.Column(j),
                            k.Column(column + (q * left.Columns) + j).Slice(row + (p * left.Rows), left.Rows));
        }
    }
}
