using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>An inverse at a shift, whose largest eigenvalues θ stand for the λ nearest to that.</summary>
internal interface IShiftedOperator : IOperator
{
    bool IsReal { get; }

    /// <summary>The number of branches whose eigenvalues it has.</summary>
    int Branches { get; }

    /// <summary>The nominal seconds of one application.</summary>
    double Cost { get; }

    /// <summary>The part of those that its factors account for themselves.</summary>
    double SolveCost { get; }

    Complex Lambda(Complex theta);
}

/// <summary>
/// Drives Krylov–Schur on a shifted operator until the Ritz values nearest to a target have converged:
/// when to look, when to restart, and when to give the basis more room.
/// </summary>
internal sealed class KrylovIteration
{
    /// <summary>The relative residual below which a Ritz value tells about where an eigenvalue is.</summary>
    private const double Telling = 1e-2;

    /// <summary>
    /// The modelled seconds of orthogonalizing against a byte of the basis, and of analysing it, for the cube of its length.
    /// </summary>
    private const double SecondsPerByte = 1.5e-10, AnalysisSeconds = 2.4e-7;

    /// <summary>The steps that a search may take: so many, and more for each value on each branch that competes for the basis.</summary>
    private const int LeastSteps = 2000, StepsEach = 60, MostRivalBranches = 4;

    /// <summary>A basis has some vectors beyond twice the wanted ones, and a least length. With ample room it need never restart.</summary>
    private const int SpareVectors = 8, LeastRoom = 20, AmpleEach = 6, AmpleSpare = 10;

    /// <summary>The restarts after which the basis grows by half, up to a length at which orthogonalizing outweighs the gain.</summary>
    private const int RestartsPerGrowth = 6, MostRoom = 300;

    /// <summary>The share of the memory that the basis may take. The factors and the eigenvectors need the rest.</summary>
    private const double MemoryShare = 1.0 / 3;

    /// <summary>
    /// The share of the leading Ritz value that rounding alone can make, and the relative residual at which one will not move.
    /// </summary>
    private const double Negligible = 1e-12, Settled = 1e-10;

    /// <summary>
    /// The factor that makes a decision clear: that a value is beyond the horizon, or that the nearest one is outside a disc.
    /// </summary>
    private const double Clearly = 1e3;

    /// <summary>
    /// Distances tie within so many tolerances. Otherwise the next value's residual must be below this share of its margin.
    /// </summary>
    private const double Tied = 100, OfMargin = 0.3;

    private readonly IShiftedOperator op;
    private readonly Complex target;
    private readonly double tolerance;
    private readonly double horizon;
    private readonly Run run;
    private readonly KrylovSchur krylov;
    private int restarts;
    private int locked;

    /// <param name="op">The operator.</param>
    /// <param name="target">The λ that distances are measured from.</param>
    /// <param name="expected">About how many Ritz values will be wanted.</param>
    /// <param name="tolerance">The relative residual at which one has converged.</param>
    /// <param name="horizon">The distance beyond which a negligible Ritz value is an infinite eigenvalue.</param>
    /// <param name="run">The call.</param>
    public KrylovIteration(IShiftedOperator op, Complex target, int expected, double tolerance, double horizon, Run run)
    {
        (this.op, this.target, this.tolerance, this.horizon, this.run) = (op, target, tolerance, horizon, run);
        krylov = KrylovSchur.Start(op, op.IsReal, Room(expected), tolerance);
    }

    /// <summary>The distance beyond which no value is wanted, however few lie within it.</summary>
    public double Limit { get; init; } = double.PositiveInfinity;

    /// <summary>The Ritz values at the last look, nearest first.</summary>
    public Ritz[] Values { get; private set; } = [];

    /// <summary>How many of <see cref="Values"/> are wanted.</summary>
    public int Wanted { get; private set; }

    /// <summary>Whether the wanted values are all the finite ones that this start vector reaches.</summary>
    public bool IsExhausted { get; private set; }

    public int Steps { get; private set; }

    public double OperatorNorm => krylov.Norm;

    /// <summary>Whether no further copy of the values given to <see cref="Lock"/> exists.</summary>
    public bool ExcludesCopies => krylov.ExcludesWatched;

    /// <summary>The modulus of the nearest Ritz value, against which the others' rounding errors are measured.</summary>
    private double Leading => Values[0].Value.Magnitude;

    private double BytesPerVector => (op.IsReal ? 8.0 : 16.0) * op.Size;

    /// <summary>The nominal seconds that one more basis vector adds to each step.</summary>
    private double CostPerVector => BytesPerVector * SecondsPerByte;

    public double Distance(Complex theta) =>
        (op.Lambda(theta) - target).Magnitude is var distance && double.IsNaN(distance) ? double.PositiveInfinity : distance;

    /// <summary>The steps after which a search for so many values has failed.</summary>
    public int MostSteps(int wanted) => LeastSteps + (StepsEach * wanted * Math.Min(op.Branches, MostRivalBranches));

    /// <summary>A few steps and a look, to learn the scale of the spectrum.</summary>
    public void Survey(int steps)
    {
        while (krylov.Length < Math.Min(steps, krylov.Capacity))
            Step();
        Values = krylov.Analyse(Distance);
    }

    /// <summary>
    /// Iterates until the <paramref name="count"/> nearest values and all within <paramref name="radius"/> have converged, the next
    /// one is clearly farther, and <paramref name="also"/> holds. False if that takes more than <paramref name="mostSteps"/> in all.
    /// </summary>
    public bool Converge(int count, double radius, int mostSteps, Func<bool>? also = null)
    {
        while (true)
        {
            var (error, settled) = Look(count, radius);
            if (settled && (also?.Invoke() ?? true))
                return true;
            if (Steps >= mostSteps || krylov.Length == op.Size)
                return settled && krylov.Length == op.Size;

            run.Record(error);
            run.Report(also is null ? "Searching" : "Checking for further copies", Math.Log(error) / Math.Log(tolerance));
            if (krylov.Length >= krylov.Capacity - 1)
                Restart();
            var (length, before) = ((double)krylov.Length, ExcludesCopies);
            var stride = Math.Ceiling(Math.Sqrt(AnalysisSeconds * length * length * length / (op.Cost + (length * CostPerVector))));
            for (var step = 0; step < Math.Max(stride, 1) && krylov.Length < krylov.Capacity && before == ExcludesCopies; step++)
                Step();
        }
    }

    /// <summary>The eigenvectors of the wanted values.</summary>
    public List<State> States() => [.. krylov.RitzVectors(Wanted).Select((vector, i) => new State(op.Lambda(Values[i].Value), vector))];

    /// <summary>Rough values of the eigenvalues next beyond the wanted ones.</summary>
    public Complex[] Outskirts() =>
        [.. Values.Skip(Wanted).Where(ritz => ritz.RelativeResidual < Telling && !IsInfinite(ritz)).Select(ritz => op.Lambda(ritz.Value))];

    /// <summary>Analyses the basis, and wants the <paramref name="count"/> nearest values and all within the radius.</summary>
    public void Want(int count, double radius)
    {
        Values = krylov.Analyse(Distance);
        Wanted = 0;
        while (Wanted < Values.Length && IsWanted(Wanted, count, radius))
            Wanted++;
    }

    /// <summary>Locks what has converged, and starts afresh to look for further copies of the given Ritz values.</summary>
    public void Lock(IEnumerable<Complex> watched)
    {
        locked = Wanted;
        while (locked < Values.Length && HasConverged(Values[locked]) && locked < krylov.Capacity - SpareVectors
            && !IsInfinite(Values[locked]))
            locked++;
        krylov.Lock(locked, [.. watched]);
        if (krylov.Length < op.Size)
            Step();
    }

    /// <summary>Ends the iteration, and frees its basis for whatever comes next.</summary>
    public void End() => krylov.Release();

    private void Step()
    {
        krylov.Extend();
        run.Spend(op.Cost - op.SolveCost + (krylov.Length * CostPerVector));
        Steps++;
    }

    private bool HasConverged(Ritz ritz) => ritz.Residual <= Math.Max(tolerance * ritz.Value.Magnitude, Scalar.Roundoff * Leading);

    private bool IsInfinite(Ritz ritz) =>
        Distance(ritz.Value) > horizon && ritz.Value.Magnitude <= Negligible * Math.Max(Leading, Clearly / horizon);

    /// <summary>Analyses the basis. It gives the largest residual of the wanted values, and whether the search may stop.</summary>
    private (double Error, bool Settled) Look(int count, double radius)
    {
        Want(count, radius);
        var wanted = Values[..Wanted];
        var error = wanted.Aggregate(Scalar.Roundoff, (worst, ritz) => Math.Max(worst, Math.Min(1, ritz.RelativeResidual)));
        IsExhausted = Wanted == op.Size || (Wanted < Values.Length && IsInfinite(Values[Wanted]));
        if (Wanted == Values.Length)
            return (Wanted == op.Size ? error : 1, IsExhausted);

        var (converged, next) = (Array.TrueForAll(wanted, HasConverged), Values[Wanted]);
        if (IsExhausted)
            return (error, converged && next.Residual <= Settled * Math.Max(Leading, 1 / horizon));

        // The next value shows how near an eigenvalue that is still missing could be. If it ties with the last one, it is wanted too.
        var edge = Wanted < count ? Limit : Math.Max(radius, Wanted > 0 ? Distance(Values[Wanted - 1].Value) : 0);
        var margin = 1 - (edge / Distance(next.Value));
        if (count > 0 && margin < Tied * tolerance && HasConverged(next))
            Wanted += LeadsPair(next) ? 2 : 1;
        var allowedDoubt = Math.Min(OfMargin * margin, Wanted == 0 ? 1 / Clearly : 1);
        return (error, converged && (next.RelativeResidual <= allowedDoubt || next.RelativeResidual <= Settled || HasConverged(next)));
    }

    private bool IsWanted(int index, int count, double radius)
    {
        var distance = Distance(Values[index].Value);
        var completesPair = index > 0 && LeadsPair(Values[index - 1]);
        return !IsInfinite(Values[index]) && ((index < count && distance <= Limit) || distance <= radius || completesPair);
    }

    /// <summary>Whether the value is the first of a conjugate pair, which a real Schur form cannot split.</summary>
    private bool LeadsPair(Ritz ritz) => op.IsReal && ritz.Value.Imaginary > 0;

    /// <summary>Keeps the wanted vectors and half of the rest. Slow progress earns a longer basis.</summary>
    private void Restart()
    {
        var room = Math.Max(Room(Math.Max(Wanted, locked)), krylov.Capacity);
        if (++restarts % RestartsPerGrowth == 0 && room < MostRoom + (2 * Wanted))
            room = Math.Max(room, Affordable(room * 3 / 2));
        var keep = room > krylov.Capacity + 4 ? krylov.Length : Math.Min(Wanted + ((krylov.Length - Wanted) / 2), krylov.Length - 2);
        krylov.Truncate(Math.Max(keep, 0), room);
    }

    /// <summary>
    /// The basis length for a number of wanted values. Where the operator costs more than orthogonalizing, restarts do not pay.
    /// </summary>
    private int Room(int wanted)
    {
        var room = Affordable(
            (int)Math.Clamp(op.Cost / CostPerVector, Math.Max((2 * wanted) + SpareVectors, LeastRoom), AmpleEach * (wanted + AmpleSpare)));
        return room >= Math.Min(wanted + 6, op.Size)
            ? room
            : throw new TwoparException($"There is not enough memory for {wanted} eigenvectors of this size. Ask for fewer at a time.");
    }

    private int Affordable(int length) =>
        (int)Math.Min(length, Math.Min(Memory.Available * MemoryShare / BytesPerVector, (Array.MaxLength / op.Size) - 1));
}
