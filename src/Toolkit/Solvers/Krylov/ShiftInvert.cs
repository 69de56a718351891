using Twopar.Branches;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>The operator K(σ)⁻¹ K′ of a <see cref="Solvers.Linearization"/>. Its eigenvalue θ stands for λ = σ − 1/θ.</summary>
internal sealed class ShiftInvert : IShiftedOperator
{
    /// <summary>The modelled seconds of a product, for each entry.</summary>
    private const double SecondsPerEntry = 1e-9;

    /// <summary>The condition number from which a matrix is singular but for rounding.</summary>
    private const double Singular = 1e13;

    /// <summary>The share of a random vector beside given ones, so that eigenvalues whose vectors those lack are still found.</summary>
    private const double Admixture = 1e-4;

    private readonly Elimination[] eliminations;
    private readonly Maps[] maps;
    private readonly Op op;

    private ShiftInvert(Linearization linearization, Complex shift, Elimination[] eliminations, BranchSolver solver, Op op)
    {
        (Linearization, Shift, this.eliminations, Solver, this.op) = (linearization, shift, eliminations, solver, op);
        maps = [.. linearization.Couplings.Select((term, t) => new Maps(term, shift, eliminations[t]))];
    }

    public Linearization Linearization { get; }

    public Complex Shift { get; }

    /// <summary>Approximate eigenvectors x that the first random vector leans towards.</summary>
    public Vec[] Start { get; set; } = [];

    /// <summary>The factors. Whoever asked for this operator disposes of them.</summary>
    public BranchSolver Solver { get; }

    public int Size => (int)Linearization.Size;

    public bool IsReal => Solver.IsReal;

    public int Branches => Linearization.Branches;

    public double SolveCost => Solver.Cost;

    /// <summary>About one over the distance from the shift to the nearest pole.</summary>
    public double PoleCloseness => eliminations.Aggregate(0.0, (largest, e) => Math.Max(largest, e.PoleCloseness));

    /// <summary>The nominal seconds of one application.</summary>
    public double Cost =>
        Solver.Cost
            + (SecondsPerEntry * (Size + Linearization.Linear.StoredCount + Linearization.Couplings.Sum(term => 2 * term.V.StoredCount)));

    /// <summary>Whether some branch's matrix is singular to working precision.</summary>
    public bool IsSingular => !((Solver.IsReal ? Growth<double>() : Growth<Complex>()) * Solver.Magnitude < Singular);

    /// <summary>Factors every branch at the shift; null if it is exactly a pole.</summary>
    public static ShiftInvert? At(Linearization linearization, Complex shift, Run run)
    {
        var eliminations = Array.ConvertAll(linearization.Couplings, term => term.Pencil.Eliminate(shift)!);
        return Array.Exists(eliminations, e => e is null)
            ? null
            : new(linearization, shift, eliminations, new BranchSolver(linearization, shift, eliminations, run), Op.None);
    }

    /// <summary>The operator of the transposed problem, over the same factors.</summary>
    public ShiftInvert Transposed() => new(Linearization.Transposed(), Shift, eliminations, Solver, Op.Transpose);

    public Complex Lambda(Complex theta) => theta == 0 ? Complex.Infinity : Shift - (1 / theta);

    public void Apply<T>(Dense<T> x, Dense<T> y)
        where T : unmanaged, INumberBase<T>
    {
        var (terms, source, target) = (Linearization.Couplings, Linearization.X(x), Linearization.X(y));
        Linearization.Linear.Multiply(T.One, source, T.Zero, target);
        for (var t = 0; t < terms.Length; t++)
        {
            var (trace, given) = (terms[t].Trace(source), terms[t].Y(x));
            var load = Dense<T>.Uninitialized(trace.Rows, trace.Columns);
            Combine(trace, maps[t].TraceToLoad, given, maps[t].YToLoad, load);
            terms[t].Spread(1, load, target);
            Combine(trace, maps[t].TraceToY, given, maps[t].YToY, terms[t].Y(y));
        }

        Solver.Solve(target, terms, op);
        for (var t = 0; t < terms.Length; t++)
            if (terms[t].Width > 0)
                Products.Multiply(-T.One, terms[t].Trace(target), Op.None, maps[t].Lift.To<T>(), Op.None, T.One, terms[t].Y(y));
    }

    /// <summary>
    /// Each Y starts in the range of its V. That keeps out the spurious eigenvalues at the poles when V has dependent rows.
    /// </summary>
    public void Randomize<T>(Dense<T> x, Noise noise)
        where T : unmanaged, INumberBase<T>
    {
        noise.Fill(x.Column(0));
        foreach (var term in Linearization.Couplings)
            if (term.Rows.Length > 1)
                for (var j = 0; j < term.Width; j++)
                    term.Trace(noise.Matrix<T>(Linearization.Large.Size, 1)).CopyTo(term.Y(x).ColumnRange(j, 1));
        if (Start is [])
            return;

        Vectors.Scale(Scalar.From<T>(Admixture / Vectors.Norm<T>(x.Column(0))), x.Column(0));
        foreach (var start in Start.Select(vector => Scalar.IsComplex<T>() ? vector : vector.NearestReal()))
            Products.Multiply(
                T.One, start.As<T>(), Op.None, noise.Matrix<T>(1, Linearization.Branches), Op.None, T.One, Linearization.X(x));
        Start = [];
    }

    private double Growth<T>()
        where T : unmanaged, INumberBase<T>
    {
        var x = new Noise(seed: 7).Matrix<T>(Linearization.Large.Size, Linearization.Branches);
        Solver.Solve(x, Linearization.Couplings, op);
        return SmallSystems.Norm(x);
    }

    private static void Combine<T>(Dense<T> trace, Dense<Complex> fromTrace, Dense<T> y, Dense<Complex> fromY, Dense<T> result)
        where T : unmanaged, INumberBase<T>
    {
        Products.Multiply(T.One, trace, Op.None, fromTrace.To<T>(), Op.None, T.Zero, result);
        Products.Multiply(T.One, y, Op.None, fromY.To<T>(), Op.None, T.One, result);
    }

    /// <summary>One term's small matrices: what V X and Y add to the Sylvester equation's right side, and to the new Y.</summary>
    private sealed class Maps
    {
        public Maps(Coupling term, Complex shift, Elimination elimination)
        {
            var (pencil, drift) = (term.Pencil, elimination.Drift);
            var (s, rest) = (pencil.Branches, pencil.Size - pencil.Branches);
            var load = pencil.Linear.Whole.Block(0, 0, s, pencil.Size).Copy();
            Products.Multiply(1, pencil.At(shift).TopRight, Op.None, drift, Op.None, -Complex.One, load);
            (TraceToLoad, YToLoad) = (term.Along(load.ColumnRange(0, s)), term.Along(load.ColumnRange(s, rest)));
            (TraceToY, YToY) = (term.Along(drift.ColumnRange(0, s)), term.Along(drift.ColumnRange(s, rest)));
            Lift = term.Along(elimination.Lift);
        }

        public Dense<Complex> TraceToLoad { get; }

        public Dense<Complex> YToLoad { get; }

        public Dense<Complex> TraceToY { get; }

        public Dense<Complex> YToY { get; }

        public Dense<Complex> Lift { get; }
    }
}
