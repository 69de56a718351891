using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Refinement;

namespace Twopar.Solvers;

/// <summary>
/// Shift and invert for the barycentric fit Σ w_j T(z_j) x / (λ − z_j) = 0, which is linear in the blocks u_j = x / (λ − z_j).
/// An application maps them to (x − u_j) / (σ − z_j) for one new x. So all blocks are Q times a few coordinates, for one orthonormal Q
/// that gains a column with each step, and the Krylov method sees only those: the compact form of Van Beeumen, Meerbergen and Michiels.
/// In real arithmetic the blocks are conjugate in pairs, and a pair is held as its real and imaginary parts.
/// </summary>
internal sealed class CompactOperator : IShiftedOperator, IDisposable
{
    /// <summary>The columns of Q past which a smaller region is quicker.</summary>
    public const int MostColumns = 400;

    /// <summary>The share of a random vector beside given ones, so that eigenvalues whose vectors those lack are still found.</summary>
    private const double Admixture = 1e-4;

    private readonly Equation large;
    private readonly Subspace q;
    private readonly int rows;
    private readonly Complex shift;

    /// <summary>Each 1 / (σ − z_j).</summary>
    private readonly Complex[] inverses;

    /// <summary>The combination of the blocks that is added to x, and that which each varying matrix multiplies.</summary>
    private readonly Complex[] mean;
    private readonly (Coefficient Matrix, Complex[] Blocks)[] loads;

    private Vec[] start;

    public CompactOperator(Spectrum found, Patch patch)
    {
        var (form, fit) = (found.Form, patch.Fit);
        (large, shift, start, IsReal) = (form.Large, patch.Shift, found.Start, patch.IsReal);
        (q, rows) = (new(large.Size), Math.Min(large.Size, MostColumns));
        inverses = Array.ConvertAll(fit.Support, z => 1 / (shift - z));
        var sum = fit.Weights.Zip(inverses, Complex.Multiply).Aggregate(Complex.Add);
        mean = [.. fit.Weights.Zip(inverses, (weight, inverse) => weight * inverse / sum)];

        var weights = Array.ConvertAll(form.WeightsAt(shift), weight => IsReal ? weight.Real : weight);
        var atSupport = Array.ConvertAll(fit.Support, form.WeightsAt);
        loads = [.. large.Matrices
            .Select((matrix, s) => (matrix, Blocks: mean.Select((share, j) => share * (atSupport[j][s] - weights[s])).ToArray()))
            .Where(load => Array.Exists(load.Blocks, share => share != 0))];
        Factored = new(found.Run.Factor(form, 0, weights), weights);
    }

    public Factored Factored { get; }

    public int Size => rows * inverses.Length;

    public bool IsReal { get; }

    public int Branches => 1;

    public double SolveCost => large.Analysis.SolveCost(IsReal);

    public double Cost =>
        SolveCost + (1e-9 * (loads.Sum(load => (double)load.Matrix.StoredCount) + (30.0 * large.Size * (loads.Length + 3))));

    /// <summary>Whether a number of further steps fit in Q.</summary>
    public bool HasRoom(int steps) => rows == large.Size || q.Count + steps <= rows;

    public Complex Lambda(Complex theta) => theta == 0 ? Complex.Infinity : shift + (1 / theta);

    public void Apply<T>(Dense<T> x, Dense<T> y)
        where T : unmanaged, INumberBase<T>
    {
        var blocks = Blocks(x.To<Complex>());
        var load = Vec.Zero(large.Size);
        foreach (var (matrix, shares) in loads)
            load = load.AddProduct(1, matrix, q.Combine(Combined(blocks, shares)));
        var next = Coordinates(Factored.Factors.SolveInPlace(load));
        Vectors.Axpy<Complex>(1, Combined(blocks, mean), next.AsSpan(0, blocks.Rows));
        Store(y, (i, j) => (next[i] - (i < blocks.Rows ? blocks[i, j] : 0)) * inverses[j]);
    }

    public void Randomize<T>(Dense<T> x, Noise noise)
        where T : unmanaged, INumberBase<T>
    {
        if (q.Count == large.Size)
        {
            noise.Fill(x.Column(0));
            return;
        }

        var random = Vec.Of(noise.Matrix<double>(large.Size, 1).Data).Normalize();
        foreach (var given in start.Where(given => given.IsReal || !IsReal).Index())
            random = (given.Index == 0 ? random.Scale(Admixture) : random).Add(1, given.Item);
        var (coordinates, factors) = (Coordinates(random), noise.Matrix<Complex>(inverses.Length, 1).Data);
        Store(x, (i, j) => coordinates[i] * factors[j]);
        start = [];
    }

    /// <summary>The x of an eigenvector, from its largest block. Every block is a multiple of x.</summary>
    public Vec X(Vec eigenvector)
    {
        var stored = eigenvector.As<Complex>();
        var largest = Enumerable.Range(0, inverses.Length).MaxBy(j => Vectors.Norm<Complex>(stored.Column(0).Slice(j * rows, rows)));
        return q.Combine(stored.Column(0).Slice(largest * rows, q.Count)).Normalize();
    }

    public void Dispose() => Factored.Factors.Dispose();

    private Complex[] Coordinates(Vec vector) => HasRoom(1)
        ? q.Add(vector)
        : throw new NoConvergenceException($"The Krylov search did not settle in {rows} steps.");

    private Complex[] Combined(Dense<Complex> blocks, Complex[] shares)
    {
        var sum = Products.Times(blocks, new Dense<Complex>(shares, shares.Length, 1)).Data;
        return IsReal ? Array.ConvertAll(sum, entry => (Complex)entry.Real) : sum;
    }

    private Dense<Complex> Blocks(Dense<Complex> stored) => Dense<Complex>.Create(q.Count, inverses.Length, (i, j) => IsReal
        ? new(stored[((j & ~1) * rows) + i, 0].Real, (j % 2 == 0 ? 1 : -1) * stored[((j | 1) * rows) + i, 0].Real)
        : stored[(j * rows) + i, 0]);

    private void Store<T>(Dense<T> stored, Func<int, int, Complex> block)
        where T : unmanaged, INumberBase<T>
    {
        stored.Clear();
        for (var j = 0; j < inverses.Length; j++)
            for (var i = 0; i < q.Count; i++)
                stored[(j * rows) + i, 0] = Scalar.From<T>(Entry(i, j));

        Complex Entry(int i, int j) => !IsReal ? block(i, j) : j % 2 == 0 ? block(i, j).Real : block(i, j - 1).Imaginary;
    }
}
