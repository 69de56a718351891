using MathNet.Numerics.LinearAlgebra;

namespace Twopar.Tests.DefaultSolving;

[Flags]
public enum Traits
{
    Real = 0,
    Complex = 1,
    Sparse = 2,
    LowRank = 4,
    ScaledUnits = 8,
    ScaledRows = 16,
    ScaledColumns = 32,
    SecondLarger = 64,
}

/// <summary>A random problem with a known eigenvalue. All numbers are short binary fractions, so the eigenvalue is exact.</summary>
internal sealed class PlantedProblem
{
    private readonly Random random;
    private readonly Traits traits;

    public PlantedProblem(int seed, Traits traits, int n, int m)
    {
        (random, this.traits) = (new Random(seed), traits);
        var (lambda, mu) = (Number() + 1.0 / 2048, Number() + 1.0 / 2048);
        var (lambdaUnit, muUnit) = (Power(Traits.ScaledUnits), Power(Traits.ScaledUnits));
        (Lambda, Mu, Unit) = (lambda * lambdaUnit, mu * muUnit, lambdaUnit);
        (n, m) = traits.HasFlag(Traits.SecondLarger) ? (m, n) : (n, m);
        (A, B) = (Side(n), Side(m));
        Problem = new TwoParameterProblem(A[0], A[1], A[2], B[0], B[1], B[2]);

        Matrix<Complex>[] Side(int size)
        {
            var (first, second) = (Entries(size, size), Entries(size, size));
            var rank = 1 + random.Next(Math.Max(1, Math.Min(3, size - 1)));
            var third = traits.HasFlag(Traits.LowRank) ? Entries(size, rank) * Entries(rank, size) : Entries(size, size);
            var x = CreateVector.Dense<Complex>(size, _ => Math.ScaleB((2 * random.Next(2)) - 1, random.Next(-1, 2)));
            first.SetDiagonal(first.Diagonal() - ((first + (lambda * second) + (mu * third)) * x).PointwiseDivide(x));

            var whole = Power(Traits.ScaledUnits);
            var rows = Enumerable.Range(0, size).Select(_ => whole * Power(Traits.ScaledRows)).ToArray();
            var columns = Enumerable.Range(0, size).Select(_ => Power(Traits.ScaledColumns)).ToArray();
            return [Scaled(first, 1), Scaled(second, lambdaUnit), Scaled(third, muUnit)];

            Matrix<Complex> Scaled(Matrix<Complex> a, double unit)
            {
                var scaled = a.MapIndexed((i, j, entry) => entry * (rows[i] * columns[j] / unit));
                return traits.HasFlag(Traits.Sparse) ? Matrix<Complex>.Build.SparseOfMatrix(scaled) : scaled;
            }
        }
    }

    public Matrix<Complex>[] A { get; }

    public Matrix<Complex>[] B { get; }

    public TwoParameterProblem Problem { get; }

    public Complex Lambda { get; }

    public Complex Mu { get; }

    /// <summary>The size of a typical eigenvalue.</summary>
    public double Unit { get; }

    private Complex Number() =>
        new(random.Next(-1024, 1025) / 1024.0, traits.HasFlag(Traits.Complex) ? random.Next(-1024, 1025) / 1024.0 : 0);

    /// <summary>Up to 2^±40, which is 1e±12.</summary>
    private double Power(Traits trait) => traits.HasFlag(trait) ? Math.ScaleB(1, random.Next(-40, 41)) : 1;

    private Matrix<Complex> Entries(int rows, int columns) => Matrix<Complex>.Build.Dense(
        rows, columns, (i, j) => !traits.HasFlag(Traits.Sparse) || Math.Abs(i - j) <= 1 || random.Next(rows + columns) < 3 ? Number() : 0);
}
