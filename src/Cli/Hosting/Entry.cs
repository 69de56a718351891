using System.Runtime.InteropServices;
using System.Text;

namespace Twopar.Cli;

/// <summary>Runs the tool on the process's own streams and signals.</summary>
internal static class Entry
{
    /// <summary>The name under which the native library exports the tool.</summary>
    public const string Export = "twopar_main";

    public static int Run(string[] args)
    {
        // Open MPI gives each rank a pseudo-terminal, wherever the output really goes. The runtime would write its codes to that.
        if (MpiLibrary.Launched is not null)
            Environment.SetEnvironmentVariable("TERM", "dumb");

        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (OperatingSystem.IsWindows())
            Console.OutputEncoding = utf8;

        // Tool.Run flushes the output, where a full disk can still be reported.
        var output = new StreamWriter(Console.OpenStandardOutput(), utf8, bufferSize: 1 << 14);
        var error = new ForgivingWriter(new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true });
        using var interruption = new Interruption(error);
        var code = Tool.Run(args, new Terminal(output, error)
        {
            ShowsProgress = Screen.ShowsProgress,
            ShowsStyles = Screen.ShowsStyles,
            Cancellation = interruption.Token,
        });
        Screen.RestoreKeypad();
        return code == ExitCode.Interrupted ? interruption.Code : code;
    }

    /// <summary>The same for arguments that are joined by NUL, which none of them can hold.</summary>
    [UnmanagedCallersOnly(EntryPoint = Export)]
    public static unsafe int RunJoined(char* args, int length) => Run(new string(args, 0, length).Split('\0'));
}
