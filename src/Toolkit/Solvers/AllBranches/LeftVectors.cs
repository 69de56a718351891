using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>Left eigenvectors without a new factorization: by symmetry, or by a second search with the factors transposed.</summary>
internal static class LeftVectors
{
    /// <summary>The candidates with their v. One that gets none is factored when it is polished.</summary>
    public static List<Candidate> Added(Form form, ShiftInvert op, List<Candidate> candidates, Complex target, double horizon, Run run)
    {
        if (form.Large.IsSymmetric)
            return candidates.ConvertAll(c => c.IsRepeated ? c : c with { Estimate = c.Estimate with { V = c.Estimate.X.Conjugate() } });
        if (candidates.TrueForAll(c => c.IsRepeated))
            return candidates;

        var transposed = op.Transposed();
        var iteration = new KrylovIteration(transposed, target, candidates.Count, 1e-15, horizon, run);
        iteration.Survey(candidates.Count);
        var radius = candidates.Max(c => (c.Lambda - target).Magnitude + (Candidate.Resolution * c.Unit));
        if (!iteration.Converge(0, radius, 1000 + (60 * candidates.Count)))
            return candidates;

        var duals = new Extraction(form, transposed.Linearization, _ => candidates[0].Unit, run).Candidates(iteration.States());
        return candidates.ConvertAll(c =>
        {
            var floors = Multiples.MuFloors(form, c.Lambda);
            var dual = duals.Where(d => Candidate.SameMu(c.Estimate, d.Estimate, floors)).MinBy(d => (d.Lambda - c.Lambda).Magnitude);
            return !c.IsRepeated && dual is not null && (dual.Lambda - c.Lambda).Magnitude <= Candidate.Resolution * c.Unit
                ? c with { Estimate = c.Estimate with { V = dual.Estimate.X.Conjugate() } }
                : c;
        });
    }
}
