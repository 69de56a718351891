using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>The linear systems of order four or less that diagonal blocks lead to. They may be singular.</summary>
internal static class BlockSystem
{
    /// <summary>
    /// Overwrites the last column of [A b] with the solution, by elimination with row exchanges.
    /// A pivot no larger than <paramref name="negligible"/> is replaced.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public static void Solve<T>(Panel<T> system, double negligible, double replacement)
        where T : unmanaged, INumberBase<T>
    {
        var n = system.Rows;
        for (var k = 0; k < n; k++)
        {
            var pivot = k;
            for (var i = k + 1; i < n; i++)
                pivot = Scalar.Abs1(system[i, k]) > Scalar.Abs1(system[pivot, k]) ? i : pivot;
            for (var j = k; j <= n; j++)
                (system[k, j], system[pivot, j]) = (system[pivot, j], system[k, j]);
            var inverse = T.One / (Scalar.Abs1(system[k, k]) > negligible ? system[k, k] : Scalar.From<T>(replacement));
            for (var j = k + 1; j <= n; j++)
            {
                var entry = system[k, j] *= inverse;
                for (var i = k + 1; i < n; i++)
                    system[i, j] -= system[i, k] * entry;
            }
        }

        for (var k = n - 1; k > 0; k--)
            for (var i = 0; i < k; i++)
                system[i, n] -= system[i, k] * system[k, n];
    }
}
