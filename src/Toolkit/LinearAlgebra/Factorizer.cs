namespace Twopar.LinearAlgebra;

/// <summary>
/// Factors linear combinations Σ w_i A_i of some square matrices. It analyses their pattern once, and factors in real arithmetic
/// whenever the combination is real. Several threads may use it at once.
/// </summary>
internal sealed class Factorizer
{
    /// <summary>The modelled seconds of a factorization below which looking for ways to share it costs more than it saves.</summary>
    private const double WorthSharing = 1e-3;

    private readonly Coefficient[] matrices;
    private readonly Lazy<Sharing>? sharing;
    private FactorPlan? determinantPlan;
    private object? planning;
    private int factorizations;

    public Factorizer(IReadOnlyList<Coefficient> matrices)
    {
        this.matrices = [.. matrices];
        if (matrices.Count == 0 || matrices.Any(matrix => matrix.RowCount != matrices[0].RowCount || matrix.ColumnCount != matrix.RowCount))
            throw new ArgumentException("The matrices must be square and of one size.", nameof(matrices));
        Plan = Planner.Choose(this.matrices);
        if (Plan is DensePlan or FrontalPlan && Plan.FactorCost(real: true) > WorthSharing)
            sharing = new(() => new(this.matrices, Plan));
    }

    /// <summary>The method that was chosen.</summary>
    public FactorPlan Plan { get; }

    /// <summary>The number of large factorizations so far. Combinations that share one count once.</summary>
    public int Factorizations => Volatile.Read(ref factorizations);

    /// <summary>It is chosen when it is first needed. A <see cref="Lazy{T}"/> would repeat a cancellation to every later call.</summary>
    private FactorPlan DeterminantPlan =>
        determinantPlan ?? LazyInitializer.EnsureInitialized(ref determinantPlan, ref planning, () => Planner.ForDeterminants(Plan));

    /// <summary>The modelled seconds of a factorization. It is the same on every machine.</summary>
    public double FactorCost(bool real) => Plan.FactorCost(real);

    /// <summary>The modelled seconds of a solve with one right-hand side.</summary>
    public double SolveCost(bool real) => Plan.SolveCost(real);

    /// <summary>About the memory that a factorization takes.</summary>
    public long FactorBytes(bool real) => (long)Plan.FactorBytes(real);

    /// <summary>About the memory that <see cref="LogDeterminant"/> takes.</summary>
    public long DeterminantBytes(bool real) => (long)Plan.DeterminantBytes(real);

    /// <summary>
    /// A logarithm of det Σ weights[i]·A_i, for which no factors are kept. It counts as a factorization, and costs no more than one.
    /// A zero pivot is replaced as in a factorization.
    /// </summary>
    /// <exception cref="TwoparException">The elimination cannot fit in memory.</exception>
    public Complex LogDeterminant(ReadOnlySpan<Complex> weights) =>
        Tally(DeterminantPlan.LogDeterminant(matrices, Checked(weights, keepsFactors: false)));

    /// <summary>The factors of Σ weights[i]·A_i.</summary>
    /// <exception cref="TwoparException">They cannot fit in memory.</exception>
    public IFactorization Factor(ReadOnlySpan<Complex> weights) => sharing is null
        ? Tally(Plan.Factor(matrices, Checked(weights, keepsFactors: true)))
        : FactorAll([weights.ToArray()])[0];

    /// <summary>The factors of several combinations, made side by side, and over shared factors where that pays.</summary>
    /// <exception cref="TwoparException">They cannot fit in memory.</exception>
    public IFactorization[] FactorAll(IReadOnlyList<Complex[]> weights) => FactorAll(weights, out _);

    /// <summary>The same, with the number of large factorizations that it took.</summary>
    public IFactorization[] FactorAll(IReadOnlyList<Complex[]> weights, out int made)
    {
        foreach (var combination in weights)
            ArgumentOutOfRangeException.ThrowIfNotEqual(combination.Length, matrices.Length, nameof(weights));
        Compute.ThrowIfCancelled();
        var groups = sharing is not null && (weights.Count > 1 || weights.Any(combination => !IsReal(combination)))
            ? sharing.Value.Group(weights)
            : [.. weights.Select((combination, k) => new FactorGroup([k], combination, IsShared: false))];
        FactorPlan.RequireMemory(groups.Sum(group => Plan.FactorBytes(IsReal(group.Weights))), matrices[0].RowCount);

        made = groups.Count;
        var results = new IFactorization[weights.Count];
        Compute.For(groups.Count, g =>
        {
            var (members, common, isShared) = groups[g];
            var factors = isShared ? sharing!.Value.Factor(Array.ConvertAll(members, k => weights[k])) : [Plan.Factor(matrices, common)];
            for (var k = 0; k < members.Length; k++)
                results[members[k]] = factors[k];
            Interlocked.Increment(ref factorizations);
        });
        return results;
    }

    /// <summary>A copy of the weights, if they fit the matrices and the work fits in memory.</summary>
    private Complex[] Checked(ReadOnlySpan<Complex> weights, bool keepsFactors)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.Length, matrices.Length, nameof(weights));
        Compute.ThrowIfCancelled();
        var combination = weights.ToArray();
        var real = IsReal(combination);
        FactorPlan.RequireMemory(keepsFactors ? Plan.FactorBytes(real) : Plan.DeterminantBytes(real), matrices[0].RowCount);
        return combination;
    }

    /// <summary>Counts the factorization that gave a result.</summary>
    private TResult Tally<TResult>(TResult result)
    {
        Interlocked.Increment(ref factorizations);
        return result;
    }

    private bool IsReal(Complex[] weights) => Combination.IsReal(weights, matrices);
}
