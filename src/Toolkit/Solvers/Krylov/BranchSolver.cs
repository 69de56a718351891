using Twopar.Branches;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Refinement;

namespace Twopar.Solvers;

/// <summary>
/// Solves the Sylvester equation A(σ) X + Σ N_t X G_tᵀ = F. In a basis that makes each G_tᵀ triangular, it is one solve with each
/// branch's matrix M_i(σ). Where the eigenvectors of G are a sound basis, the solves are independent, and for real data
/// one complex solve serves two conjugate branches. Otherwise the basis is Schur's.
/// </summary>
internal sealed class BranchSolver : IDisposable
{
    /// <summary>The modelled seconds of the solves from which sharing them among cores pays.</summary>
    private const double WorthSharing = 5e-5;

    /// <summary>
    /// The reciprocal condition of the branches' vectors below which a Schur form serves, as diagonalizing would cost digits.
    /// </summary>
    private const double WellConditioned = 1e-4;

    private readonly Complex[][] values;
    private readonly Complex[][] weights;
    private readonly IFactorization?[] factors;
    private readonly Dense<Complex>[]? triangles;
    private readonly int[] partners;
    private readonly Dense<Complex> forward;
    private readonly Dense<Complex> back;
    private readonly bool parallel;

    public BranchSolver(Linearization linearization, Complex shift, Elimination[] eliminations, Run run)
    {
        var (terms, count) = (linearization.Couplings, linearization.Branches);
        var real = linearization.IsReal && shift.Imaginary == 0;
        var bases = Array.ConvertAll(eliminations, e => Diagonalized(e.G.Transpose(), real));
        if (Array.Exists(bases, basis => basis is null))
        {
            bases = Array.ConvertAll(eliminations, e => Triangularized(e.G.Transpose()));
            triangles = [.. terms.Select((term, t) => term.Along(bases[t]!.Triangle.Transpose()))];
        }

        IsReal = real && triangles is null;
        forward = Dense<Complex>.Identity(count);
        for (var t = 0; t < terms.Length; t++)
            forward = Products.Times(forward, terms[t].Along(bases[t]!.Vectors.Transpose()));
        values = [.. Enumerable.Range(0, count).Select(i => terms.Select((term, t) => bases[t]!.Values[term.BranchOf(i)]).ToArray())];
        partners = [.. Enumerable.Range(0, count).Select(i => IsReal ? Partner(terms, i) : i)];
        SplitPairs();
        back = Dense<Complex>.Identity(count);
        SmallSystems.TrySolve(forward.Copy(), back);

        var leaders = Enumerable.Range(0, count).Where(i => partners[i] >= i).ToArray();
        var analysis = linearization.Large.Analysis;
        if ((double)leaders.Length * analysis.FactorBytes(IsReal && count == 1) > Memory.Available)
        {
            throw new TwoparException(
                $"The factors of {leaders.Length} branches would not fit in memory. Choose a method that follows one branch.");
        }

        weights = Array.ConvertAll(values, mu => linearization.Large.At(shift, mu));
        var factored = run.FactorAll(linearization.Large, Array.ConvertAll(leaders, i => weights[i]));
        factors = new IFactorization?[count];
        for (var k = 0; k < leaders.Length; k++)
            factors[leaders[k]] = factored[k];
        Cost = leaders.Sum(i => analysis.SolveCost(factors[i]!.IsReal));
        Magnitude = weights.Max(branch => linearization.Large.Magnitude(branch));
        parallel = leaders.Length > 2 && Cost > WorthSharing;
    }

    /// <summary>Whether real right-hand sides have real solutions, and may be given as real.</summary>
    public bool IsReal { get; }

    /// <summary>The nominal seconds of one solve.</summary>
    public double Cost { get; }

    /// <summary>The largest θ of the branches' matrices.</summary>
    public double Magnitude { get; }

    /// <summary>Overwrites F with X. With <see cref="Op.Transpose"/>, the terms are those of the transposed linearization.</summary>
    public void Solve<T>(Dense<T> f, Coupling[] terms, Op op)
        where T : unmanaged, INumberBase<T>
    {
        if (factors is [{ } only])
        {
            only.Solve(f, op);
            return;
        }

        var x = Products.Times(f, forward.To<T>());
        if (triangles is null && parallel)
        {
            Compute.For(x.Columns, i => SolveBranch(x, i, op));
        }
        else
        {
            for (var i = 0; i < x.Columns; i++)
            {
                for (var t = 0; t < triangles?.Length && i > 0; t++)
                {
                    var solved = Products.Times(x.ColumnRange(0, i), triangles[t].Block(0, i, i, 1).To<T>());
                    terms[t].Spread(-1, terms[t].Trace(solved), x.ColumnRange(i, 1));
                }

                SolveBranch(x, i, op);
            }
        }

        Products.Multiply(T.One, x, Op.None, back.To<T>(), Op.None, T.Zero, f);
    }

    /// <summary>The factors of the branch that is nearest to μ at the shift. They stay this solver's own.</summary>
    public Factored? Nearest(Estimate estimate)
    {
        var nearest = Enumerable.Range(0, values.Length)
            .MinBy(i => values[i].Select((value, t) => (value - estimate.Mu[t]).Magnitude).Sum());
        return factors[nearest] is { } own ? new(own, weights[nearest]) : null;
    }

    public void Dispose() => Array.ForEach(factors, factor => factor?.Dispose());

    private static Basis? Diagonalized(Dense<Complex> g, bool real)
    {
        if (g.Rows == 1)
            return new([g[0, 0]], Dense<Complex>.Identity(1), g);
        var system = real ? Eigensolver.Of(g.To<double>()) : Eigensolver.Of(g);
        using var vectors = new DenseLu<Complex>(system.Right.Copy());
        return !vectors.IsSingular && vectors.ReciprocalCondition() * g.Rows > WellConditioned ? new(system.Values, system.Right, g) : null;
    }

    private static Basis Triangularized(Dense<Complex> g)
    {
        var schur = new Schur<Complex>(g);
        return new(schur.Values, schur.Vectors, schur.Form);
    }

    /// <summary>The column of the conjugate branch. A pair's values are adjacent, with the positive imaginary part first.</summary>
    private int Partner(Coupling[] terms, int column)
    {
        var partner = column;
        for (var t = 0; t < terms.Length; t++)
            partner = terms[t].WithBranch(partner, terms[t].BranchOf(column) + Math.Sign(values[column][t].Imaginary));
        return partner;
    }

    /// <summary>Replaces the two basis vectors of each conjugate pair by the first one's real and imaginary parts.</summary>
    private void SplitPairs()
    {
        for (var j = 0; j < partners.Length; j++)
            for (var i = 0; i < forward.Rows && partners[j] > j; i++)
                (forward[i, j], forward[i, partners[j]]) = (forward[i, j].Real, forward[i, j].Imaginary);
    }

    private void SolveBranch<T>(Dense<T> x, int branch, Op op)
        where T : unmanaged, INumberBase<T>
    {
        var partner = partners[branch];
        if (partner == branch)
            factors[branch]!.Solve(x.ColumnRange(branch, 1), op);
        if (partner <= branch)
            return;

        var joined = Dense<Complex>.Uninitialized(x.Rows, 1);
        for (var i = 0; i < x.Rows; i++)
            joined[i, 0] = new(Scalar.Real(x[i, branch]), Scalar.Real(x[i, partner]));
        factors[branch]!.Solve(joined, op);
        for (var i = 0; i < x.Rows; i++)
            (x[i, branch], x[i, partner]) = (Scalar.From<T>(joined[i, 0].Real), Scalar.From<T>(joined[i, 0].Imaginary));
    }

    /// <summary>Gᵀ · Vectors = Vectors · Triangle, with the Values on its diagonal.</summary>
    private sealed record Basis(Complex[] Values, Dense<Complex> Vectors, Dense<Complex> Triangle);
}
