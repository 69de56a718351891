using Twopar.Branches;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Refinement;

namespace Twopar.Solvers;

/// <summary>
/// Searching all sheets costs the product of their numbers. In a disc that no cut meets, each root agrees to rounding with
/// a rational function, which has one sheet. Its pencil is used for the search; refinement is on the equation itself.
/// </summary>
internal static class SingleSheet
{
    /// <summary>Below this size, all sheets cost less than the fitting.</summary>
    private const int SmallestProblem = 400;

    /// <summary>
    /// The share of the distance to the nearest branch point that the disc may take, and how often it may be halved to avoid a cut.
    /// </summary>
    private const double OfClearance = 0.98, MostHalvings = 3;

    /// <summary>
    /// The multiple of the size with all sheets past which one sheet is no cheaper, although it needs only one factorization.
    /// </summary>
    private const int MostGrowth = 4;

    /// <summary>
    /// The relative errors of a fit on its samples and between them, and the multiple of the radius that its poles must exceed.
    /// </summary>
    private const double OnSamples = 2e-14, BetweenSamples = 1e-12, PolesBeyond = 1.0005;

    /// <summary>The angle between samples: at most, and as a share of the distance to a branch point.</summary>
    private const double WidestAngle = 0.08, OfDistance = 0.15;

    /// <summary>The linearization on the principal sheet, and the part of the query in which it holds; null if there is none.</summary>
    public static (Linearization Linearization, Query Query)? Of(Spectrum found, Linearization all)
    {
        var (form, query) = (found.Form, found.Query);
        var isSmall = (double)form.Large.Size * all.Branches < 2 * SmallestProblem;
        if (found.Run.Options.AllSheets || all.Branches == 1 || !form.HasOneEquation || isSmall)
            return null;
        var (pencils, branchPoints) = (Array.ConvertAll(all.Couplings, term => term.Pencil), found.Structure.BranchPoints);
        var clearance = branchPoints.SelectMany(points => points).Select(query.Distance).DefaultIfEmpty(0).Min();
        var radius = query.IsDisc ? query.Radius : OfClearance * clearance;
        for (var halvings = 0; found.Structure.IsCut(query.Target, radius); radius /= 2)
            if (query.IsDisc || ++halvings > MostHalvings)
                return null;

        for (var t = 0; t < pencils.Length; t++)
        {
            if (form.Terms[t].Sheets == 1)
                continue;
            if (Approximate(form.Terms[t], branchPoints[t], query.Target, radius) is not { } pencil)
                return null;
            pencils[t] = pencil;
        }

        // The approximations give each nonzero row of their matrices an unknown for each pole.
        var single = new Linearization(form.Large, pencils);
        return single.Size < MostGrowth * all.Size ? (single, query with { Radius = radius }) : null;
    }

    private static ReducedPencil? Approximate(NonlinearTerm term, Complex[] branchPoints, Complex center, double radius)
    {
        var angles = Angles(Array.ConvertAll(branchPoints, point => (point - center) / radius));
        var points = Array.ConvertAll(angles, angle => Complex.FromPolarCoordinates(1, angle));
        var values = Array.ConvertAll(points, z => term.Value(center + (radius * z)));
        if (RationalApproximation.Fit(points, values, OnSamples) is not { Support.Length: > 1 } fit)
            return null;

        // Without poles inside, the error is largest on the edge. There it is checked between the samples.
        var allowed = BetweenSamples * values.Max(value => value.Magnitude);
        var between = angles.Zip(angles.Skip(1), (a, b) => Complex.FromPolarCoordinates(1, (a + b) / 2));
        var pencil = ReducedPencil.Of(Pencil(fit, center, radius), exact: true);
        return between.All(z => (fit[z] - term.Value(center + (radius * z))).Magnitude <= allowed)
            && Array.TrueForAll(pencil.Poles, pole => (pole - center).Magnitude > PolesBeyond * radius) ? pencil : null;
    }

    /// <summary>Sample angles on the unit circle, graded towards the branch points near it.</summary>
    private static double[] Angles(Complex[] branchPoints)
    {
        var angles = new List<double>();
        for (var angle = 0.0; angle < 2 * Math.PI;)
        {
            angles.Add(angle);
            var z = Complex.FromPolarCoordinates(1, angle);
            angle += branchPoints.Aggregate(WidestAngle, (step, point) => Math.Min(step, OfDistance * (z - point).Magnitude));
        }

        return [.. angles];
    }

    /// <summary>
    /// With z = (λ − center)/radius and y_j = 1/(z − z_j): a row for each step between entries, and one for Σ w_j (f_j − μ) y_j = 0.
    /// </summary>
    private static Equation Pencil(RationalApproximation fit, Complex center, double radius)
    {
        var (size, last) = (fit.Support.Length, fit.Support.Length - 1);
        return Equation.OfParts(
            'B',
            Part((i, j) => i == last ? fit.Weights[j] * fit.Values[j] : -Step(i, j) * ((center / radius) + fit.Support[j])),
            Part((i, j) => i == last ? 0 : Step(i, j) / radius),
            Part((i, j) => i == last ? -fit.Weights[j] : 0));

        static double Step(int i, int j) => j == i ? 1 : j == i + 1 ? -1 : 0;

        Coefficient Part(Func<int, int, Complex> entry) => Coefficient.Of(Dense<Complex>.Create(size, size, entry));
    }
}
