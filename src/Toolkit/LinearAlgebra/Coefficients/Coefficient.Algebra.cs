using System.Runtime.CompilerServices;
using Twopar.LinearAlgebra;

namespace Twopar;

// What the solvers do with a coefficient. Its cached properties are deterministic, so threads that race for one agree.
public abstract partial class Coefficient
{
    private StrongBox<double>? norm;
    private StrongBox<bool>? symmetric;
    private StrongBox<bool>? hermitian;
    private StrongBox<(int, int)>? bandwidths;
    private Magnitudes? magnitudes;
    private int[]? nonzeroRows;
    private int[]? nonzeroColumns;

    /// <summary>The number of stored entries.</summary>
    internal abstract long StoredCount { get; }

    /// <summary>The 2-norm: to about three digits for a small matrix, and at most about 10% low for a large one.</summary>
    internal double Norm => (norm ??= new(SpectralNorm.Estimate(this))).Value;

    internal Magnitudes Magnitudes => magnitudes ??= Magnitudes.Of(this);

    internal bool IsZero => Find(entry => entry != Complex.Zero) is null;

    /// <summary>Whether A = Aᵀ exactly.</summary>
    internal bool IsSymmetric => (symmetric ??= new(RowCount == ColumnCount && EqualsTranspose(conjugate: false))).Value;

    /// <summary>Whether A = Aᴴ exactly.</summary>
    internal bool IsHermitian =>
        IsReal ? IsSymmetric : (hermitian ??= new(RowCount == ColumnCount && EqualsTranspose(conjugate: true))).Value;

    /// <summary>The rows that hold a nonzero entry, ascending.</summary>
    internal int[] NonzeroRows => nonzeroRows ??= Occupied(byRow: true);

    /// <summary>The columns that hold a nonzero entry, ascending.</summary>
    internal int[] NonzeroColumns => nonzeroColumns ??= Occupied(byRow: false);

    /// <summary>The number of diagonals below and above the main one outside which all entries are zero.</summary>
    internal (int Lower, int Upper) Bandwidths => (bandwidths ??= new(MeasureBandwidths())).Value;

    internal static Coefficient Identity(int n)
    {
        var starts = Indices.Range(n + 1);
        var ones = Memory.Uninitialized<double>(n);
        Array.Fill(ones, 1);
        return new SparseCoefficient<double>(n, n, starts, Indices.Range(n), ones);
    }

    /// <summary>Takes over the entries, or makes a real copy if they have no imaginary parts.</summary>
    internal static Coefficient Of<T>(Dense<T> entries)
        where T : unmanaged, INumberBase<T> => Scalar.IsComplex<T>() && entries.HasRealEntries()
            ? new DenseCoefficient<double>(entries.To<double>())
            : new DenseCoefficient<T>(entries);

    /// <summary>Σ weight·matrix: real if it can be, and sparse if all terms are.</summary>
    internal static Coefficient Sum(IReadOnlyList<(Complex Weight, Coefficient Matrix)> terms) => Combination.Sum(terms);

    /// <summary>y = α op(A) x + β y, where β = 0 ignores what y held. A complex matrix needs complex vectors.</summary>
    internal abstract void Multiply<T>(T alpha, Dense<T> x, T beta, Dense<T> y, Op op = Op.None)
        where T : unmanaged, INumberBase<T>;

    /// <summary>The position of an entry that is NaN or infinite.</summary>
    internal abstract (int Row, int Column)? FindNonFinite();

    /// <summary>The given rows, in the given order.</summary>
    internal abstract Coefficient SelectRows(int[] rows);

    /// <summary>The given columns, in the given order.</summary>
    internal abstract Coefficient SelectColumns(int[] columns);

    internal abstract Coefficient Transpose();

    /// <summary>diag(rows) A diag(columns).</summary>
    internal abstract Coefficient Scaled(double[] rows, double[] columns);

    /// <summary>The real matrix of f(|a_ij|), for a function with f(0) = 0.</summary>
    internal abstract Coefficient Map(Func<double, double> f);

    /// <summary>A fresh dense copy; a real type takes the real parts.</summary>
    internal Dense<T> ToDense<T>()
        where T : unmanaged, INumberBase<T> => Combination.ToDense<T>([(Complex.One, this)]);

    /// <summary>The matrix in compressed rows, which is this one if it is stored so.</summary>
    internal abstract SparseCoefficient ToSparse();

    /// <summary>The number of entries that compressed rows hold. Counting may stop once it has passed the limit.</summary>
    internal abstract long CountNonzeros(long limit);

    /// <summary>Shows every stored entry to a visitor.</summary>
    internal abstract void Visit<TVisitor>(ref TVisitor visitor)
        where TVisitor : struct, IEntryVisitor;

    private protected abstract Complex At(int row, int column);

    /// <summary>The position of the first stored entry that matches.</summary>
    private protected abstract (int Row, int Column)? Find(Func<Complex, bool> matches);

    private protected abstract bool EqualsTranspose(bool conjugate);

    private protected abstract (int Lower, int Upper) MeasureBandwidths();

    private protected void CheckProduct<T>(Dense<T> x, Dense<T> y, Op op)
        where T : unmanaged, INumberBase<T>
    {
        if ((op == Op.None ? (y.Rows, x.Rows) : (x.Rows, y.Rows)) != (RowCount, ColumnCount) || x.Columns != y.Columns)
            throw new ArgumentException($"A {this} matrix does not map {x.Rows}×{x.Columns} to {y.Rows}×{y.Columns}.");
        if (!IsReal && !Scalar.IsComplex<T>())
            throw new ArgumentException("A complex matrix needs complex vectors.");
    }

    private int[] Occupied(bool byRow)
    {
        var marker = new Marker(new bool[byRow ? RowCount : ColumnCount], byRow);
        Visit(ref marker);
        return Indices.Where(marker.Marks);
    }

    private readonly struct Marker(bool[] marks, bool byRow) : IEntryVisitor
    {
        public bool[] Marks => marks;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit<T>(int row, int column, T value)
            where T : unmanaged, INumberBase<T> => marks[byRow ? row : column] |= value != T.Zero;
    }
}
