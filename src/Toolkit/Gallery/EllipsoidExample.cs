using Twopar.LinearAlgebra;

namespace Twopar.Examples;

/// <summary>
/// In ellipsoidal coordinates, −Δu = λu falls into three copies of one equation, on three intervals of t. With the squared semi-axes
/// s_1 > s_2 > s_3 and P(t) = (t + s_1)(t + s_2)(t + s_3), it is 4P F″ + 2P′F′ + (λt² + μt + ν) F = 0. Its solutions that are smooth at the
/// zeros of P are the modes that are even in all three axes, and the surface is t = 0.
/// </summary>
internal static class EllipsoidExample
{
    public const int N = 12;

    public static MultiparameterProblem Problem(Dictionary<string, Coefficient> named) =>
        new([.. "ABC".Select(letter => Enumerable.Range(1, 4).Select(part => named[$"{letter}{part}"]).ToArray())]);

    public static Dictionary<string, Coefficient> Matrices(int n, double a = 2, double b = 1.5, double c = 1)
    {
        Example.CheckSize("n", n, least: 2, entries: (n + 1.0) * (n + 1), copies: 14);
        if (!(a > b && b > c && c > 0 && double.IsFinite(a)))
            throw new TwoparException("The semi-axes must be positive and finite, and each smaller than the one before it.");
        double[] ends = [0, -c * c, -b * b, -a * a];
        var named = new Dictionary<string, Coefficient>();
        for (var i = 0; i < 3; i++)
        {
            // The point on the surface is left out, since F vanishes there. A point that two equations shared would make Δ0 singular.
            var inset = (ends[i] - ends[i + 1]) / (2.0 * n * n);
            var (t, d) = Chebyshev.On(ends[i + 1] + inset, i == 0 ? 0 : ends[i] - inset, i == 0 ? n + 1 : n);
            var second = Products.Times(d, d);
            named[$"{(char)('A' + i)}1"] = Matrix((row, j) => (4 * Cubic(t[row]) * second[row, j]) + (2 * Slope(t[row]) * d[row, j]));
            foreach (var power in (int[])[2, 1, 0])
                named[$"{(char)('A' + i)}{4 - power}"] = Matrix((row, j) => row == j ? Math.Pow(t[row], power) : 0);
        }

        return named;

        double Cubic(double t) => (t - ends[1]) * (t - ends[2]) * (t - ends[3]);

        double Slope(double t) => ((t - ends[1]) * (t - ends[2])) + ((t - ends[1]) * (t - ends[3])) + ((t - ends[2]) * (t - ends[3]));

        Coefficient Matrix(Func<int, int, double> entry) => Coefficient.Of(Dense<double>.Create(n, n, entry));
    }
}
