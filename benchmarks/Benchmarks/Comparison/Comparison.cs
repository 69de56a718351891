namespace Twopar.Benchmarks;

/// <summary>Runs us and each peer in turn, checks that the eigenvalues agree, and prints the ratios of the median times.</summary>
internal static class Comparison
{
    /// <summary>
    /// The peers give no bounds. Theirs is taken as our κ times their backward error, but within these parts of the largest eigenvalue.
    /// </summary>
    private const double LeastPeerError = 1e-8, MostPeerError = 1e-4;

    /// <returns>The exit code: 1 if any eigenvalues disagree.</returns>
    public static int Run(string tool, string material, string? toolbox, int rounds, string[] names)
    {
        var scratch = Directory.CreateTempSubdirectory("twopar-comparison-");
        try
        {
            var (kernels, workloads, agree) = (BestKernels(), new Workloads(tool, material, toolbox, scratch.FullName), true);
            Console.WriteLine($"{Environment.ProcessorCount} cores; medians of {rounds} rounds.");
            Console.WriteLine($"OpenBLAS kernels: {kernels ?? "its own choice"}\n");
            Console.WriteLine("| work | peer | never counted | by default | eigenvalues |\n| --- | --- | --- | --- | --- |");
            foreach (var name in names.Length > 0 ? names : Workloads.Names)
            {
                if (workloads.Prepare(name) is { } workload)
                    agree &= Compare(workload, kernels, rounds);
                else
                    Console.WriteLine($"| {name} | its data is not in {material} | | | |");
            }

            return agree ? 0 : 1;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>An older OpenBLAS takes a new processor for an old one, so each family of kernels that gives a right LU is timed.</summary>
    private static string? BestKernels() => !Lapack.IsPresent ? null : new[] { null, "Haswell", "SkylakeX", "Cooperlake" }.MinBy(kernels =>
    {
        try
        {
            return Contestant.Self("OpenBLAS", "lu", "openblas").Measure(kernels).Seconds;
        }
        catch (InvalidOperationException)
        {
            return double.PositiveInfinity;
        }
    });

    private static bool Compare(Workload workload, string? kernels, int rounds)
    {
        Contestant[] all = [.. workload.Ours, .. workload.Peers.OfType<Contestant>()];
        var runs = Array.ConvertAll(all, _ => new List<Measurement>());
        for (var round = 0; round < rounds; round++)
            for (var k = 0; k < all.Length; k++)
                runs[k].Add(all[k].Measure(kernels));

        var medians = Array.ConvertAll(runs, list =>
            list[0] with { Seconds = Median(list, m => m.Seconds), Megabytes = Median(list, m => m.Megabytes) });
        var (ours, allAgree) = (medians[..workload.Ours.Length], true);
        if (all.Length == ours.Length)
            Row(workload.Name, "none present", ours, null, "");
        for (var k = ours.Length; k < all.Length; k++)
        {
            var peer = medians[k];
            var agree = !workload.IsSameProblem || Array.TrueForAll(ours, our => Agree(our, peer));
            var verdict = !agree ? "DISAGREE"
                : !workload.IsSameProblem || peer.Count == 0 ? ""
                : peer.Eigenvalues.Length == 0 ? "same count"
                : "agree";
            Row(k == ours.Length ? workload.Name : "", $"{all[k].Name}: {Figures(peer)}", ours, peer, verdict);
            allAgree &= agree;
        }

        return allAgree;
    }

    /// <summary>Whether the peer has each of our eigenvalues, or its conjugate: a count may split a pair either way.</summary>
    private static bool Agree(Measurement ours, Measurement peer)
    {
        if (peer.Eigenvalues.Length == 0 || ours.Count == 0)
            return ours.Count == peer.Count;
        var largest = ours.Eigenvalues.Max(our => our.Lambda.Magnitude);
        return Array.TrueForAll(ours.Eigenvalues, our => Array.Exists(peer.Eigenvalues, their =>
        {
            var distance = Math.Min((our.Lambda - their.Lambda).Magnitude, (our.Lambda - Complex.Conjugate(their.Lambda)).Magnitude);
            var theirBound = Math.Clamp(our.Condition * their.BackwardError, LeastPeerError * largest, MostPeerError * largest);
            return distance <= our.Bound + theirBound;
        }));
    }

    private static void Row(string work, string peerText, Measurement[] ours, Measurement? peer, string verdict)
    {
        var cells = ours.Select(our => peer is null ? Figures(our) : $"**{our.Seconds / peer.Seconds:0.00}** ({Figures(our)})");
        Console.WriteLine($"| {work} | {peerText} | {string.Join(" | ", cells.Append("").Take(2))} | {verdict} |");
    }

    private static string Figures(Measurement m) => $"{m.Seconds.ToString(m.Seconds < 1 ? "0.000" : "0.00", null)} s, {m.Megabytes:0} MB"
        + (m.IsCounted ? ", counted" : "");

    private static double Median(List<Measurement> runs, Func<Measurement, double> figure)
    {
        var sorted = runs.Select(figure).Order().ToList();
        return (sorted[(sorted.Count - 1) / 2] + sorted[sorted.Count / 2]) / 2;
    }
}
