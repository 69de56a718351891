using Column = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;
using Mat = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;

namespace Twopar.Tests.Conditioning;

/// <summary>A random two-parameter problem with an eigenvalue at a chosen point, and the formulas by Math.NET's SVD.</summary>
internal sealed class Specimen
{
    private readonly Random random;
    private readonly bool real;

    public Specimen(int seed, bool real, Complex? lambda = null, Complex? mu = null, int n = 6, int m = 3)
    {
        (random, this.real) = (new Random(seed), real);
        (Lambda, Mu) = (lambda ?? 2 * Number(), mu ?? 2 * Number());
        Matrices = [.. Planted(n, 10), .. Planted(m, 0.3)];
        Problem = ProblemOf(Matrices);
    }

    public Complex Lambda { get; }

    public Complex Mu { get; }

    /// <summary>A1, A2, A3, B1, B2, B3.</summary>
    public Mat[] Matrices { get; }

    public TwoParameterProblem Problem { get; }

    public static TwoParameterProblem ProblemOf(Mat[] m) => new(m[0], m[1], m[2], m[3], m[4], m[5]);

    public static NonlinearProblem Equation(string text, params (string Name, Mat Matrix)[] matrices) =>
        new(text, matrices.ToDictionary(named => named.Name, named => Coefficient.From(named.Matrix)));

    public static Mat Diagonal(params Complex[] entries) => Mat.Build.DenseOfDiagonalArray(entries);

    public static Complex Nearest(Problem problem, Complex lambda) => problem.Solve(lambda, count: 1).Eigenpairs[0].Lambda;

    public static void Close(double expected, double actual, double tolerance = 1e-9) =>
        Assert.InRange(actual, expected * (1 - tolerance), expected * (1 + tolerance));

    public Complex Number() => new((2 * random.NextDouble()) - 1, real ? 0 : (2 * random.NextDouble()) - 1);

    public Mat Matrix(int rows, int columns) => Mat.Build.Dense(rows, columns, (_, _) => Number());

    /// <summary>A random matrix of rank one with a given 2-norm.</summary>
    public Mat Change(int size, double norm) =>
        norm * Matrix(size, 1).NormalizeColumns(2) * Matrix(1, size).NormalizeRows(2);

    /// <summary>The first (0) or second (1) equation at a point.</summary>
    public Mat At(int equation, Complex lambda, Complex mu) =>
        Matrices[3 * equation] + (lambda * Matrices[(3 * equation) + 1]) + (mu * Matrices[(3 * equation) + 2]);

    public (Column Right, Column Left, double Sigma) Last(int equation, Complex lambda, Complex mu)
    {
        var svd = At(equation, lambda, mu).Svd();
        var last = svd.S.Count - 1;
        return (svd.VT.Row(last).Conjugate(), svd.U.Column(last), svd.S[last].Real);
    }

    public Mat C0(Complex lambda, Complex mu) => Mat.Build.Dense(2, 2, (i, j) =>
        Last(i, lambda, mu).Left.ConjugateDotProduct(Matrices[(3 * i) + j + 1] * Last(i, lambda, mu).Right));

    private Mat[] Planted(int size, double scale)
    {
        var (second, third) = (scale * Matrix(size, size), 3 * scale * Matrix(size, size));
        return [(scale * Matrix(size, size - 1) * Matrix(size - 1, size)) - (Lambda * second) - (Mu * third), second, third];
    }
}
