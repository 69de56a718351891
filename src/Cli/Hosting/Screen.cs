using Microsoft.Win32.SafeHandles;

namespace Twopar.Cli;

/// <summary>The terminal that the process is attached to, if there is one.</summary>
internal static class Screen
{
    private const int StandardInput = 0, StandardOutput = 1;

    public static bool ShowsProgress => IsCapable && !Console.IsErrorRedirected;

    public static bool ShowsStyles =>
        IsCapable && !Console.IsOutputRedirected && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));

    private static bool IsCapable => Environment.GetEnvironmentVariable("TERM") != "dumb";

    /// <summary>
    /// On Unix the runtime switches the keypad to application mode, and never back. It reaches the terminal through standard output,
    /// or else through standard input, and so does this.
    /// </summary>
    public static void RestoreKeypad()
    {
        if (OperatingSystem.IsWindows() || !IsCapable || (Console.IsOutputRedirected && Console.IsInputRedirected))
            return;
        try
        {
            using var handle = new SafeFileHandle(Console.IsOutputRedirected ? StandardInput : StandardOutput, ownsHandle: false);
            using var terminal = new FileStream(handle, FileAccess.Write, bufferSize: 0);
            terminal.Write("\e[?1l\e>"u8);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // The terminal has gone, or was opened for reading only.
        }
    }
}
