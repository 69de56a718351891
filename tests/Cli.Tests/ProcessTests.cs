using System.Diagnostics;

namespace Twopar.Cli.Tests;

/// <summary>What only a process of its own can show: signals, and streams that fail. The shell that sets them up is Linux's.</summary>
public sealed class ProcessTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [LinuxTheory]
    [InlineData("2>&-")]
    [InlineData("2>/dev/full")]
    public void A_message_that_cannot_be_written_leaves_the_exit_code_as_it_is(string redirection)
    {
        using var tool = Start($"solve no-such-input --all {redirection}");
        tool.WaitForExit();
        Assert.Equal(ExitCode.BadInput, tool.ExitCode);
    }

    [LinuxTheory]
    [InlineData("TERM", 143)]
    public void A_signal_during_a_write_leaves_the_old_file_and_no_draft(string signal, int expected)
    {
        scratch.With(("A1.mtx", "old"));
        using var tool = Start("example helmholtz --n 3e6 --out . 2>/dev/null");
        while (!tool.HasExited && Directory.GetFiles(scratch.Folder).Length == 1)
            Thread.Sleep(5);
        using (var kill = Process.Start("sh", ["-c", $"kill -{signal} {tool.Id}"]))
            kill.WaitForExit();

        tool.WaitForExit();
        Assert.Equal(expected, tool.ExitCode);
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.Folder))));
    }

    private Process Start(string line)
    {
        var tool = typeof(Tool).Assembly.Location;
        return Process.Start(new ProcessStartInfo("sh", ["-c", $"exec dotnet \"$0\" {line}", tool]) { WorkingDirectory = scratch.Folder })!;
    }

    private sealed class LinuxTheoryAttribute : TheoryAttribute
    {
        public LinuxTheoryAttribute() => Skip = OperatingSystem.IsLinux() ? null : "It needs Linux.";
    }
}
