using System.Globalization;
using System.Reflection;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Twopar.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
switch (args)
{
    case ["compare", .. var rest]:
        return Compare([.. rest]);
    case ["sweeps", .. var rest]:
        return Sweeps([.. rest]);
    case ["kernels"]:
        var job = Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance);
        BenchmarkRunner.Run([typeof(KernelBenchmarks<double>), typeof(KernelBenchmarks<Complex>)], DefaultConfig.Instance.AddJob(job));
        return 0;
    case ["precise"]:
        PreciseBenchmark.Run();
        return 0;
    case ["reading"]:
        ReadingBenchmark.Run();
        return 0;
    case ["reading", var file]:
        ReadingBenchmark.Measure(file);
        return 0;
    case ["lu", var whose]:
        InProcess.Lu(openBlas: whose == "openblas");
        return 0;
    default:
        return Usage();
}

static int Compare(List<string> arguments)
{
    var (tool, peers, toolbox) = (Tool(arguments), Peers(arguments), Take(arguments, "--multipareig"));
    return int.TryParse(Take(arguments, "--rounds") ?? "5", out var rounds) && rounds > 0 && arguments.TrueForAll(Workloads.Names.Contains)
        ? Comparison.Run(tool, peers, toolbox, rounds, [.. arguments])
        : Usage();
}

static int Sweeps(List<string> arguments)
{
    var (tool, peers, solver) = (Tool(arguments), Peers(arguments), Take(arguments, "--leaky"));
    if (!arguments.TrueForAll(SweepComparison.Names.Contains))
        return Usage();
    SweepComparison.Run(tool, peers, solver, [.. arguments]);
    return 0;
}

static string Tool(List<string> arguments) => Take(arguments, "--tool")
    ?? Assembly.GetExecutingAssembly().GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "Tool").Value!;

static string Peers(List<string> arguments) => Take(arguments, "--peers") ?? Path.Join("..", "shared");

// Removes an option from the arguments, and gives its value.
static string? Take(List<string> arguments, string name)
{
    var at = arguments.IndexOf(name);
    if (at < 0 || at == arguments.Count - 1)
        return null;
    var value = arguments[at + 1];
    arguments.RemoveRange(at, 2);
    return value;
}

static int Usage()
{
    Console.Error.WriteLine($"""
        usage: dotnet run -c Release --project benchmarks/Benchmarks -- COMMAND
          compare [WORK...]     us beside each peer that is present; WORK is {string.Join(", ", Workloads.Names)}
            --peers FOLDER        has the peers' drivers in baseline/, and cases/nlevp/ (../shared)
            --multipareig FOLDER  MultiParEig, to run under Octave
            --rounds N            how often each runs (5)
            --tool FILE           another build of twopar
          sweeps [PLATE...]     dispersion diagrams; PLATE is {string.Join(", ", SweepComparison.Names)}
            --leaky FOLDER        haukegravenkamp/Leaky-Guided-Waves-Examples, to run under Octave; also --peers and --tool
          kernels               the product and the LU beside OpenBLAS, by BenchmarkDotNet
          precise               27 digits beside the plain solve, and a certificate beside a complex LU
          reading [FILE]        Matrix Market at 3 and 30 million entries, or one file of yours
        """);
    return 2;
}
