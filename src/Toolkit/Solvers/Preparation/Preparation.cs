using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Refinement;

namespace Twopar.Solvers;

/// <summary>
/// A problem with the same eigenvalues as the user's, in which norms mean what searches and refinement take them to mean:
/// polynomials linearized, the largest equation first, triangular couplings dropped, convection scaled away, rows and columns balanced,
/// and the rank completed.
/// </summary>
internal sealed class Preparation
{
    /// <summary>The modelled seconds of a factorization up to which a problem is tested for singularity before a search shows it.</summary>
    private const double CheapTest = 2e-3;

    private readonly int kept;
    private readonly Decoupling[] decouplings;
    private readonly Balance balance;
    private readonly Complex target;
    private readonly Run run;
    private RankCompletion? completion;
    private bool isRankKnown;

    /// <param name="form">The problem.</param>
    /// <param name="given">The same over the matrices in whose norms its pairs are reported.</param>
    /// <param name="target">About where the wanted eigenvalues are.</param>
    /// <param name="run">The call.</param>
    public Preparation(Form form, Form given, Complex target, Run run)
    {
        form = BlockLinearization.Of(form);
        (Given, this.target, this.run, kept) = (given, target, run, EquationOrder.Kept(form));
        decouplings = [.. form.Equations.Select((_, i) => new Decoupling(form.Equations[i == 0 ? kept : i == kept ? 0 : i]))];
        balance = new(form.With(decouplings.Select(decoupling => decoupling.Equation)), target);
        Start = [.. run.StartVectors(given.Large.Size).Where(_ => kept == 0 && !given.Coordinates.IsPolynomial)
            .Select(x => balance.Apply(0, decouplings[0].Apply(x)))];
        if (balance.Form.Large.Analysis.FactorCost(real: false) < CheapTest)
            WithFullRank();
    }

    public Form Given { get; }

    public Form Form => completion?.Form ?? balance.Form;

    /// <summary>The user's start vectors, where they belong to the equation that is kept.</summary>
    public Vec[] Start { get; }

    public bool IsSingular => completion is not null;

    /// <summary>This preparation with the rank completed; null if the problem is regular, or that has been done.</summary>
    public Preparation? WithFullRank()
    {
        if (isRankKnown)
            return null;
        (isRankKnown, completion) = (true, RankCompletion.Of(balance.Form, target, run));
        return completion is null ? null : this;
    }

    /// <summary>Whether a pair is the user's, and not one that completing the rank has added.</summary>
    public bool IsGenuine(JudgedPair pair) => completion?.IsGenuine(pair) ?? true;

    /// <summary>An estimate for the problem as given as one for this problem, whose rank must not have been completed.</summary>
    public Estimate Apply(Estimate estimate)
    {
        return Given.Coordinates.IsPolynomial
            ? NullVectors.At(Form, new(estimate.Lambda, estimate.Mu[..1]), run)
            : balance.Apply(Exchanged(estimate).Map((vector, i, isLeft) => decouplings[i].Apply(vector, isLeft)));
    }

    /// <summary>A pair as one of the problem as given.</summary>
    public JudgedPair Restore(JudgedPair pair)
    {
        if (Form == Given)
            return pair;
        var estimate = balance.Restore(pair.Estimate);
        foreach (var (i, decoupling) in decouplings.Index())
        {
            (estimate, var isChained) = decoupling.Restore(estimate, i);
            pair = isChained ? pair with { IsDefective = true } : pair;
        }

        return Restoration.Of(Given, BlockLinearization.Restore(Given, Exchanged(estimate)), pair, run);
    }

    private Estimate Exchanged(Estimate estimate) =>
        estimate.With(0, estimate.Right(kept), estimate.Left(kept)).With(kept, estimate.Right(0), estimate.Left(0));
}
