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
    var metadata = Assembly.GetExecutingAssembly().GetCustomAttributes<AssemblyMetadataAttribute>();
    var tool = Option("--tool") ?? metadata.Single(attribute => attribute.Key == "Tool").Value!;
    var (peers, toolbox) = (Option("--peers") ?? Path.Join("..", "shared"), Option("--multipareig"));
    return int.TryParse(Option("--rounds") ?? "5", out var rounds) && rounds > 0 && arguments.TrueForAll(Workloads.Names.Contains)
        ? Comparison.Run(tool, peers, toolbox, rounds, [.. arguments])
        : Usage();

    string? Option(string name)
    {
        var at = arguments.IndexOf(name);
        if (at < 0 || at == arguments.Count - 1)
            return null;
        var value = arguments[at + 1];
        arguments.RemoveRange(at, 2);
        return value;
    }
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
          kernels               the product and the LU beside OpenBLAS, by BenchmarkDotNet
          precise               27 digits beside the plain solve, and a certificate beside a complex LU
          reading [FILE]        Matrix Market at 3 and 30 million entries, or one file of yours
        """);
    return 2;
}
