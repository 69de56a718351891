using System.Text.Json;

namespace Twopar.Benchmarks;

/// <summary>The four published dispersion diagrams of leaky plates, beside the solver that was published with them.</summary>
internal static class SweepComparison
{
    private const double FirstMegahertz = 0.01;

    /// <summary>The peer's time hardly varies from point to point, so it runs so few, and its time is scaled.</summary>
    private const int PeerPoints = 5;

    private static readonly Plate[] Plates =
    [
        new("brassWater", LastMegahertz: 4, Points: 300, Solids: 0),
        new("brassTeflon", LastMegahertz: 7, Points: 281, Solids: 2),
        new("compositeTeflonOil", LastMegahertz: 3, Points: 121, Solids: 2),
        new("titaniumTeflonBrass", LastMegahertz: 10, Points: 201, Solids: 4),
    ];

    public static string[] Names { get; } = Array.ConvertAll(Plates, plate => plate.Name);

    /// <param name="tool">The twopar executable.</param>
    /// <param name="material">The folder with the peer's driver in baseline/ and the plates in targets/leaky/.</param>
    /// <param name="peer">The published solver's repository, if there is one.</param>
    /// <param name="names">The plates to run; all if there is none.</param>
    public static void Run(string tool, string material, string? peer, string[] names)
    {
        Console.WriteLine($"{Environment.ProcessorCount} cores.\n");
        Console.WriteLine("| plate | MHz | points | counted | peer, a point | ours, a point | ratio | memory |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- | --- | --- |");
        foreach (var plate in Plates.Where(plate => names.Length == 0 || names.Contains(plate.Name)))
        {
            var file = Path.Join(material, "targets", "leaky", plate.Name + ".mat");
            var cells = File.Exists(file) ? Compare(plate, tool, file, PeerSeconds(plate, material, peer)) : $"{file} is absent | | | |";
            Console.WriteLine($"| {plate.Name} | {FirstMegahertz} to {plate.LastMegahertz} | {plate.Points} | {cells} |");
        }
    }

    private static string Compare(Plate plate, string tool, string file, double? peer)
    {
        var range = $"w={Math.Tau * FirstMegahertz}:{Math.Tau * plate.LastMegahertz}:{plate.Points}";
        var (output, megabytes) = new Contestant(
            "twopar", tool, "sweep", file, "--eigenvalue", "k", "--equation", Equation(plate, file), "--all", "--all-sheets",
            "--vary", range, "--json").Run();
        using var json = JsonDocument.Parse(output);
        var ours = json.RootElement.GetProperty("seconds").GetProperty("solve").GetDouble() / plate.Points;
        var counted = json.RootElement.GetProperty("points").EnumerateArray()
            .Count(point => point.GetProperty("countChecked").GetBoolean());
        var (theirs, ratio) = peer is { } seconds ? ($"{seconds:G3} s", $"**{ours / seconds:0.00}**") : ("none present", "");
        return $"{counted} | {theirs} | {ours:G3} s | {ratio} | {megabytes:0} MB";
    }

    private static double? PeerSeconds(Plate plate, string material, string? peer)
    {
        string[] arguments =
        [
            "-q", Path.Join(material, "baseline", "leaky_sweep.m"), peer ?? "", plate.Name, $"{FirstMegahertz}", $"{plate.LastMegahertz}",
            $"{PeerPoints}",
        ];
        return peer is null ? null : new Contestant("the peer", "octave", arguments).Measure(kernels: null).Seconds / PeerPoints;
    }

    /// <summary>Each wave speed in the file's c has a root, whose factor is −k in a solid and i in a fluid.</summary>
    private static string Equation(Plate plate, string file)
    {
        double[] speeds = [.. MatrixSet.Load(file)["c"].ToRealMatrix().Enumerate()];
        var couplings = speeds.Select((speed, t) =>
            $"{(t < plate.Solids ? "- k" : "+ i")}*sqrt((w/{speed})^2 - k^2)*{(speeds.Length == 1 ? "R" : $"R_{t + 1}")}");
        return "-k^2*E0 + i*k*E1 - E2 + w^2*M " + string.Join(' ', couplings);
    }

    private sealed record Plate(string Name, double LastMegahertz, int Points, int Solids);
}
