using Twopar.Counting;
using Twopar.Refinement;

namespace Twopar.Solvers;

/// <summary>Mends an answer from which a count differs: looks for the missing eigenvalues where the count says that they are.</summary>
internal static class Recovery
{
    private const int MostRounds = 24;

    /// <summary>The rounds that may find nothing, each from other starts, before the next search takes over.</summary>
    private const int Patience = 3;

    /// <summary>The modelled seconds that recovery may take: so many, or a multiple of all work before it.</summary>
    private const double LeastBudget = 20, Multiple = 4;

    /// <summary>The zeros that one round locates for a number of nearest eigenvalues: so many for each, and a few more.</summary>
    private const int ZerosEach = 2, SpareZeros = 8;

    /// <summary>The zeros of a cluster lie within so many of the last steps towards it.</summary>
    private const double ClusterSteps = 30;

    /// <summary>The count after the repairs.</summary>
    public static Count Run(Spectrum found, Counter counter, Count count)
    {
        var run = found.Run;
        var deadline = run.Cost + Math.Max(LeastBudget, Multiple * run.Cost);
        run.Route.Add("recovery");
        for (int round = 0, idle = 0; round < MostRounds && idle < Patience && run.Cost < deadline; round++)
        {
            if (count is not Count.Taken { Missing: not 0 } taken)
                break;
            run.Report("Recovering missing eigenvalues", (double)round / MostRounds);
            var affordable = (deadline - run.Cost) / (MissingZeros.MostSteps * taken.Deflated.Determinant.Cost);
            var most = (int)Math.Max(1, Math.Min(affordable, ((double)ZerosEach * found.Query.Count) + SpareZeros));
            var everyPair = idle > 0 || taken.Missing < 0;
            var isMended = ((round == 0 || everyPair) && Recount(found, counter, taken, everyPair))
                || (taken.Missing > 0 && Search(found, counter, taken, most, seed: round));
            idle = isMended ? 0 : idle + 1;
            count = counter.Check(isNeeded: true);
        }

        return count;
    }

    /// <summary>Takes the multiplicity anew at the poles and at the known eigenvalues: the multiple ones, or every one.</summary>
    private static bool Recount(Spectrum found, Counter counter, Count.Taken count, bool everyPair)
    {
        var (form, determinant) = (found.Form, count.Deflated.Determinant);
        var groups = Multiples.Groups(form, found.Pairs.FindAll(determinant.Covers), pair => pair.Resolution(form.Scale));
        var points = groups.Where(group => everyPair || group.Count > 1 || count.Missing > found.Pairs.Count)
            .Select(group => group[0].Lambda);
        var poles = form.HasOneEquation ? [] : found.Structure.Poles;
        return counter.Multiplicities.Settle(determinant, [.. points.Concat(poles).Where(count.Contour.Encloses)]);
    }

    /// <summary>
    /// Locates zeros of the deflated determinant, and refines them. Where that brings nothing new, they are further copies.
    /// </summary>
    private static bool Search(Spectrum found, Counter counter, Count.Taken count, int most, int seed)
    {
        var (determinant, known) = (count.Deflated.Determinant, found.Pairs.Count);
        var zeros = MissingZeros.Locate(count.Deflated, count.Contour, count.Winding, most, seed, found.Unit(0));
        found.Add([.. zeros.SelectMany(zero =>
            Estimates.At(found.Form, found.Structure, zero.Point, ClusterSteps * zero.Error, determinant.Sheets, found.Run))]);
        return found.Pairs.Count > known || counter.Multiplicities.Settle(determinant, zeros.Select(Nearest));

        Complex Nearest((Complex Point, double Error) zero) => found.Pairs.Select(pair => pair.Lambda)
            .Where(lambda => (lambda - zero.Point).Magnitude <= ClusterSteps * zero.Error)
            .DefaultIfEmpty(zero.Point).MinBy(lambda => (lambda - zero.Point).Magnitude);
    }
}
