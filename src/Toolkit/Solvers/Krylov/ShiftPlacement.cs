using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>
/// Where the shift goes. It starts on the target, and steps aside if that is a pole or an eigenvalue: the operator's rounding errors
/// grow with its norm, and would swamp the other eigenvalues. From a target far outside the spectrum it moves closer.
/// </summary>
internal sealed class ShiftPlacement(Form form, Query query)
{
    /// <summary>The most that the operator's norm may exceed the smallest wanted Ritz value by.</summary>
    private const double MostSpread = 1e5;

    /// <summary>The ratio of a target to the spectrum at which the distances from it have lost half of their digits.</summary>
    private const double Remote = 1e8;

    private double aside;
    private double largest = 1e16 * form.Scale.High;
    private bool lookedTwice;

    /// <summary>The shift. Beyond 1e16 times the problem's scale, all targets in one direction are alike.</summary>
    public Complex Shift { get; private set; } = query.Target / Math.Max(1, query.Target.Magnitude / (1e16 * form.Scale.High));

    /// <summary>
    /// The point that distances are measured from: the target, or one in its direction from which they do not tie in rounding.
    /// </summary>
    public Complex Target => query.Target / Math.Max(1, query.Target.Magnitude / (Remote * largest));

    /// <summary>About how far from the shift the wanted eigenvalues reach.</summary>
    public double Reach
    {
        get => field > 0 ? field : query.IsDisc ? Radius : query.Target == 0 ? Size : Size / 2;
        private set;
    }

    /// <summary>Whether the shift has left the target for the spectrum, by more than a step aside.</summary>
    public bool HasTravelled { get; private set; }

    /// <summary>Beyond this distance, an eigenvalue may be an infinite one in disguise.</summary>
    public double Horizon => 1e3 * Math.Max(form.Scale.High, query.Target.Magnitude);

    private double Size => query.Target == 0 ? form.Scale.Low : Math.Min(query.Target.Magnitude, largest);

    /// <summary>
    /// A disc's radius, as far as eigenvalues are to be expected. A step by a part of a huge one would leave them all behind.
    /// </summary>
    private double Radius => Math.Min(query.Radius, 4 * (query.Target.Magnitude + form.Scale.High));

    /// <summary>Moves aside by a part of the reach, or by more than before.</summary>
    public void StepAside(double part = 1e-2) => MoveTo(Math.Max(part * Reach, 1.7 * aside));

    /// <summary>
    /// Learns the reach from a first look at the Ritz values, and moves the shift if it is too near a pole or an eigenvalue.
    /// </summary>
    public bool TryImprove(ShiftInvert op, KrylovIteration iteration, int count)
    {
        var finite = iteration.Values.Select(ritz => 1 / ritz.Value.Magnitude).Where(distance => distance < Horizon)
            .Take(query.IsDisc ? 1 : count).ToList();
        if (finite.Count == 0)
            return false;
        var guess = Reach;
        Reach = query.IsDisc ? Math.Max(Radius, finite[0]) : finite.Max();
        var spread = Math.Max(iteration.OperatorNorm, 10 * op.PoleCloseness) * Reach;
        if (spread <= MostSpread)
            return false;

        // A state that was scaled for a very different reach inflates the norm too. Then the same shift gets a second look.
        var clear = Reach < 1e4 * finite.Min() && Reach > 1e-14 * Size && 10 * op.PoleCloseness * Reach <= MostSpread;
        if (!lookedTwice && clear && Reach < 1e-3 * guess && op.Linearization.Couplings.Length > 0)
            return lookedTwice = true;

        // So large a spread means that the reach is noise; and where all that is wanted sits at the target, the reach says nothing.
        // The problem's own scale can be far beyond its lowest eigenvalues, so the first step from the origin is a short one.
        var atTarget = Reach < 3 * aside || (Reach < 1e-7 * Size && (query.Target != 0 || Reach < 1e3 * finite.Min()));
        var distance = spread > 1e11 && aside < 1e-10 * Size ? (aside == 0 && query.Target == 0 ? 1e-13 : 1e-7) * Size
            : atTarget ? Math.Min(Math.Max(1e3 * aside, 1e-6 * Size), 1e-2 * Size)
            : 1e-2 * Reach;
        if (distance <= 2 * aside)
            return false;
        MoveTo(distance);
        return true;
    }

    /// <summary>
    /// From far beyond the problem's scale, all eigenvalues look like one at the origin, and seem converged at once.
    /// If the search shows nothing nearer, this comes in along the ray from the origin.
    /// </summary>
    public bool TryComeIn(ShiftInvert op, KrylovIteration iteration)
    {
        var size = 3 * Math.Max(op.Lambda(iteration.Values[0].Value).Magnitude, form.Scale.High);
        if (query.IsDisc || !(10 * size < Shift.Magnitude))
            return false;
        (Shift, Reach, largest, aside) = (Shift * (size / Shift.Magnitude), size, size, 0);
        HasTravelled = true;
        return true;
    }

    /// <summary>
    /// Seen from afar, the nearest eigenvalues are a tight cluster that Krylov methods resolve slowly.
    /// If everything near lies in one direction, this moves most of the way there.
    /// </summary>
    public bool TryApproach(ShiftInvert op, KrylovIteration iteration)
    {
        // A Ritz value whose residual is as large as itself stands for nothing, wherever it happens to lie.
        var values = iteration.Values.Where(ritz => ritz.RelativeResidual < 1).DefaultIfEmpty(iteration.Values[0]).ToArray();
        var nearest = op.Lambda(values[0].Value);
        var gap = (nearest - Shift).Magnitude;
        var rivals = values.Select(ritz => op.Lambda(ritz.Value))
            .Where((lambda, i) => i < iteration.Wanted || query.Distance(lambda) <= query.Distance(nearest) + (0.05 * gap)).ToList();
        if (query.IsDisc || !double.IsFinite(gap) || rivals.Exists(lambda => !((lambda - nearest).Magnitude < 0.4 * gap)))
            return false;
        var step = 0.9 * (nearest - Shift);
        Shift += op.Solver.IsReal ? step.Real : step;
        (Reach, HasTravelled) = (0.1 * gap, true);
        return true;
    }

    /// <summary>The step is real, so that real problems stay real, and irrational, so that it lands on nothing special.</summary>
    private void MoveTo(double distance)
    {
        Shift += 0.7853981633974483 * (distance - aside);
        aside = distance;
    }
}
