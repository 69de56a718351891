using Twopar.LinearAlgebra;

namespace Twopar.Branches;

/// <summary>All finite branches at one λ: their values g_i(λ) by increasing modulus, and their slopes g_i′(λ).</summary>
internal sealed record BranchValues(Complex Lambda, Complex[] Values, Complex[] Slopes)
{
    /// <summary>The relative differences up to which two moduli, two values and two slopes are the same.</summary>
    private const double SameModulus = 1e-12, SameValue = 1e-11, SameSlope = 1e-7;

    /// <summary>The decimals to which the directions of two values are compared.</summary>
    private const int DirectionDigits = 9;

    public int Count => Values.Length;

    public IEnumerable<int> Places => Enumerable.Range(0, Count);

    /// <summary>Sorts by modulus. Of equal moduli the upper comes first, then the right one, so that rounding decides nothing.</summary>
    public static BranchValues Sorted(Complex lambda, Complex[] values, Complex[] slopes)
    {
        var byModulus = Enumerable.Range(0, values.Length).OrderBy(i => values[i].Magnitude).ToArray();
        var moduli = new double[values.Length];
        var modulus = 0.0;
        foreach (var i in byModulus)
        {
            if (values[i].Magnitude > (1 + SameModulus) * modulus)
                modulus = values[i].Magnitude;
            moduli[i] = modulus;
        }

        var order = byModulus
            .OrderBy(i => moduli[i])
            .ThenByDescending(i => Math.Round(Math.Sin(values[i].Phase), DirectionDigits))
            .ThenByDescending(i => values[i].Real)
            .ToArray();
        return new(lambda, Array.ConvertAll(order, i => values[i]), Array.ConvertAll(order, i => slopes[i]));
    }

    /// <summary>The branch whose value is nearest to μ.</summary>
    public int Nearest(Complex mu) => Places.MinBy(i => (Values[i] - mu).Magnitude);

    /// <summary>|g_i − g_j|.</summary>
    public double Distance(int i, int j) => (Values[i] - Values[j]).Magnitude;

    /// <summary>The distance from a branch to the nearest other one.</summary>
    public double Gap(int i) => Places.Where(j => j != i).Select(j => Distance(i, j)).Least();

    /// <summary>(g_i − g_j) / (g_i′ − g_j′). Where the two differ by a multiple of (λ − p)^α, it is (λ − p) / α.</summary>
    public Complex Approach(int i, int j) => (Values[i] - Values[j]) / (Slopes[i] - Slopes[j]);

    /// <summary>Whether two branches differ in value or slope. If not, they are copies of one function.</summary>
    public bool Differ(int i, int j) =>
        Distance(i, j) > SameValue * Values[i].Magnitude || (Slopes[i] - Slopes[j]).Magnitude > SameSlope * Slopes[i].Magnitude;

    /// <summary>The branches that differ from a given one.</summary>
    public IEnumerable<int> Others(int i) => Places.Where(j => Differ(i, j));

    /// <summary>How far λ can move, to first order, before another branch meets this one.</summary>
    public double Reach(int i) => Others(i).Select(j => Approach(i, j).Magnitude).Least();
}
