using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>
/// A pencil for each power λ^k N_k would take unknowns in proportion to the square of the degree, most of them for λ = ∞.
/// Horner's scheme serves all powers with one chain: Σ λ^k N_k x = λ z_1, where z_i = λ (N_(i+1) x + z_(i+1)).
/// That makes the large equation longer, and leaves only the other terms to the linearization.
/// </summary>
internal sealed class Companion
{
    private readonly Linearization whole;
    private readonly int[] degrees;

    /// <summary>For x and each z_i, the rows that can be nonzero.</summary>
    private readonly int[][] rows;

    private Companion(Linearization whole, int[] degrees)
    {
        (this.whole, this.degrees) = (whole, degrees);
        rows = new int[degrees.Max()][];
        var occupied = new bool[whole.Large.Size];
        for (var i = rows.Length - 1; i >= 0; i--)
        {
            foreach (var term in Powers(i + 1))
                Array.ForEach(term.Rows, row => occupied[row] = true);
            rows[i] = [.. Enumerable.Range(0, occupied.Length).Where(row => i == 0 || occupied[row])];
        }
    }

    /// <summary>The size of <see cref="Linearized"/>.</summary>
    public long Size => (rows.Sum(block => (long)block.Length) * whole.Branches) + Others.Sum(term => (long)term.Rows.Length * term.Width);

    private Coupling[] Others => [.. Powers(0)];

    /// <summary>The companion form; null unless several terms are powers of λ.</summary>
    public static Companion? Of(Form form, Linearization whole)
    {
        var degrees = Array.ConvertAll(form.Terms, Degree);
        return degrees.Count(degree => degree > 0) > 1 ? new(whole, degrees) : null;
    }

    /// <summary>The shorter linearization, with its chain scaled for λ of about a given size.</summary>
    public Linearization Linearized(double unit)
    {
        var (n, size) = (whole.Large.Size, rows.Sum(block => block.Length));
        var (constant, linear) = (Padded(whole.Large.Part(0)), Padded(whole.Linear));
        var weights = whole.Large.At(unit, [.. degrees.Select(k => k > 0 ? Math.Pow(unit, k) : 0)]);
        var norm = 1 / SmallSystems.Reciprocal(whole.Large.Magnitude(weights));
        for (int i = 1, previous = 0, start = n; i < rows.Length; previous = start, start += rows[i++].Length)
        {
            for (var k = 0; k < rows[i].Length; k++)
            {
                constant[start + k, start + k] = -norm;
                linear[previous + Array.BinarySearch(rows[i - 1], rows[i][k]), start + k] = norm / unit;
            }

            foreach (var power in Powers(i + 1).Select(term => term.Matrix.SelectRows(rows[i]).ToDense<Complex>()))
                for (var j = 0; j < n; j++)
                    Vectors.Axpy<Complex>(Math.Pow(unit, i), power.Column(j), linear.Column(j).Slice(start, rows[i].Length));
        }

        var others = Others;
        Dense<Complex>[] parts = [constant, linear, .. others.Select(term => Padded(term.Matrix))];
        return new(new Equation([.. parts.Select(Part)]), Array.ConvertAll(others, term => term.Pencil));

        Summand Part(Dense<Complex> matrix, int part) =>
            new("", Coefficient.Of(matrix), part == 0 ? 1 : 0, part == 1 ? 1 : 0, [.. others.Select((_, t) => part == t + 2 ? 1 : 0)]);

        Dense<Complex> Padded(Coefficient matrix)
        {
            var padded = new Dense<Complex>(size, size);
            matrix.ToDense<Complex>().CopyTo(padded.Block(0, 0, n, n));
            return padded;
        }
    }

    /// <summary>A state of the shorter linearization as one of the whole. The powers' own Y, which nobody reads, are left zero.</summary>
    public Dense<Complex> Unfolded(Linearization shorter, Dense<Complex> state)
    {
        var unfolded = new Dense<Complex>((int)whole.Size, 1);
        shorter.X(state).Block(0, 0, whole.Large.Size, whole.Branches).CopyTo(whole.X(unfolded));
        foreach (var (from, to) in shorter.Couplings.Zip(Others))
            from.Y(state).CopyTo(to.Y(unfolded));
        return unfolded;
    }

    /// <summary>k for the term λ^k, whose pencil has that size, and 0 for any other.</summary>
    private static int Degree(NonlinearTerm term)
    {
        var degree = term.Pencil.Size;
        var isPower = Array.TrueForAll([0, 1, -2, 1.0 / 64, 64], x => term.Value(x) == Math.Pow(x, degree));
        return isPower && term.Sheets == 1 && degree > 1 ? degree : 0;
    }

    private IEnumerable<Coupling> Powers(int degree) => whole.Couplings.Where((_, t) => degrees[t] == degree);
}
