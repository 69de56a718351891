namespace Twopar.Cli;

/// <summary>What the tool tells the shell.</summary>
internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>Not converged, or refuted.</summary>
    public const int Failed = 1;

    public const int BadInput = 2;

    public const int Interrupted = 130;
}
