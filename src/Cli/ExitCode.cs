namespace Twopar.Cli;

/// <summary>What the tool tells the shell.</summary>
internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>Not converged, or refuted.</summary>
    public const int Failed = 1;

    public const int BadInput = 2;

    /// <summary>Ctrl-C. As in a shell, the code for a signal is 128 plus its number.</summary>
    public const int Interrupted = 130;

    public const int Terminated = 143;

    public const int HungUp = 129;
}
