using System.Runtime.CompilerServices;
using Twopar.LinearAlgebra;

namespace Twopar.Examples;

/// <summary>u″ + κ²u = λu on [0, 5], cut at x = 4. As in the paper, rows are scaled to give A(1, 1) and B(1, 1) a unit diagonal.</summary>
internal static class HelmholtzExample
{
    public const int N = 1_000_000;
    public const int M = 30;
    public const double Cut = 4;
    public const double End = 5;

    /// <summary>κ on the eight half-unit layers of [0, 4].</summary>
    private static readonly double[] Layers = [4, 7, 5, 8, 6, 9, 5, 7];

    /// <summary>κ(x): layered left of the cut, and a decaying sine right of it.</summary>
    public static double Wavenumber(double x) =>
        x < Cut ? Layers[(int)(2 * x)] : 8 + (2 * Math.Exp(-3 * (x - Cut)) * Math.Sin(8 * Math.PI * (x - Cut)));

    public static Dictionary<string, Coefficient> Matrices(int n, int m)
    {
        Example.CheckSize("n", n, least: 3, entries: 3.0 * n, copies: 3);
        Example.CheckSize("m", m, least: 3, entries: (double)m * m, copies: 6);
        return Example.Named(Left(n), Right(m));
    }

    /// <summary>A real eigenfunction on [0, 5] whose largest value is 1, at about so many points left of the cut.</summary>
    public static (double X, double U)[] Eigenfunction(Eigenpair pair, int samples)
    {
        var (x, y) = (pair.Estimate.X, pair.Estimate.Right(1)!);
        var nodes = Enumerable.Range(1, samples).Select(k => (int)Math.Max(1, (long)k * x.Length / samples)).Distinct();
        var left = nodes.Select(j => (Cut * j / x.Length, x[j - 1]));

        // Each part has a scale of its own, and they must meet at the cut.
        var match = x[x.Length - 1] / y[0];
        var right = Chebyshev.On(Cut, End, y.Length).Points.Select((point, j) => (point, match * y[j]));
        (double X, Complex U)[] all = [(0, 0), .. left, .. right];
        var peak = all.MaxBy(sample => sample.U.Magnitude).U;
        return Array.ConvertAll(all, sample => (sample.X, (sample.U / peak).Real));
    }

    /// <summary>Central differences at x = h, 2h, …, and a one-sided difference of second order for u′ − μu = 0 at the cut.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Coefficient[] Left(int n)
    {
        double h = Cut / n, neighbour = Math.Pow(h, -2);
        SparseBuilder<double> a1 = new(n, n, (3 * n) - 1), a2 = new(n, n, n - 1);
        for (var i = 0; i < n - 1; i++)
        {
            // κ² is the mean of its values half a step to either side, which keeps the order at the jumps.
            double before = Layers[4 * ((2L * i) + 1) / n], after = Layers[4 * ((2L * i) + 3) / n];
            var center = (((before * before) + (after * after)) / 2) - (2 / (h * h));
            var scale = 1 / (center - 1);
            if (i > 0)
                a1.Add(i - 1, scale * neighbour);
            a1.Add(i, scale * center);
            a1.Add(i + 1, scale * neighbour);
            a1.EndRow();
            a2.Add(i, -scale);
            a2.EndRow();
        }

        var last = 1 / ((1.5 / h) - 1);
        a1.Add(n - 3, last * (0.5 / h));
        a1.Add(n - 2, last * (-2 / h));
        a1.Add(n - 1, last * (1.5 / h));
        a1.EndRow();
        a2.EndRow();
        return [a1.Build(), a2.Build(), Example.SingleEntry(n, n - 1, -last)];
    }

    /// <summary>Collocation, with u′ − μu = 0 in the first row and u′ = 0 in the last.</summary>
    private static Coefficient[] Right(int m)
    {
        var (x, d) = Chebyshev.On(Cut, End, m);
        var second = Chebyshev.SecondDerivative(x, d);
        double[] scales = [.. Enumerable.Range(0, m).Select(i => 1 / (B1(i, i) + B2(i, i) + B3(i, i)))];
        return [Scaled(B1), Scaled(B2), Scaled(B3)];

        bool IsInner(int i) => i > 0 && i < m - 1;
        double B1(int i, int j) => IsInner(i) ? second[i, j] + (i == j ? Math.Pow(Wavenumber(x[i]), 2) : 0) : d[i, j];
        double B2(int i, int j) => i == j && IsInner(i) ? -1 : 0;
        double B3(int i, int j) => i == 0 && j == 0 ? -1 : 0;
        Coefficient Scaled(Func<int, int, double> entry) => Coefficient.Of(Dense<double>.Create(m, m, (i, j) => scales[i] * entry(i, j)));
    }
}
