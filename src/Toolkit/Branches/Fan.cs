namespace Twopar.Branches;

/// <summary>All finite branches at one λ: their values g_i(λ) by increasing modulus, and their slopes g_i′(λ).</summary>
internal sealed record Fan(Complex Lambda, Complex[] Values, Complex[] Slopes)
{
    public int Count => Values.Length;

    /// <summary>Sorts by modulus. Of values with one modulus the upper comes first, then the one on the right, so that rounding decides nothing.</summary>
    public static Fan Sorted(Complex lambda, Complex[] values, Complex[] slopes)
    {
        var byModulus = Enumerable.Range(0, values.Length).OrderBy(i => values[i].Magnitude).ToArray();
        var moduli = new double[values.Length];
        var modulus = 0.0;
        foreach (var i in byModulus)
            moduli[i] = modulus = values[i].Magnitude > (1 + 1e-12) * modulus ? values[i].Magnitude : modulus;
        var order = byModulus.OrderBy(i => moduli[i]).ThenByDescending(i => Math.Round(Math.Sin(values[i].Phase), 9)).ThenByDescending(i => values[i].Real).ToArray();
        return new(lambda, Array.ConvertAll(order, i => values[i]), Array.ConvertAll(order, i => slopes[i]));
    }

    /// <summary>The branch whose value is nearest to μ.</summary>
    public int Nearest(Complex mu) => Enumerable.Range(0, Count).MinBy(i => (Values[i] - mu).Magnitude);

    /// <summary>The distance from a branch to the nearest other one.</summary>
    public double Gap(int i) => Enumerable.Range(0, Count).Where(j => j != i).Select(j => (Values[i] - Values[j]).Magnitude).Append(double.PositiveInfinity).Min();

    /// <summary>(g_i − g_j) / (g_i′ − g_j′). Where the two differ by a multiple of (λ − p)^α, it is (λ − p) / α.</summary>
    public Complex Approach(int i, int j) => (Values[i] - Values[j]) / (Slopes[i] - Slopes[j]);

    /// <summary>The branches that differ from a given one in value or slope. The rest are copies of it.</summary>
    public IEnumerable<int> Others(int i) => Enumerable.Range(0, Count).Where(j =>
        (Values[i] - Values[j]).Magnitude > 1e-11 * Values[i].Magnitude || (Slopes[i] - Slopes[j]).Magnitude > 1e-7 * Slopes[i].Magnitude);

    /// <summary>How far λ can move, to first order, before another branch meets this one.</summary>
    public double Reach(int i) => Others(i).Select(j => Approach(i, j).Magnitude).Where(reach => !double.IsNaN(reach)).Append(double.PositiveInfinity).Min();
}
