using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// The eigenvectors of a Schur form S, or of a generalized one (S, P), from (β S − α P) x = 0. The entries of S and P must be
/// no larger than about their order. For a real form, a complex vector is kept as two real columns until the end.
/// </summary>
internal sealed unsafe class BackSubstitution<T>(Dense<T> s, Complex[] alphas, Dense<T>? p = null, double[]? betas = null)
    where T : unmanaged, INumberBase<T>
{
    /// <summary>The vectors that are found, and then multiplied by the basis, together.</summary>
    private const int Batch = 48;

    /// <summary>With no pivot less than this and no entry above <see cref="Large"/>, not even a 2×2 block overflows.</summary>
    private const double LeastPivot = 1e-130;

    private const double Large = 1e20;

    /// <summary>The unit vectors along basis · x. Those of a real form are exactly real, or exactly conjugate in pairs.</summary>
    public Dense<Complex> Eigenvectors(Dense<T> basis)
    {
        var n = s.Rows;
        var result = Dense<Complex>.Uninitialized(n, n);
        var batches = Chunks.Count(n, Batch);
        Compute.For(batches, task =>
        {
            // The longest vectors go first, which evens out the cores' work.
            int first = BlockStart((batches - 1 - task) * Batch), end = task == 0 ? n : BlockStart((batches - task) * Batch);
            using Scratch<T> solutions = new(end, end - first), products = new(n, end - first);
            var (x, product) = (solutions.Matrix, products.Matrix);
            x.Clear();
            for (var k = first; k < end; k += BlockSize(k))
                Solve(k, x.Block(0, k - first, k + BlockSize(k), BlockSize(k)));
            Products.Multiply(T.One, basis.ColumnRange(0, end), Op.None, x, Op.None, T.Zero, product);
            for (var k = first; k < end; k += BlockSize(k))
                Expand(product.ColumnRange(k - first, BlockSize(k)), result.ColumnRange(k, BlockSize(k)));
        });
        return result;
    }

    [MethodImpl(Simd.Hot)]
    private static void Expand(Dense<T> parts, Dense<Complex> vectors)
    {
        var vector = vectors.Column(0);
        for (var i = 0; i < vector.Length; i++)
            vector[i] = parts.Columns == 1 ? Scalar.ToComplex(parts[i, 0]) : new(Scalar.Real(parts[i, 0]), Scalar.Real(parts[i, 1]));
        Vectors.Normalize(vector);
        for (var i = 0; i < vector.Length && parts.Columns == 2; i++)
            vectors[i, 1] = Complex.Conjugate(vector[i]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex Get(Panel<T> x, int i) =>
        x.Columns == 1 ? Scalar.ToComplex(x[i, 0]) : new(Scalar.Real(x[i, 0]), Scalar.Real(x[i, 1]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Set(Panel<T> x, int i, Complex value)
    {
        x[i, 0] = Scalar.From<T>(value);
        if (x.Columns == 2)
            x[i, 1] = Scalar.From<T>(value.Imaginary);
    }

    /// <summary>x += factor · columns · known, above the rows that the known entries belong to.</summary>
    [MethodImpl(Simd.Hot)]
    [SkipLocalsInit]
    private static void Eliminate(Complex factor, Panel<T> columns, Complex* known, Panel<T> x)
    {
        var memory = stackalloc T[4];
        var weights = new Panel<T>(memory, columns.Columns, x.Columns, 2);
        for (var i = 0; i < columns.Columns; i++)
            Set(weights, i, factor * known[i]);
        for (var j = 0; j < x.Columns; j++)
            Kernels<T>.Current.Accumulate(T.One, columns, weights.At(0, j), x.At(0, j));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int BlockStart(int row) => row > 0 && s[row, row - 1] != T.Zero ? row - 1 : row;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int BlockSize(int first) => first + 1 < s.Rows && s[first + 1, first] != T.Zero ? 2 : 1;

    /// <summary>Fills a vector of zeros, which ends with block k.</summary>
    [MethodImpl(Simd.Hot)]
    private void Solve(int k, Dense<T> vector)
    {
        var (alpha, beta) = (alphas[k], betas?[k] ?? 1);
        var scale = PowerOfTwo.Normalizing(Math.Max(Scalar.Abs1(alpha), beta));
        (alpha, beta) = (alpha * scale, beta * scale);
        var second = p.GetValueOrDefault();
        var memory = stackalloc Complex[6];
        fixed (T* entries = vector, left = s, right = second)
        {
            Panel<T> x = new(entries, vector), a = new(left, s), b = new(right, second);
            for (var end = x.Rows; end > 0;)
            {
                int first = BlockStart(end - 1), size = end - first;
                var system = new Panel<Complex>(memory, size, size + 1, 2);
                var negligible = LeastPivot;
                for (var i = 0; i < size; i++)
                {
                    for (var j = 0; j < size; j++)
                    {
                        var term = right != null ? alpha * Scalar.ToComplex(b[first + i, first + j]) : i == j ? alpha : Complex.Zero;
                        system[i, j] = (beta * Scalar.ToComplex(a[first + i, first + j])) - term;
                        negligible = Math.Max(negligible, Scalar.Roundoff * Scalar.Abs1(term));
                    }

                    system[i, size] = Get(x, first + i);
                }

                // Equal eigenvalues are parted by a rounding error of the whole matrix. If they have independent vectors, so do we.
                var known = system.At(0, size);
                if (first < k)
                    BlockSystem.Solve(system, negligible, Scalar.Roundoff);
                else
                    (known[0], known[1]) = size == 1 ? (Complex.One, Complex.Zero) : TwoByTwo.At(system, 0).NullVector();
                Store(known, size, x, first);
                Eliminate(-beta, a.Block(0, first, first, size), known, x);
                if (right != null)
                    Eliminate(alpha, b.Block(0, first, first, size), known, x);
                end = first;
            }
        }

        PowerOfTwo.Normalize(vector);
    }

    /// <summary>Puts the entries just found into x, and scales both down if they have grown large.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Complex* known, int size, Panel<T> x, int first)
    {
        if (Math.Max(Scalar.Abs1(known[0]), Scalar.Abs1(known[size - 1])) is > Large and var largest)
        {
            for (var j = 0; j < x.Columns; j++)
                Kernels<T>.Current.Scale(Scalar.From<T>(1 / largest), x.At(0, j), x.Rows);
            for (var i = 0; i < size; i++)
                known[i] /= largest;
        }

        for (var i = 0; i < size; i++)
            Set(x, first + i, known[i]);
    }
}
