using System.Diagnostics;
using System.Text.Json;

namespace Twopar.Benchmarks;

/// <summary>What one run of a program reported, and the most memory that it held.</summary>
/// <param name="Seconds">Its own time for the solve.</param>
/// <param name="Megabytes">Its peak resident memory.</param>
/// <param name="Count">How many eigenvalues it found.</param>
/// <param name="Eigenvalues">Those that it listed.</param>
internal sealed record Measurement(double Seconds, double Megabytes, int Count, Eigenvalue[] Eigenvalues)
{
    public bool IsCounted { get; init; }
}

/// <summary>An eigenvalue as a program reported it. A figure that it did not give is zero.</summary>
internal sealed record Eigenvalue(Complex Lambda, double BackwardError, double Condition, double Bound)
{
    public static Eigenvalue Read(JsonElement pair)
    {
        var lambda = pair.GetProperty("lambda");
        return new(new(lambda[0].GetDouble(), lambda[1].GetDouble()), Figure("backwardError"), Figure("condition"), Figure("errorBound"));

        double Figure(string name) => pair.TryGetProperty(name, out var x) && x.ValueKind == JsonValueKind.Number ? x.GetDouble() : 0;
    }
}

/// <summary>A program that solves one problem in a fresh process, and prints the JSON of <c>twopar solve</c> or a part of it.</summary>
internal sealed record Contestant(string Name, string Program, params string[] Arguments)
{
    /// <summary>This benchmark program itself, with other arguments.</summary>
    public static Contestant Self(string name, params string[] arguments) =>
        new(name, "dotnet", [typeof(Contestant).Assembly.Location, .. arguments]);

    /// <summary>Runs the program, with OpenBLAS held to some kernels if they are named.</summary>
    /// <exception cref="InvalidOperationException">It failed.</exception>
    public Measurement Measure(string? kernels)
    {
        var (output, megabytes) = Run(kernels);
        using var json = JsonDocument.Parse(output[output.IndexOf('{', StringComparison.Ordinal)..]);
        var root = json.RootElement;
        var eigenvalues = root.TryGetProperty("eigenvalues", out var list) ? list.EnumerateArray().Select(Eigenvalue.Read).ToArray()
            : root.TryGetProperty("lambda", out list)
                ? [.. list.EnumerateArray().Select(z => new Eigenvalue(new(z[0].GetDouble(), z[1].GetDouble()), 0, 0, 0))]
                : [];
        var count = root.TryGetProperty("count", out var stated) ? stated.GetInt32() : eigenvalues.Length;
        return new(root.GetProperty("seconds").GetProperty("solve").GetDouble(), megabytes, count, eigenvalues)
        {
            IsCounted = root.TryGetProperty("countChecked", out var isCounted) && isCounted.ValueKind == JsonValueKind.True,
        };
    }

    public (string Output, double Megabytes) Run(string? kernels = null)
    {
        var start = new ProcessStartInfo(Program, Arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment.Remove("OPENBLAS_L2_SIZE");
        start.Environment.Remove("OPENBLAS_CORETYPE");
        if (kernels is not null)
            start.Environment["OPENBLAS_CORETYPE"] = kernels;

        using var process = Process.Start(start)!;
        var (output, errors, peak) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync(), 0L);
        while (!process.WaitForExit(25))
            peak = Math.Max(peak, PeakBytes(process));
        return process.ExitCode == 0
            ? (output.Result, peak / 1e6)
            : throw new InvalidOperationException($"{Name} ended with exit code {process.ExitCode}: {errors.Result.Trim()}");
    }

    /// <summary>Whether the program is there and ends well.</summary>
    public bool Works()
    {
        try
        {
            Run();
            return true;
        }
        catch (Exception failure) when (failure is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            return false;
        }
    }

    private static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0; // It has just ended.
        }
    }
}
