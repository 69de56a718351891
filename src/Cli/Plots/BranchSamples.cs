namespace Twopar.Cli;

/// <summary>Branches at equal steps along a horizontal line of the λ plane.</summary>
/// <param name="Center">The middle of the line.</param>
/// <param name="Reach">Half its length.</param>
/// <param name="Step">The distance between samples.</param>
/// <param name="Curves">Each branch's Re λ and μ, from left to right. Where it cannot be followed, as onto a pole, μ is NaN.</param>
internal sealed record BranchSamples(Complex Center, double Reach, double Step, IReadOnlyList<(double X, Complex Mu)[]> Curves)
{
    public IEnumerable<Complex> Values => Curves.SelectMany(curve => curve).Select(sample => sample.Mu).Where(Complex.IsFinite);

    public bool IsReal => Values.All(mu => Math.Abs(mu.Imaginary) <= 1e-9 * mu.Magnitude);

    /// <summary>Follows the branches that are smallest at the center to either side.</summary>
    public static BranchSamples Of(Problem problem, Complex center, double reach, int count, CancellationToken cancellation)
    {
        // Each sample solves the small pencil, so a large one gets fewer.
        var start = problem.BranchesAt(center);
        var steps = (int)Math.Clamp(2e6 / Math.Pow(problem.Form.Pencils[0].Size, 3), 20, 200);
        var step = reach / steps;

        var isOnPole = start.Count < start.Curve.Count;
        if (isOnPole || start.Take(count).Any(branch => branch.Singularity is not null))
            start = problem.BranchesAt(center + (step / 7));
        return new(center, reach, step, [.. start.Take(count).Select(BothWays)]);

        (double X, Complex Mu)[] BothWays(Branch branch) =>
        [
            .. Walk(branch, -step, steps, cancellation).Reverse(),
            (branch.Lambda.Real, branch.Mu),
            .. Walk(branch, step, steps, cancellation),
        ];
    }

    public bool PassesThrough(Complex point) =>
        Math.Abs(point.Imaginary - Center.Imaginary) < Step && Math.Abs(point.Real - Center.Real) < Reach;

    private static IEnumerable<(double X, Complex Mu)> Walk(Branch branch, double step, int steps, CancellationToken cancellation)
    {
        var origin = branch.Lambda;
        for (var k = 1; k <= steps; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            var lambda = origin + (k * step);
            var next = TryFollow(branch, lambda);
            if (next is { Singularity: null })
                branch = next;
            yield return (lambda.Real, next?.Mu ?? Complex.NaN);
        }
    }

    private static Branch? TryFollow(Branch branch, Complex lambda)
    {
        try
        {
            return branch.Follow(lambda);
        }
        catch (TwoparException)
        {
            return null;
        }
    }
}
