using System.Diagnostics;
using System.Text;
using System.Text.Unicode;

namespace Twopar.Benchmarks;

/// <summary>Shows that reading Matrix Market is linear in time and memory. Each file is read by a fresh process, JIT included.</summary>
internal static class ReadingBenchmark
{
    private const int EntriesInARow = 10;

    private enum Layout
    {
        /// <summary>Coordinates of a band, column by column, with 17 digits.</summary>
        Band,

        /// <summary>Coordinates in random order, with 17 digits.</summary>
        Scattered,

        /// <summary>Coordinates of a band with small integers: the most entries to the megabyte.</summary>
        Stencil,

        /// <summary>A dense array with 17 digits.</summary>
        Array,
    }

    public static void Run()
    {
        var folder = Directory.CreateTempSubdirectory("twopar-reading-");
        try
        {
            Console.WriteLine($"{"file",-14}{"entries",12}{"MB",8}{"seconds",9}{"MB/s",7}{"CPU s",8}{"peak MB",9}");
            foreach (var layout in Enum.GetValues<Layout>())
            {
                foreach (var entries in new[] { 3_000_000, 30_000_000 })
                {
                    var path = Path.Join(folder.FullName, $"{layout}.mtx".ToLowerInvariant());
                    Generate(path, layout, entries);
                    MeasureInFreshProcess(path);
                    File.Delete(path);
                }
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Reads one file, and prints a line of the table.</summary>
    public static void Measure(string path)
    {
        var (start, cpu) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);
        var matrix = MatrixSet.Read(path);
        var (seconds, cpuSeconds) = (Stopwatch.GetElapsedTime(start).TotalSeconds, (Environment.CpuUsage.TotalTime - cpu).TotalSeconds);
        var megabytes = new FileInfo(path).Length / 1e6;
        using var process = Process.GetCurrentProcess();
        Console.WriteLine($"{Path.GetFileName(path),-14}{matrix.StoredCount,12:N0}{megabytes,8:F0}{seconds,9:F2}{megabytes / seconds,7:F0}"
            + $"{cpuSeconds,8:F2}{process.PeakWorkingSet64 / 1e6,9:F0}");
    }

    private static void MeasureInFreshProcess(string path)
    {
        using var child = Process.Start("dotnet", [typeof(ReadingBenchmark).Assembly.Location, "reading", path]);
        child.WaitForExit();
        if (child.ExitCode != 0)
            throw new InvalidOperationException($"Reading {path} ended with exit code {child.ExitCode}.");
    }

    private static void Generate(string path, Layout layout, int entries)
    {
        var (random, order) = (new Random(1), entries / EntriesInARow);
        var numbers = Enumerable.Range(0, 1 << 16)
            .Select(_ => layout == Layout.Stencil ? $"{random.Next(1, 10)}\n" : $"{random.NextDouble() - 0.5:0.0000000000000000e+00}\n")
            .Select(Encoding.ASCII.GetBytes)
            .ToArray();
        using var file = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.None, 1 << 20);
        file.Write(Encoding.ASCII.GetBytes(layout == Layout.Array
            ? $"%%MatrixMarket matrix array real general\n{entries / 1000} 1000\n"
            : $"%%MatrixMarket matrix coordinate real general\n{order} {order} {entries}\n"));
        Span<byte> indices = stackalloc byte[32];
        for (var k = 0; k < entries; k++)
        {
            var (row, column) = layout == Layout.Scattered
                ? (random.Next(order), random.Next(order))
                : (((k / EntriesInARow) + (k % EntriesInARow)) % order, k / EntriesInARow);
            if (layout != Layout.Array && Utf8.TryWrite(indices, $"{row + 1} {column + 1} ", out var length))
                file.Write(indices[..length]);
            file.Write(numbers[random.Next(numbers.Length)]);
        }

        file.Flush(flushToDisk: true);
    }
}
