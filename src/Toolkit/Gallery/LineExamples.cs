using Twopar.LinearAlgebra;

namespace Twopar.Examples;

/// <summary>Linear elements on [0, 1] with u(0) = 0. The string and the waveguide differ only in what holds the end at 1.</summary>
internal static class LineExamples
{
    public const int N = 1000;
    public const string LoadedString = "K - lambda*M + lambda/(lambda - 1)*E";
    public const string Waveguide = "K + (lambda - 30^2)*M + sqrt(lambda - 20^2)*E";
    public const string Delay = "lambda*M + K + 5*exp(-lambda)*M";

    /// <summary>The matrices of a rod whose end at 1 is free.</summary>
    public static Dictionary<string, Coefficient> Rod(int n) => Matrices(n).Where(named => named.Key != "E").ToDictionary();

    /// <summary>K from ∫u′v′, M from ∫uv, and E from u(1)v(1).</summary>
    public static Dictionary<string, Coefficient> Matrices(int n)
    {
        Example.CheckSize("n", n, least: 1, entries: 3.0 * n, copies: 4);
        return new()
        {
            ["K"] = Assemble(n, own: n, shared: -n),
            ["M"] = Assemble(n, own: 1 / (3.0 * n), shared: 1 / (6.0 * n)),
            ["E"] = Example.SingleEntry(n, n - 1, 1),
        };
    }

    /// <summary>The sum of n elements [own, shared; shared, own].</summary>
    private static SparseCoefficient<double> Assemble(int n, double own, double shared)
    {
        var matrix = new SparseBuilder<double>(n, n, (3 * n) - 2);
        for (var i = 0; i < n; i++)
        {
            if (i > 0)
                matrix.Add(i - 1, shared);
            matrix.Add(i, i < n - 1 ? 2 * own : own);
            if (i < n - 1)
                matrix.Add(i + 1, shared);
            matrix.EndRow();
        }

        return matrix.Build();
    }
}
