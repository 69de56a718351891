using Twopar.Conditioning;
using Twopar.Problems;
using Twopar.Results;

namespace Twopar.Solvers;

/// <summary>
/// The default solver for a target in other parameters than λ. The first that the target names changes places with λ. No eigenvalue
/// is nearer to the whole target than it is in that parameter, so a search that reaches far enough in it has them all.
/// </summary>
internal static class Aiming
{
    /// <summary>The factor by which the number of eigenvalues grows from one search to the next, and the number at which it ends.</summary>
    private const int Growth = 4, Most = 2000;

    public static Outcome Solve(DefaultSolver solver, Form given, Query query, Run run)
    {
        if (!query.IsRound)
            throw new TwoparException("A target in named parameters goes with the nearest eigenvalues, or with all within a radius.");
        var point = query.Aim!.In(given.Coordinates);
        var lead = given.Coordinates.IndexOf(query.Aim.Targets[0].Key);
        var (form, measured) = (Exchanged(given, lead), Exchanged(Problem.MeasuredOf(given), lead));
        var isAlone = query.Aim.Targets.Length == 1;
        for (var count = isAlone || query.IsDisc ? query.Count : Growth * query.Count; ; count *= Growth)
        {
            var outcome = solver.Solve(form, measured, query with { Count = count, Aim = null }, run);
            var all = Restored(outcome.Converged);
            List<JudgedPair> nearest = [.. all.Where(pair => Distance(pair) < query.Radius).OrderBy(Distance).Take(query.Count)];
            if (!isAlone && nearest.Count == query.Count)
                run.Remarks.RemoveAll(remark => remark.EndsWith(Conclusion.Fewer, StringComparison.Ordinal));
            outcome = outcome with { Converged = nearest, Unconverged = Restored(outcome.Unconverged) };
            if (isAlone || outcome.Shortfall is not null || all.Count < count
                || Distance(nearest[^1]) <= all.Max(pair => query.Distance(pair.Estimate.Coordinate(lead))))
            {
                return outcome;
            }

            if (count >= Most)
            {
                var reason = $"More than {count} eigenvalues are as near to the target in {query.Aim.Targets[0].Key} alone, so nearer "
                    + "ones may be missing. Name first the parameter in which they lie farthest apart, or use the Jacobi–Davidson method.";
                return outcome with { Shortfall = new(ReasonCode.SearchStalled, reason), CountChecked = false };
            }
        }

        double Distance(JudgedPair pair) => Aim.Distance(point, pair.Estimate);

        List<JudgedPair> Restored(IEnumerable<JudgedPair> pairs) => [.. pairs.Select(pair =>
        {
            var values = Exchanged<Complex>([pair.Lambda, .. pair.Estimate.Mu], 0, lead);
            return pair with
            {
                Estimate = pair.Estimate with { Lambda = values[0], Mu = values[1..] },
                Coordinates = given.Coordinates,
                Conditions = Exchanged(pair.Conditions, 0, lead),
                Bounds = Exchanged(pair.Bounds, 0, lead),
            };
        })];
    }

    private static Equation Exchanged(Equation equation, int lead) => equation.WithFactors(
        Array.ConvertAll(equation.Summands, s => new Summand(s.Name, s.Matrix, Exchanged(s.PreciseParts, 1, 1 + lead))));

    private static Form Exchanged(Form form, int lead) => lead == 0 ? form : new([.. form.Equations.Select(e => Exchanged(e, lead))], [])
    {
        Coordinates = new(
            Exchanged(form.Coordinates.Names, 0, lead), Array.ConvertAll(form.Coordinates.Monomials, powers => Exchanged(powers, 0, lead))),
    };

    private static T[] Exchanged<T>(T[] items, int first, int second) =>
        [.. items.Select((item, j) => j == first ? items[second] : j == second ? items[first] : item)];
}
