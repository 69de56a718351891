using System.Text.Json;

namespace Twopar.Benchmarks;

/// <summary>Times the published dispersion curves of four leaky plates, counted at every point, beside the published solver.</summary>
internal static class SweepBenchmark
{
    private const double LowestMegahertz = 0.01;

    private static readonly Plate[] Plates =
    [
        new("brassWater", 4, 300, PeerPoints: 60),
        new("brassTeflon", 7, 281, PeerPoints: 12),
        new("compositeTeflonOil", 3, 121, PeerPoints: 4),
        new("titaniumTeflonBrass", 10, 201, PeerPoints: 3),
    ];

    /// <param name="tool">A build of twopar.</param>
    /// <param name="material">The folder with the peer's driver in baseline/, and the plates in targets/.</param>
    /// <param name="repository">The published solver, to run under Octave.</param>
    /// <param name="names">The plates; none for all.</param>
    public static void Run(string tool, string material, string repository, string[] names)
    {
        var targets = Path.Join(material, "targets");
        using var cases = JsonDocument.Parse(File.ReadAllText(Path.Join(targets, "leaky.json")));
        Console.WriteLine("| plate | points | peer | ours | ratio |\n| --- | --- | --- | --- | --- |");
        foreach (var (name, highest, points, peerPoints) in Plates.Where(plate => names is [] || names.Contains(plate.Name)))
        {
            var arguments = cases.RootElement.EnumerateArray().Select(one => one.GetProperty("args").Deserialize<string[]>()!)
                .First(list => list.Contains($"leaky/{name}.mat"));
            var ours = new Contestant(
                "twopar", tool, "sweep", Path.Join(targets, "leaky", $"{name}.mat"), "--eigenvalue", "k", "--equation",
                arguments[Array.IndexOf(arguments, "--equation") + 1], "--all", "--all-sheets", "--json",
                "--vary", $"w={2 * Math.PI * LowestMegahertz}:{2 * Math.PI * highest}:{points}").Measure(kernels: null);

            // The peer takes the same time at every frequency, so a few points give that of the whole sweep.
            var peer = new Contestant(
                "Octave", "octave", "-q", Path.Join(material, "baseline", "leaky_sweep.m"), repository, name, $"{LowestMegahertz}",
                $"{highest}", $"{peerPoints}").Measure(kernels: null).Seconds * points / peerPoints;
            Console.WriteLine(
                $"| {name} | {points} | {peer:0.0} s | {ours.Seconds:0.0} s, {ours.Megabytes:0} MB | **{ours.Seconds / peer:0.00}** |");
        }
    }

    private sealed record Plate(string Name, double HighestMegahertz, int Points, int PeerPoints);
}
