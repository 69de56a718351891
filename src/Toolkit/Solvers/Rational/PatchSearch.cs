using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Refinement;

namespace Twopar.Solvers;

/// <summary>What Krylov–Schur has found of a patch's eigenvalues.</summary>
/// <param name="Estimates">The estimates.</param>
/// <param name="Outskirts">Rough values of the next ones.</param>
/// <param name="Covered">The distance from the target within which none is missing.</param>
/// <param name="ExcludesCopies">Whether it has made sure that none has further copies.</param>
internal sealed record PatchSearch(List<Estimate> Estimates, Complex[] Outskirts, double Covered, bool ExcludesCopies)
{
    /// <summary>The relative residual of the Ritz values. They stay well within the margin that estimates have.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>The steps of a first look, and the most that follow it.</summary>
    private const int FirstSteps = 20, MostSteps = 260;

    /// <summary>The share of its way to the patch by which the nearest Ritz value may be off, if the patch is to count as empty.</summary>
    private const double Empty = 0.05;

    /// <summary>Distances from a pole, in reaches: of the artefacts that a matrix of low rank leaves there, and of multiple ones.</summary>
    private const double AtPole = 1e-8, BesidePole = 1e-3;

    /// <summary>The distance, in reaches, within which an eigenvalue may lie on a cut.</summary>
    public const double OnCut = 1e-7;

    /// <summary>The distance, in reaches, past which the fit's eigenvalues mean nothing, and past which they are infinite.</summary>
    private const double Valid = 1.5, Horizon = 1e3;

    /// <summary>The eigenvalues nearest to a target and within a distance of it, at most so many; null if they do not settle.</summary>
    public static PatchSearch? Of(Spectrum found, Patch patch, CompactOperator op, Complex target, double radius, int most)
    {
        var poles = found.Structure.Singular.Poles.FindAll(pole => (pole - target).Magnitude < Valid * radius);
        var hasPole = poles.Exists(pole => (pole - target).Magnitude <= radius);
        var (count, reach) = (most + poles.Count, patch.Reach);
        var tolerance = Math.Max(Tolerance, found.Run.Tolerance / 10);
        var iteration = new KrylovIteration(op, target, Math.Min(count, 12), tolerance, Horizon * reach, found.Run) { Limit = radius };
        iteration.Survey(FirstSteps);
        if (iteration.Values[0] is var nearest && nearest.RelativeResidual < Empty * (1 - (radius / iteration.Distance(nearest.Value))))
            return new([], [], radius, ExcludesCopies: true);
        if (!iteration.Converge(count, 0, MostSteps))
            return null;

        // Every fresh vector would bring another artefact at a pole.
        var isFull = iteration.Wanted >= count;
        if (!hasPole && !CopySearch.Complete(iteration, isFull ? count : 0, isFull ? 0 : radius))
            return null;
        var states = iteration.States();
        var estimates = new List<Estimate>();
        foreach (var state in states)
        {
            var toPole = poles.Select(pole => (pole - state.Lambda).Magnitude).Least();
            if (toPole > AtPole * reach && patch.Own(state.Lambda, OnCut * reach) is { } lambda)
                estimates.Add(new(lambda, found.Form.ValuesAt(lambda), op.X(state.Right)) { IsDoubtful = toPole < BesidePole * reach });
        }

        return new(
            estimates,
            [.. iteration.Outskirts().Where(lambda => (lambda - target).Magnitude < Valid * reach && patch.Own(lambda, 0) is not null)],
            isFull ? states.Max(state => (state.Lambda - target).Magnitude) : radius,
            !hasPole);
    }
}
