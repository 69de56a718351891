using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Refinement;
using Twopar.Results;
using Twopar.Solvers;

namespace Twopar;

/// <summary>
/// The Jacobi–Davidson method for k equations in k parameters, after Hochstenbach, Košir and Plestenjak (2005) and Hochstenbach,
/// Meerbergen, Mengi and Plestenjak (2019). Each step solves the problem projected on k small spaces, takes the Ritz pair nearest to the
/// target that has not been found yet, and expands each space by a correction t ⊥ x with (I − xxᴴ) T t ≈ −T x.
/// It finds eigenvalues near the target, and does not count them. It works best with a target in every parameter.
/// </summary>
public sealed class JacobiDavidson : Method
{
    /// <summary>The product of the spaces' sizes at which they are restarted. Every step solves the projected problem whole.</summary>
    private const int MostProduct = 150;

    /// <summary>The steps of GMRES on a correction equation.</summary>
    private const int CorrectionSteps = 8;

    /// <summary>The residual from which Newton's method finishes a pair.</summary>
    private const double Switch = 1e-4;

    /// <summary>The share of a known eigenvector that a Ritz vector may have. Each other eigenvector has none.</summary>
    private const double Overlap = 0.1;

    /// <summary>The eigenvalues in a row that must be farther than all wanted ones before it stops, since they come in no order.</summary>
    private const int Farther = 4;

    private const int StepsEach = 40;

    /// <inheritdoc/>
    public override string Name => "jd";

    /// <summary>The most steps to take; by default a number that grows with the count.</summary>
    public int? MaxSteps { get; init; }

    internal override Outcome SolveAimed(Problem problem, Query query, Run run) => Solve(problem, query, run);

    internal override Outcome Solve(Problem problem, Query query, Run run)
    {
        Check(problem.Form, run);
        var prepared = new Preparation(problem.Form, problem.Measured, query.Target, run);
        var found = new Spectrum(prepared.Form, Query.All, run) { IsGenuine = prepared.IsGenuine };
        var (form, k) = (prepared.Form, prepared.Form.Equations.Length);
        var target = query.Aim?.In(problem.Form.Coordinates) ?? [query.Target, .. new Complex?[k - 1]];
        SearchSpace[] spaces = [.. form.Equations.Select((_, i) => new SearchSpace(form, i, Array.ConvertAll(target, z => z ?? 0), run))];
        Shortfall? shortfall = null;
        run.Route.Add(Name);
        try
        {
            Array.ForEach(prepared.Start, start => spaces[0].TryExtend(start));
            Iterate(found, spaces, estimate => Aim.Distance(target, estimate), query.Count);
        }
        catch (NoConvergenceException failure)
        {
            shortfall = new(ReasonCode.IterationFailed, failure.Message);
        }
        finally
        {
            Array.ForEach(spaces, space => space.Dispose());
        }

        var pairs = found.Answer.OrderBy(pair => Aim.Distance(target, pair.Estimate)).Take(query.Count).Select(prepared.Restore)
            .ToLookup(pair => pair.IsConverged);
        if (pairs[false].Any())
            shortfall ??= new(ReasonCode.RefinementFailed, "Not every backward error reaches the tolerance. Accept a larger one.");
        return new([.. pairs[true]], [.. pairs[false]], shortfall) { CountChecked = false };
    }

    private void Iterate(Spectrum found, SearchSpace[] spaces, Func<Estimate, double> distance, int count)
    {
        var (form, run) = (found.Form, found.Run);
        var most = Math.Max(4, (int)Math.Pow(MostProduct, 1.0 / Math.Max(2, spaces.Length)));
        var (steps, all) = (MaxSteps ?? (StepsEach * (count + Farther + 10)), Branches.OperatorProblem.SizeOf(form.Equations));
        Array.ForEach(spaces, space => space.Fill(most / 2));
        for (int step = 0, farther = 0; farther < Farther && found.Pairs.Count < all; step++)
        {
            if (step == steps)
            {
                if (found.Answer.Count >= count)
                    return;
                throw new NoConvergenceException($"Jacobi–Davidson found {found.Answer.Count} of {count} eigenvalues in {steps} steps. "
                    + "Allow more steps, give a target in every parameter, or use the default method.");
            }

            run.Report("Iterating", (double)found.Pairs.Count / (count + Farther));
            var known = found.Pairs.ConvertAll(pair => Exclusion(form, spaces, pair));
            List<Estimate> candidates = [.. JointSearch.All(SearchSpace.Projected(form, spaces), isQuick: true).Estimates
                .OrderBy(distance).Where(ritz => !known.Exists(excludes => excludes(ritz))).Take(most / 2)];
            if (candidates is not [var ritz, ..])
            {
                Restart(spaces, [], most / 2);
                continue;
            }

            var estimate = SearchSpace.Lifted(spaces, ritz);
            var residual = spaces.Select((space, i) => space.Residual(ritz, ritz.Right(i)!).Norm).Max();
            run.Record(residual);
            if (residual < Switch)
            {
                var (before, edge) = (found.Pairs.Count, found.Answer.Select(pair => distance(pair.Estimate)).Order().Skip(count - 1));
                farther = edge.Any(last => last < distance(estimate)) ? farther + 1 : 0;
                found.Add(form.IsReal && estimate.Lambda.Imaginary != 0 ? [estimate, estimate.Conjugate()] : [estimate]);
                if (found.Pairs.Count == before)
                    Restart(spaces, candidates[1..], most / 2);
                continue;
            }

            if (spaces.Any(space => space.Count >= most))
                Restart(spaces, candidates, most / 2);
            foreach (var (i, space) in spaces.Index())
                if (!space.TryExtend(Corrected(form.Equations[i], space, estimate, estimate.Right(i)!)))
                    space.Fill(space.Count + 1);
        }

        if (found.Answer.Count < count)
            run.Remark($"The problem has only {Wording.Count(found.Answer.Count, "finite eigenvalue")}, fewer than were asked for.");
    }

    /// <summary>x + t, from a few steps of GMRES with the factors at the target as the preconditioner.</summary>
    private static Vec Corrected(Equation equation, SearchSpace space, Estimate estimate, Vec x)
    {
        var weights = equation.At(estimate.Lambda, estimate.Mu);
        return new BorderedSystem(equation, weights, new(space.Factors, space.Weights), Op.None, x) { MostSteps = CorrectionSteps }
            .Correct(x, equation.Apply(weights, x));
    }

    /// <summary>
    /// Whether a Ritz pair is near a known eigenpair. With its left vectors v_i, det [v_iᴴ A_ij x_i] = vᴴΔ_0 z vanishes for the
    /// vectors of every other eigenvalue.
    /// </summary>
    private static Predicate<Estimate> Exclusion(Form form, SearchSpace[] spaces, JudgedPair known)
    {
        var k = spaces.Length;
        Vec[][] rows = [.. form.Equations.Select(Vec[] (equation, i) =>
            [.. Enumerable.Range(1, k).Select(j => equation.Apply(equation.PartWeights(j), known.Estimate.Left(i)!, Op.Adjoint))])];
        var own = Determinant(rows, known.Estimate);
        Vec[][] projected = [.. rows.Select((row, i) => Array.ConvertAll(row, spaces[i].Project))];
        return ritz => Determinant(projected, ritz) > Overlap * own;

        double Determinant(Vec[][] lefts, Estimate estimate)
        {
            var c0 = Dense<Complex>.Create(k, k, (i, j) => lefts[i][j].Dot(estimate.Right(i)!));
            return Enumerable.Range(0, k).Aggregate(Complex.Zero, (sum, j) => sum + (c0[0, j] * SmallSystems.Cofactor(c0, 0, j))).Magnitude;
        }
    }

    /// <summary>Keeps of each space the vectors of some Ritz pairs.</summary>
    private static void Restart(SearchSpace[] spaces, List<Estimate> kept, int size)
    {
        foreach (var (i, space) in spaces.Index())
        {
            var vectors = kept.ConvertAll(ritz => space.Lifted(ritz.Right(i)!));
            space.Clear();
            vectors.ForEach(vector => space.TryExtend(vector));
            space.Fill(size);
        }
    }

    private void Check(Form form, Run run)
    {
        if (form.Terms.Length > 0)
            throw new TwoparException(
                "Jacobi–Davidson is for equations in several parameters, not for nonlinear terms. Use another method.");
        if (MaxSteps < 1)
            throw new TwoparException($"The number of steps must be at least 1, not {MaxSteps}.");
        if (run.Options.CheckCount == CountCheck.Always)
            throw new TwoparException("Jacobi–Davidson's eigenvalues are not counted. Use the default method for a count.");
    }
}
