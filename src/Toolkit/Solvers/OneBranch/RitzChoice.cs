using Twopar.Conditioning;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>Chooses the Ritz pair that nonlinear Arnoldi works on: one on the branch that stands for no known eigenvalue.</summary>
internal sealed class RitzChoice(Iteration iteration, Projection space, ConvergedPairs converged)
{
    /// <summary>The Ritz values asked for beyond the known ones, and the factor by which a further try asks for more.</summary>
    private const int Spare = 2, Growth = 4;

    /// <summary>How far a Ritz value may lie from its eigenvalue, as a share of its distance from the target.</summary>
    private const double Drift = 1e-4;

    /// <summary>How far besides: so many error bounds, but at most this share of the problem's scale.</summary>
    private const double Bounds = 100, Widest = 1e-3;

    /// <summary>The one nearest to a point.</summary>
    public Estimate? Near(Complex point) => Nearest(point, double.PositiveInfinity, Spare);

    /// <summary>The one nearest to the target; null unless it might be among the wanted eigenvalues.</summary>
    public Estimate? NearTarget() => Nearest(iteration.Target, converged.Reach, converged.Dealt.Count + Spare);

    private Estimate? Nearest(Complex point, double within, int count)
    {
        for (var rejected = 0; ; rejected = count - Spare, count *= Growth)
        {
            var nearest = space.Nearest(point, count);
            var fresh = nearest.Skip(rejected).Except(Known(nearest)).TakeWhile(ritz => (ritz.Lambda - point).Magnitude < within);
            var next = fresh.FirstOrDefault(IsOnBranch);
            if (next is not null || nearest.Length < count || (nearest[^1].Lambda - point).Magnitude >= within)
                return next;
        }
    }

    /// <summary>For each eigenvalue that was found, the one Ritz pair that stands for it.</summary>
    private List<Estimate> Known(Estimate[] pairs)
    {
        var known = new List<Estimate>();
        foreach (var pair in converged.Dealt)
        {
            var matches = pairs.Except(known).Where(ritz => StandsFor(ritz, pair));
            if (matches.MinBy(ritz => (ritz.Lambda - pair.Lambda).Magnitude) is { } match)
                known.Add(match);
        }

        return known;
    }

    private bool StandsFor(Estimate ritz, JudgedPair pair)
    {
        var noise = Math.Min(Bounds * pair.ErrorBound, Widest * iteration.Form.Scale.Low);
        return (ritz.Lambda - pair.Lambda).Magnitude <= (Drift * iteration.Distance(ritz.Lambda)) + noise
            && iteration.Branch.OnSameBranch(ritz.Lambda, ritz.Mu, pair.Estimate.Mu);
    }

    private bool IsOnBranch(Estimate ritz) => !iteration.Branch.IsPole(ritz.Lambda) && iteration.Branch.Contains(ritz.Lambda, ritz.Mu);
}
