using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Refinement;

namespace Twopar.Solvers;

/// <summary>
/// A problem with the same eigenvalues as the user's, in which norms mean what searches and refinement take them to mean:
/// the smaller equation second, triangular couplings dropped, convection scaled away, rows and columns balanced, and the rank completed.
/// </summary>
internal sealed class Preparation
{
    /// <summary>The modelled seconds of a factorization up to which a problem is tested for singularity before a search shows it.</summary>
    private const double CheapTest = 2e-3;

    private readonly bool isExchanged;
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
        (Given, this.target, this.run, isExchanged) = (given, target, run, NeedsExchange(form));
        decouplings = [.. (isExchanged ? form.Equations.Reverse() : form.Equations).Select(equation => new Decoupling(equation))];
        balance = new(form.With(decouplings.Select(decoupling => decoupling.Equation)), target);
        Start = [.. run.StartVectors(form.Large.Size).Where(_ => !isExchanged).Select(x => balance.Apply(0, decouplings[0].Apply(x)))];
        if (balance.Form.Large.Analysis.FactorCost(real: false) < CheapTest)
            WithFullRank();
    }

    public Form Given { get; }

    public Form Form => completion?.Form ?? balance.Form;

    /// <summary>The user's start vectors, where they belong to the equation that is kept.</summary>
    public Vec[] Start { get; }

    public bool IsSingular => completion is not null;

    /// <summary>Whether the first equation is the one to eliminate. That should be the smaller one, and must have μ in it.</summary>
    public static bool NeedsExchange(Form form)
    {
        if (form.Equations is not [var first, var second])
            return false;
        var (inFirst, inSecond) = (HasMu(first), HasMu(second));
        return inFirst || inSecond
            ? inFirst && (!inSecond || second.Size > first.Size)
            : throw new TwoparException(
                "A3 and B3 are both zero, so nothing determines μ. Solve the equations one at a time, as pencils in λ.");

        static bool HasMu(Equation equation) => !equation.Collected.Matrices[2].IsZero;
    }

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
        if (isExchanged)
            estimate = estimate.With(0, estimate.Right(1), estimate.Left(1)).With(1, estimate.Right(0), estimate.Left(0));
        return balance.Apply(estimate.Map((vector, i, isLeft) => decouplings[i].Apply(vector, isLeft)));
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

        if (isExchanged)
            estimate = estimate.With(0, estimate.Right(1), estimate.Left(1)).With(1, estimate.Right(0), estimate.Left(0));
        return Restoration.Of(Given, estimate, pair, run);
    }
}
