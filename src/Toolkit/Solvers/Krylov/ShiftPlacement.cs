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

    /// <summary>The multiple of the problem's scale beyond which all targets in one direction are alike to rounding.</summary>
    private const double Indistinct = 1e16;

    /// <summary>The multiples of the scale within which eigenvalues are to be expected, and within which they are surely finite.</summary>
    private const double ExpectedWithin = 4, FiniteWithin = 1e3;

    /// <summary>
    /// The spread past which the Ritz values are noise, while the shift is still within this share of the scale from the target.
    /// </summary>
    private const double NoisySpread = 1e11, Unmoved = 1e-10;

    /// <summary>How much more a pole's nearness costs than an eigenvalue's, since the elimination there loses digits too.</summary>
    private const double PoleWeight = 10;

    /// <summary>A reach can be trusted if it is within this ratio of the nearest distance, and above this share of the scale.</summary>
    private const double EvenDistances = 1e4, Resolved = 1e-14;

    /// <summary>
    /// The steps aside: the usual share of the reach, and shares of the scale where the reach is unknown or is noise. The scale can be far
    /// beyond the lowest eigenvalues, so the first step from the origin is the shortest.
    /// </summary>
    private const double UsualStep = 1e-2, BlindStep = 1e-6, ShortStep = 1e-7, StepFromOrigin = 1e-13;

    /// <summary>The factors by which a step exceeds the last: at least, and where that one has shown nothing new.</summary>
    private const double Farther = 1.7, Jump = 1e3;

    /// <summary>A reach within this multiple of the last step aside only shows the eigenvalue that was stepped away from.</summary>
    private const double OfLastStep = 3;

    /// <summary>A shift comes in to this multiple of the spectrum's size, if that is so many times nearer to the origin.</summary>
    private const double ComesTo = 3, ComesFrom = 10;

    /// <summary>
    /// Shares of the gap to the nearest eigenvalue: within which another is as near, within which those must all lie for the direction to
    /// be clear, and which an approach leaves.
    /// </summary>
    private const double Rival = 0.05, Cluster = 0.4, Left = 0.1;

    private double aside;
    private double largest = Indistinct * form.Scale.High;
    private bool lookedTwice;

    /// <summary>The shift. It starts on the target, or as far out in its direction as makes a difference.</summary>
    public Complex Shift { get; private set; } = query.Target / Math.Max(1, query.Target.Magnitude / (Indistinct * form.Scale.High));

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
    public double Horizon => FiniteWithin * Math.Max(form.Scale.High, query.Target.Magnitude);

    private double Size => query.Target == 0 ? form.Scale.Low : Math.Min(query.Target.Magnitude, largest);

    /// <summary>
    /// A disc's radius, as far as eigenvalues are to be expected. A step by a part of a huge one would leave them all behind.
    /// </summary>
    private double Radius => Math.Min(query.Radius, ExpectedWithin * (query.Target.Magnitude + form.Scale.High));

    /// <summary>Moves aside by a part of the reach, or by more than before.</summary>
    public void StepAside(double part = UsualStep) => MoveTo(Math.Max(part * Reach, Farther * aside));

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
        var poleSpread = PoleWeight * op.PoleCloseness * Reach;
        var spread = Math.Max(iteration.OperatorNorm * Reach, poleSpread);
        if (spread <= MostSpread)
            return false;

        // A state that was scaled for a very different reach inflates the norm too. Then the same shift gets a second look.
        var isClear = Reach < EvenDistances * finite.Min() && Reach > Resolved * Size && poleSpread <= MostSpread;
        if (!lookedTwice && isClear && Reach < guess / Jump && op.Linearization.Couplings.Length > 0)
            return lookedTwice = true;

        // Where all that is wanted sits at the target, the reach says nothing.
        var isAtTarget = Reach < OfLastStep * aside || (Reach < ShortStep * Size && (query.Target != 0 || Reach < Jump * finite.Min()));
        var distance = spread > NoisySpread
            && aside < Unmoved * Size ? (aside == 0 && query.Target == 0 ? StepFromOrigin : ShortStep) * Size
            : isAtTarget ? Math.Min(Math.Max(Jump * aside, BlindStep * Size), UsualStep * Size)
            : UsualStep * Reach;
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
        var size = ComesTo * Math.Max(op.Lambda(iteration.Values[0].Value).Magnitude, form.Scale.High);
        if (query.IsDisc || !(ComesFrom * size < Shift.Magnitude))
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
            .Where((lambda, i) => i < iteration.Wanted || query.Distance(lambda) <= query.Distance(nearest) + (Rival * gap)).ToList();
        if (query.IsDisc || !double.IsFinite(gap) || rivals.Exists(lambda => !((lambda - nearest).Magnitude < Cluster * gap)))
            return false;
        var step = (1 - Left) * (nearest - Shift);
        Shift += op.Solver.IsReal ? step.Real : step;
        (Reach, HasTravelled) = (Left * gap, true);
        return true;
    }

    /// <summary>The step is real, so that real problems stay real, and irrational, so that it lands on nothing special.</summary>
    private void MoveTo(double distance)
    {
        Shift += Math.PI / 4 * (distance - aside);
        aside = distance;
    }
}
