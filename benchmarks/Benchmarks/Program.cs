using System.Globalization;
using Twopar.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
switch (args)
{
    case ["reading"]:
        ReadingBenchmark.Run();
        return 0;
    case ["reading", var file]:
        ReadingBenchmark.Measure(file);
        return 0;
    default:
        Console.Error.WriteLine("usage: dotnet run -c Release --project benchmarks/Benchmarks -- COMMAND");
        Console.Error.WriteLine("  reading [FILE]   Matrix Market at 3 and 30 million entries, or one file of yours");
        return 2;
}
