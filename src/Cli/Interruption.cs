using System.Runtime.InteropServices;

namespace Twopar.Cli;

/// <summary>
/// Turns Ctrl-C into cancellation, so that drafts of files are removed and the terminal is restored. A native factorization
/// cannot be cancelled, so the process also ends by itself after a short grace.
/// </summary>
internal sealed class Interruption : IDisposable
{
    private const string ClearLineAndShowCursor = "\r\e[2K\e[?25h";

    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1.5);

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration registration;

    /// <param name="screen">The terminal on which a progress bar may be showing, if there is one.</param>
    public Interruption(TextWriter? screen) => registration = PosixSignalRegistration.Create(PosixSignal.SIGINT, context =>
    {
        context.Cancel = true;
        source.Cancel();
        new Thread(() => EndAfterGrace(screen)) { IsBackground = true }.Start();
    });

    public CancellationToken Token => source.Token;

    public void Dispose() => registration.Dispose();

    private static void EndAfterGrace(TextWriter? screen)
    {
        Thread.Sleep(Grace);
        screen?.WriteLine(ClearLineAndShowCursor + Tool.Interrupted);
        Environment.Exit(ExitCode.Interrupted);
    }
}
