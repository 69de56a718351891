using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Branches;

/// <summary>
/// The operator determinants of k equations (W_i0 + Σ λ_j W_ij) x_i = 0, with Δ_j z = λ_j Δ_0 z for the tensor product z of the x_i.
/// The first equation's index runs fastest in z. They are applied without being formed, or formed one at a time.
/// </summary>
/// <param name="parts">W_ij, by equation and then by part.</param>
internal sealed class OperatorProblem(Coefficient[][] parts)
{
    private readonly Dense<Complex>[][] entries = Array.ConvertAll(parts, own => Array.ConvertAll(own, part => part.ToDense<Complex>()));

    public int Parameters => parts.Length;

    public int Size => SizeFrom(0);

    public bool IsReal => Array.TrueForAll(parts, own => Array.TrueForAll(own, part => part.IsReal));

    public static OperatorProblem Of(Form form) => new(Array.ConvertAll(form.Equations, equation => equation.Collected.Matrices));

    /// <summary>The rows of the operator determinants of some equations.</summary>
    public static double SizeOf(IEnumerable<Equation> equations) => equations.Aggregate(1.0, (size, equation) => size * equation.Size);

    /// <summary>A real weight without a meaning. Eigenvalues that differ in any parameter differ in a sum with such weights.</summary>
    public static double Generic(int j) => 0.5 + ((j + 1) * 0.6180339887498949 % 1);

    /// <summary>Δ_j as a matrix.</summary>
    public Dense<T> Delta<T>(int j)
        where T : unmanaged, INumberBase<T> => Formed<T>(0, Columns(j), j == 0 ? 1 : -1);

    /// <summary>Δ_j z.</summary>
    public Dense<Complex> Apply(int j, Dense<Complex> z) => Applied(0, Columns(j), j == 0 ? 1 : -1, z);

    /// <summary>Δ_0, and a generic sum of the other Δ_j in which each has its share.</summary>
    public (Dense<T> Sum, Dense<T> Delta0) GenericPencil<T>()
        where T : unmanaged, INumberBase<T> => (GenericSum(Enumerable.Range(1, Parameters).Select(Delta<T>)), Delta<T>(0));

    /// <summary>A generic sum of square matrices of one size, in which each has its share.</summary>
    public static Dense<T> GenericSum<T>(IEnumerable<Dense<T>> matrices)
        where T : unmanaged, INumberBase<T>
    {
        Dense<T>? sum = null;
        foreach (var (j, matrix) in matrices.Index())
        {
            var weight = Scalar.From<T>(Generic(j) * SmallSystems.Reciprocal(SmallSystems.Norm(matrix)));
            sum ??= new(matrix.Rows, matrix.Columns);
            for (var column = 0; column < matrix.Columns; column++)
                Vectors.Axpy<T>(weight, matrix.Column(column), sum.Value.Column(column));
        }

        return sum!.Value;
    }

    /// <summary>
    /// All eigenvalues, each with its k parameters; null if Δ_0 is singular. The Δ_0⁻¹Δ_j commute, so the Schur vectors of a
    /// generic sum make them all triangular.
    /// </summary>
    public Complex[][]? Eigenvalues()
    {
        using var factors = new DenseLu<Complex>(Delta<Complex>(0));
        Dense<Complex>[] quotients = [.. Enumerable.Range(1, Parameters).Select(Delta<Complex>)];
        Array.ForEach(quotients, quotient => factors.Solve(quotient));
        if (factors.IsSingular || !Array.TrueForAll(quotients, quotient => double.IsFinite(SmallSystems.Norm(quotient))))
            return null;
        var basis = new Schur<Complex>(GenericSum(quotients)).Vectors;
        var images = Array.ConvertAll(quotients, quotient => Products.Times(quotient, basis));
        return [.. Enumerable.Range(0, Size)
            .Select(i => Array.ConvertAll(images, m => Vectors.Dot<Complex>(basis.Column(i), m.Column(i))))];
    }

    /// <summary>An estimate for each column of z, with the parameters wᴴΔ_j z / wᴴΔ_0 z. Without a w, that is Δ_0 z.</summary>
    public Estimate[] Estimates(Dense<Complex> z, Dense<Complex>? w)
    {
        Dense<Complex>[] images = [.. Enumerable.Range(0, Parameters + 1).Select(j => Apply(j, z))];
        var tests = w ?? images[0];
        return [.. Enumerable.Range(0, z.Columns).Select(column =>
        {
            var products = Array.ConvertAll(images, image => Vectors.Dot<Complex>(tests.Column(column), image.Column(column)));
            var estimate = new Estimate(products[1] / products[0], [.. products.Skip(2).Select(product => product / products[0])]);
            return WithFactors(estimate, z.Column(column));
        })];
    }

    /// <summary>The factors of a tensor product are its lines through any nonzero entry. Those through the largest are the best.</summary>
    private Estimate WithFactors(Estimate estimate, Span<Complex> z)
    {
        var largest = 0;
        for (var i = 1; i < z.Length; i++)
            largest = Scalar.Abs1(z[i]) > Scalar.Abs1(z[largest]) ? i : largest;
        for (var i = 0; i < Parameters; i++)
        {
            var (line, stride) = (new Complex[entries[i][0].Rows], Size / SizeFrom(i));
            var first = largest - (largest / stride % line.Length * stride);
            for (var row = 0; row < line.Length; row++)
                line[row] = z[first + (row * stride)] / z[largest];
            estimate = estimate.With(i, Vec.CopyOf<Complex>(line).Normalize(), null);
        }

        return estimate;
    }

    private static int[] Without(int[] columns, int index) => [.. columns[..index], .. columns[(index + 1)..]];

    /// <summary>By Cramer's rule, Δ_j has the constant parts in place of those of λ_j, and the other sign.</summary>
    private int[] Columns(int j) => [.. Enumerable.Range(1, Parameters).Select(part => part == j ? 0 : part)];

    private int SizeFrom(int equation) => entries.Skip(equation).Aggregate(1, (size, own) => checked(size * own[0].Rows));

    /// <summary>Laplace's expansion along an equation's row, with the minors of the equations after it.</summary>
    private Dense<T> Formed<T>(int equation, int[] columns, int sign)
        where T : unmanaged, INumberBase<T>
    {
        if (equation == Parameters)
            return Dense<T>.Create(1, 1, (_, _) => Scalar.From<T>(sign));
        var (n, sum) = (entries[equation][0].Rows, new Dense<T>(SizeFrom(equation), SizeFrom(equation)));
        foreach (var (index, part) in columns.Index())
        {
            Compute.ThrowIfCancelled();
            var (own, minor) = (entries[equation][part].To<T>(), Formed<T>(equation + 1, Without(columns, index), Signed(sign, index)));
            for (var column = 0; column < sum.Columns; column++)
                for (var row = 0; row < minor.Rows; row++)
                    if (minor[row, column / n] is var factor && factor != T.Zero)
                        Vectors.Axpy<T>(factor, own.Column(column % n), sum.Column(column).Slice(row * n, n));
        }

        return sum;
    }

    private Dense<Complex> Applied(int equation, int[] columns, int sign, Dense<Complex> z)
    {
        var (n, stride, sum) = (entries[equation][0].Rows, Size / SizeFrom(equation), new Dense<Complex>(z.Rows, z.Columns));
        foreach (var (index, part) in columns.Index())
        {
            var rest = equation + 1 < Parameters ? Applied(equation + 1, Without(columns, index), 1, z) : z.Copy();
            var (own, factor) = (entries[equation][part], (Complex)Signed(sign, index));
            if (stride == 1)
            {
                var lines = z.Rows / n * z.Columns;
                Products.Multiply(factor, own, Op.None, new(rest.Data, n, lines), Op.None, Complex.One, new(sum.Data, n, lines));
                continue;
            }

            for (var offset = 0; offset < z.Rows * z.Columns; offset += stride * n)
                Products.Multiply(factor, Slab(rest, offset), Op.None, own, Op.Transpose, Complex.One, Slab(sum, offset));
        }

        return sum;

        Dense<Complex> Slab(Dense<Complex> tensor, int offset) => new(tensor.Data, offset, stride, n, stride);
    }

    private static int Signed(int sign, int index) => index % 2 == 0 ? sign : -sign;
}
