using System.Diagnostics;
using System.Text.Json;

namespace Twopar.Cli.Tests;

/// <summary>Sweeps that are killed, or shared between ranks, against an unbroken one in a single process.</summary>
public sealed class SweepProcessTests : IDisposable
{
    private const string Line = "sweep --example rotor --n 8 --near 0 --count 6 --vary speed=1:60:150 --mark re(lambda) --json";

    /// <summary>A journal of this length holds some of the sweep's points, but far from all.</summary>
    private const int SomePoints = 10_000;

    private static readonly string ToolFile = typeof(Tool).Assembly.Location;
    private static readonly Lazy<string> Unbroken = new(() => Result(Outcome.Of(Line)));

    private readonly Scratch scratch = new();

    private string Output => scratch["rotor.json"];

    private string Journal => Path.Join(Output + ".partial", "points");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_killed_sweep_resumes_to_the_result_of_an_unbroken_one()
    {
        BeginAndKill();
        File.AppendAllText(Journal, "a record that the kill has torn");
        Outcome.Of(Line, "--out", Output).Refused("Add --resume");
        Outcome.Of(Line.Replace("--n 8", "--n 12", StringComparison.Ordinal), "--out", Output, "--resume").Refused("another problem");

        var resumed = Outcome.Of(Line, "--out", Output, "--resume");
        Assert.StartsWith("twopar: Resuming after", resumed.Error, StringComparison.Ordinal);
        Assert.Equal(Unbroken.Value, Result(resumed));
        Assert.Equal(Unbroken.Value, Result(resumed with { Out = File.ReadAllText(Output) }));
        Assert.Equal([Output], Directory.GetFileSystemEntries(scratch.Folder));
    }

    [OpenMpiFact]
    public void Three_ranks_finish_a_killed_sweep_with_the_result_of_one_process()
    {
        BeginAndKill();
        string[] asRoot = Environment.IsPrivilegedProcess ? ["--allow-run-as-root"] : [];
        var onThisMachine = "--oversubscribe --host localhost:3 --mca btl self,vader --mca oob_tcp_if_include lo -n 3".Split(' ');
        var shared = Run(Start(
            OpenMpiFactAttribute.Launcher,
            [.. asRoot, .. onThisMachine, "dotnet", ToolFile, .. Line.Split(' '), "--mpi", "--out", Output, "--resume"]));
        Assert.Equal(Unbroken.Value, Result(shared));
    }

    [Fact]
    public void Without_MPI_the_flag_says_what_to_install()
    {
        var start = Start("dotnet", [ToolFile, .. Line.Split(' '), "--mpi"]);
        start.Environment[MpiLibrary.Variable] = scratch["libmpi.so"];
        Run(start).Refused("apt-get install openmpi-bin");
    }

    private static string Result(Outcome outcome)
    {
        var json = outcome.Succeeded().Json;
        Assert.NotEmpty(json.GetProperty("marks").EnumerateArray());
        return JsonSerializer.Serialize(new[] { json.GetProperty("points"), json.GetProperty("marks") });
    }

    private static ProcessStartInfo Start(string program, string[] arguments) =>
        new(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };

    private static Outcome Run(ProcessStartInfo start)
    {
        using var process = Process.Start(start)!;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        process.WaitForExit();
        return new(process.ExitCode, output.Result, error.Result);
    }

    /// <summary>The tool prints before it writes, and nobody reads that, so it cannot finish before the kill.</summary>
    private void BeginAndKill()
    {
        using var tool = Process.Start(Start("dotnet", [ToolFile, .. Line.Split(' '), "--out", Output]))!;
        while (!tool.HasExited && new FileInfo(Journal) is not { Exists: true, Length: > SomePoints })
            Thread.Sleep(1);
        tool.Kill();
        tool.WaitForExit();
        Assert.False(File.Exists(Output));
    }

    private sealed class OpenMpiFactAttribute : FactAttribute
    {
        public const string Launcher = "/usr/bin/mpirun.openmpi";

        public OpenMpiFactAttribute() => Skip = File.Exists(Launcher) ? null : "It needs Debian's openmpi-bin.";
    }
}
