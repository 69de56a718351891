using Twopar.Branches;
using Twopar.LinearAlgebra;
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

    /// <summary>The determinant vanishes at a point if its logarithm falls by so much when it is taken so many times nearer.</summary>
    private const double Vanishing = 0.5, Nearer = 50;

    private bool hasDiffered;

    public Multiplicities Multiplicities { get; } = new(found);

    private Run Run => found.Run;

    /// <summary>Whether some term has no pencil. The eigenvalues are then endless, and only the principal sheet is known.</summary>
    private bool IsAnalytic => found.Form.WithoutPencil is not null;

    /// <summary>The count, if the user's choice and its cost allow one.</summary>
    /// <param name="isNeeded">Whether the search has left a doubt that only a count can lift.</param>
    public Count Check(bool isNeeded)
    {
        var choice = Run.Options.CheckCount;
        if (choice == CountCheck.Never)
            return new Count.Waived();
        isNeeded |= choice == CountCheck.Always || hasDiffered;

        // A search of analytic terms has seen only an approximation of them.
        var insists = isNeeded || found.IsShort || found.IsDoubtful || IsAnalytic;
        var deadline = Run.Cost + (choice == CountCheck.Always ? double.PositiveInfinity : insists ? Endless : Math.Max(Free, Run.Cost));
        if (!hasDiffered && Inertia.Confirms(found, deadline))
        {
            Run.Route.Add("inertia");
            return new Count.Confirmed();
        }

        var count = Take(deadline);
        hasDiffered |= count is Count.Taken { Missing: not 0 };
        if (count is not Count.Unavailable(var cause) || isNeeded || found.Answer.Exists(pair => pair.IsDefective))
            return count;
        if (insists)
            Run.Remark($"A count was due, but {cause}.");
        return new Count.Waived();
    }

    private Count Take(double deadline)
    {
        if (!(Run.Cost + (TypicalValues * found.Structure.LeastCost) <= deadline))
            return new Count.Unavailable("it would take too long");
        if (IsAnalytic && found.IsShort)
            return new Count.Unavailable("fewer were found than were asked for");
        Contour? contour;
        Determinant determinant;
        bool isEverything;
        do
        {
            isEverything = !IsAnalytic && Boundary.IsEverything(found);
            contour = isEverything ? null : Surveyed();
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
        var edge = IsAnalytic ? Slit.Of(contour, found.Structure.Singular) : contour;
        if (Obstacle(edge, determinant) is { } obstacle)
            return new Count.Unavailable(obstacle);
        if (Multiplicities.Deflated(determinant, edge) is not { } deflated)
            return new Count.Unavailable("the order of a pole could not be told");

        Complex[] beyond = [.. found.Waiting.Where(IsCounted).Select(estimate => estimate.Lambda).Concat(found.Outskirts).Where(IsOutside)];
        deflated = deflated.Without(beyond.Select(lambda => new Divisor(lambda, 1)));
        Complex[] rough = [.. beyond, .. found.Structure.Poles.Where(pole => !edge.Encloses(pole) && !isEverything)
            .Except(edge is Slit slit ? slit.BranchPoints : []), .. IsAnalytic ? Peaks.Beside(found.Form, contour) : []];
        return Winding.Of(deflated, edge, rough, nodes => nodes <= MostNodes && Run.Cost <= deadline) is { } winding
            ? new Count.Taken(deflated, edge, winding, isEverything)
            : new Count.Unavailable(Run.Cost > deadline
                ? "it would take too long"
                : "the determinant could not be followed along the edge");

        bool IsCounted(Estimate estimate) => determinant.Covers(found.Form.SheetsOf(estimate.Lambda, estimate.Mu));

        bool IsOutside(Complex lambda) => !isEverything && !contour!.Encloses(lambda);
    }

    /// <summary>The contour, once the singular points in and beside it are known.</summary>
    private Contour Surveyed()
    {
        Contour contour;
        do
            contour = Boundary.Around(found);
        while (IsAnalytic && found.Structure.Singular.Survey(contour.Center, contour.Radius));
        return contour;
    }

    /// <summary>What inside a contour the argument principle cannot account for; null if there is nothing.</summary>
    private string? Obstacle(Contour contour, Determinant determinant)
    {
        foreach (var (point, term) in IsAnalytic ? found.Structure.Singular.Essentials : [])
            if ((contour is Slit around ? around.Outer : contour).Encloses(point))
                return $"{term.Text} has an essential singularity at {Numbers.Text(point)}";

        // A term that is infinite at its branch point rules out an eigenvalue there.
        foreach (var point in contour is Slit slit ? slit.BranchPoints.Where(end => found.Query.Contains(end)) : [])
        {
            var step = ((Slit)contour).Hole * BranchStructure.Anywhere;
            if (double.IsFinite(found.Form.Large.Magnitude(found.Form.WeightsAt(point)))
                && !((determinant.Logarithm(point + step) - determinant.Logarithm(point + (step / Nearer))).Real < Vanishing))
            {
                return $"an eigenvalue lies at the branch point {Numbers.Text(point)}, where it has no multiplicity";
            }
        }

        return null;
    }
}
