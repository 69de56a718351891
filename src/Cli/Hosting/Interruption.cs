using System.Runtime.InteropServices;

namespace Twopar.Cli;

/// <summary>
/// Turns Ctrl-C, a kill and a hang-up into cancellation, so that drafts of files are removed and the terminal is restored.
/// A native factorization cannot be cancelled, so the process also ends by itself after a short grace.
/// </summary>
internal sealed class Interruption : IDisposable
{
    private const string ClearLineAndShowCursor = "\r\e[2K\e[?25h";

    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1.5);

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private readonly TextWriter error;

    public Interruption(TextWriter error)
    {
        this.error = error;
        registrations =
        [
            On(PosixSignal.SIGINT, ExitCode.Interrupted),
            On(PosixSignal.SIGTERM, ExitCode.Terminated),
            On(PosixSignal.SIGHUP, ExitCode.HungUp),
        ];
    }

    public CancellationToken Token => source.Token;

    /// <summary>The exit code for the signal that came.</summary>
    public int Code { get; private set; } = ExitCode.Interrupted;

    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());

    private PosixSignalRegistration On(PosixSignal signal, int code) => PosixSignalRegistration.Create(signal, context =>
    {
        context.Cancel = true;
        Code = code;
        source.Cancel();
        new Thread(EndAfterGrace) { IsBackground = true }.Start();
    });

    private void EndAfterGrace()
    {
        Thread.Sleep(Grace);
        if (Screen.ShowsProgress)
            error.Write(ClearLineAndShowCursor);
        error.WriteLine(Tool.Interrupted);
        Screen.RestoreKeypad();
        Environment.Exit(Code);
    }
}
