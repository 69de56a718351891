using Twopar.LinearAlgebra;

namespace Twopar.Examples;

/// <summary>
/// u⁗ + 5λ δ(x − ½) u + λ²u = 0 on [0, 1], simply supported, by cubic Hermite elements. The unknowns are each node's deflection and
/// h times its slope, but for the deflections at the two supports.
/// </summary>
internal static class BeamExample
{
    public const int N = 200;
    public const string Equation = "K + lambda*C + lambda^2*M";
    public const string Fractional = "K + lambda^0.67*C + lambda^2*M";

    public static readonly int[][] Stiffness = [[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]];
    public static readonly int[][] Mass = [[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]];

    private const double Damping = 5;

    public static Dictionary<string, Coefficient> Matrices(int n)
    {
        Example.CheckSize("n", n, least: 4, entries: 6.0 * n, copies: 6);
        if (n % 4 != 0)
            throw new TwoparException($"The beam needs n to be a multiple of 4, not {n}, so that a node lies at the dashpot.");
        var h = 2.0 / n;
        return new()
        {
            ["K"] = Assemble(n, Stiffness, 1 / (h * h * h)),
            ["C"] = Example.SingleEntry(n, (n / 2) - 1, Damping),
            ["M"] = Assemble(n, Mass, h / 420),
        };
    }

    /// <summary>An entry of the sum of so many elements in a row, where element e has the unknowns 2e … 2e + 3.</summary>
    public static int Entry(int[][] element, int elements, int row, int column)
    {
        var sum = 0;
        var first = Math.Max((Math.Max(row, column) / 2) - 1, 0);
        var last = Math.Min(Math.Min(row, column) / 2, elements - 1);
        for (var e = first; e <= last; e++)
            sum += element[row - (2 * e)][column - (2 * e)];
        return sum;
    }

    private static SparseCoefficient<double> Assemble(int n, int[][] element, double scale)
    {
        var matrix = new SparseBuilder<double>(n, n, 6 * n);
        for (var i = 0; i < n; i++)
        {
            for (var j = Math.Max(0, i - 3); j < Math.Min(n, i + 4); j++)
                if (Entry(element, n / 2, Unsupported(i), Unsupported(j)) is not 0 and var entry)
                    matrix.Add(j, scale * entry);
            matrix.EndRow();
        }

        return matrix.Build();

        // An unknown's number in the beam without supports.
        int Unsupported(int i) => i < n - 1 ? i + 1 : n + 1;
    }
}
