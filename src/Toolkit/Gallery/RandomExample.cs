using System.Runtime.CompilerServices;
using Twopar.LinearAlgebra;

namespace Twopar.Examples;

/// <summary>A_i = α_i V F U and B_i alike, with normal entries in V, U and the diagonal F.</summary>
internal static class RandomExample
{
    public const int N = 500;
    public const int M = 20;
    public const int Seed = 1;

    private static readonly double[] Scales = [1, 1.0 / 500, 1.0 / 50];

    public static Dictionary<string, Coefficient> Matrices(int n, int m, int seed)
    {
        Example.CheckSize("n", n, least: 1, entries: (double)n * n, copies: 5);
        Example.CheckSize("m", m, least: 1, entries: (double)m * m, copies: 5);

        // The small equation draws first, so that the branches are the same for every n.
        var noise = new Noise(seed);
        var b = Triple(m, noise);
        return Example.Named(Triple(n, noise), b);
    }

    private static Coefficient[] Triple(int size, Noise noise)
    {
        Dense<double> v = Dense<double>.Uninitialized(size, size), u = Dense<double>.Uninitialized(size, size);
        var f = new double[size];
        return Array.ConvertAll(Scales, alpha =>
        {
            FillNormal(f, 1, noise);
            for (var j = 0; j < size; j++)
            {
                Compute.ThrowIfCancelled();
                FillNormal(v.Column(j), alpha * f[j], noise);
                FillNormal(u.Column(j), 1, noise);
            }

            return Coefficient.Of(Products.Times(v, u));
        });
    }

    /// <summary>Marsaglia's polar method: a uniform point of the unit disc gives two normal numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillNormal(Span<double> values, double scale, Noise noise)
    {
        Span<double> point = stackalloc double[2];
        for (var i = 0; i < values.Length;)
        {
            noise.Fill(point);
            var square = (point[0] * point[0]) + (point[1] * point[1]);
            if (square is 0 or >= 1)
                continue;
            var factor = scale * Math.Sqrt(-2 * Math.Log(square) / square);
            values[i++] = factor * point[0];
            if (i < values.Length)
                values[i++] = factor * point[1];
        }
    }
}
