using Twopar.Problems;
using Twopar.Refinement;

namespace Twopar.Counting;

/// <summary>
/// Checks that no eigenvalue is missing from an answer, and that none in it is false, by the argument principle.
/// It takes nothing from a search but the eigenvalues, and decides by a cost model whether a count is worth taking.
/// </summary>
internal sealed class Counter(Spectrum found)
{
    /// <summary>The modelled seconds that a count may always take. Beyond them, it may take as long as the solve so far.</summary>
    private const double Free = 1;

    /// <summary>The modelled seconds past which not even a doubtful answer is counted, unless the user has asked for it.</summary>
    private const double Endless = 600;

    /// <summary>The nodes past which a contour is lost in noise, or runs through a crowd of eigenvalues.</summary>
    private const int MostNodes = 20000;

    /// <summary>The values of the determinant that a count typically takes.</summary>
    private const int TypicalValues = 3 * Winding.FewestNodes;

    private bool hasDiffered;

    public Multiplicities Multiplicities { get; } = new(found);

    private Run Run => found.Run;

    /// <summary>The count, if the user's choice and its cost allow one.</summary>
    /// <param name="isNeeded">Whether the search has left a doubt that only a count can lift.</param>
    public Count Check(bool isNeeded)
    {
        var choice = Run.Options.CheckCount;
        if (choice == CountCheck.Never)
            return new Count.Waived();
        isNeeded |= choice == CountCheck.Always || hasDiffered;
        var insists = isNeeded || found.IsShort || found.IsDoubtful;
        var deadline = Run.Cost + (choice == CountCheck.Always ? double.PositiveInfinity : insists ? Endless : Math.Max(Free, Run.Cost));
        if (!hasDiffered && Inertia.Confirms(found, deadline))
        {
            Run.Route.Add("inertia");
            return new Count.Confirmed();
        }

        var count = Take(deadline);
        hasDiffered |= count is Count.Taken { Missing: not 0 };
        return count is Count.Unavailable && !isNeeded && !found.Answer.Exists(pair => pair.IsDefective) ? new Count.Waived() : count;
    }

    private Count Take(double deadline)
    {
        if (!(Run.Cost + (TypicalValues * found.Structure.LeastCost) <= deadline))
            return new Count.Unavailable("it would take too long");
        Contour? contour;
        Determinant determinant;
        bool isEverything;
        do
        {
            isEverything = Boundary.IsEverything(found);
            contour = isEverything ? null : Boundary.Around(found);
            determinant = Multiplicities.DeterminantOn(contour is null
                ? found.Structure.Sheets(_ => true)
                : found.Structure.SheetsIn(contour.Center, contour.Radius));
            if (Run.Cost + (TypicalValues * determinant.Cost) > deadline)
                return new Count.Unavailable("it would take too long");
            Run.Report("Counting", 0);
        }
        while (found.RefineWaiting(estimate => IsCounted(estimate) && !IsOutside(estimate.Lambda))
            || Multiplicities.SettleDefective(determinant, contour) || Multiplicities.SettleTie(determinant));

        if (Run.Route is not [.., "count" or "recovery"])
            Run.Route.Add("count");
        contour ??= Boundary.Outermost(found, determinant);
        if (contour is null || determinant.Noise(contour.At(0.5 / Winding.FewestNodes)) > DeflatedDeterminant.Reliable)
            return new Count.Unavailable("the determinant has no correct digits where it is needed");
        if (Multiplicities.Deflated(determinant, contour) is not { } deflated)
            return new Count.Unavailable("the order of a pole could not be told");

        Complex[] beyond = [.. found.Waiting.Where(IsCounted).Select(estimate => estimate.Lambda).Concat(found.Outskirts).Where(IsOutside)];
        deflated = deflated.Without(beyond.Select(lambda => new Divisor(lambda, 1)));
        Complex[] rough = [.. beyond, .. found.Structure.Poles.Where(IsOutside)];
        return Winding.Of(deflated, contour, rough, nodes => nodes <= MostNodes && Run.Cost <= deadline) is { } winding
            ? new Count.Taken(deflated, contour, winding, isEverything)
            : new Count.Unavailable(Run.Cost > deadline
                ? "it would take too long"
                : "the determinant could not be followed along the edge");

        bool IsCounted(Estimate estimate) => determinant.Covers(found.Form.SheetsOf(estimate.Lambda, estimate.Mu));

        bool IsOutside(Complex lambda) => !isEverything && !contour!.Encloses(lambda);
    }
}
