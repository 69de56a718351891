using System.Text.Json;
using Twopar.Files;

namespace Twopar.Cli;

/// <summary>All that <c>twopar branches</c> has to show.</summary>
internal sealed class BranchesReport
{
    public BranchesReport(ProblemInput input, Complex lambda, int order, CancellationToken cancellation)
    {
        (Input, Problem, Order) = (input, input.Build(), order);
        Branches = Problem.BranchesAt(lambda);
        Derivatives = [.. Branches.Select(branch => branch.Singularity is null ? branch.Derivatives(order) : [branch.Mu])];
        Poles = Branches.Poles();

        // The branches that meet at a point would each tell of it, with their own rounding of μ after the colon.
        Remarks.AddRange(Branches.Select(branch => branch.Singularity).OfType<string>().DistinctBy(text => text.Split(':')[0]));
        if (Branches.Count < Branches.Curve.Count)
            Remarks.Add($"{Branches.Curve.DescribeInfinite(lambda)} Only the finite branches are listed.");
        try
        {
            BranchPoints = Branches.BranchPoints(cancellation);
            Radii = [.. Branches.Select(branch => branch.ConvergenceRadius(cancellation))];
            if (Branches.ResolvedRadius(cancellation) is var resolved && Radii.Any(radius => radius > resolved))
            {
                Remarks.Add($"From a distance of about {Digits.Significant(resolved, 2)}, rounding may hide further branch points. "
                    + "A convergence radius beyond that may be too large.");
            }
        }
        catch (TwoparException limit)
        {
            // The values and derivatives are worth having without them.
            Remarks.Add($"The convergence radii were not computed. {limit.Message}");
        }
    }

    public ProblemInput Input { get; }

    public Problem Problem { get; }

    public BranchSet Branches { get; }

    public int Order { get; }

    /// <summary>g, g′, … of each branch; only g where the Jacobian is singular.</summary>
    public IReadOnlyList<Complex>[] Derivatives { get; }

    public IReadOnlyList<Complex> Poles { get; }

    /// <summary>Null if they were not computed.</summary>
    public IReadOnlyList<Complex>? BranchPoints { get; }

    /// <summary>Null if they were not computed.</summary>
    public double[]? Radii { get; }

    public List<string> Remarks { get; } = [];

    public void WriteJson(Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        writer.WriteValue("at", Branches.Lambda);
        writer.WriteArray("branches", Enumerable.Range(0, Branches.Count), i =>
        {
            writer.WriteStartObject();
            writer.WriteNumber("number", i + 1);
            writer.WriteValue("mu", Branches[i].Mu);
            writer.WriteLine("derivatives", Derivatives[i].Select(JsonOutput.Pair));
            if (Radii is not null)
                writer.WriteValue("convergenceRadius", Radii[i]);
            writer.WriteString("singularity", Branches[i].Singularity);
            writer.WriteEndObject();
        });
        writer.WriteLine("poles", Poles.Select(JsonOutput.Pair));
        if (BranchPoints is not null)
            writer.WriteLine("branchPoints", BranchPoints.Select(JsonOutput.Pair));
        writer.WriteArray("remarks", Remarks, writer.WriteStringValue);
        writer.WriteEndObject();
    }
}
