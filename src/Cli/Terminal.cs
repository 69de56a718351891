using System.Text;
using System.Text.Json;
using Twopar.Files;

namespace Twopar.Cli;

/// <summary>
/// Where a command writes, and what stops it. Commands never touch <see cref="Console"/>, so tests run them in process.
/// Spectre.Console, which is slow to start, is loaded only when a progress bar shows.
/// </summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error)
{
    /// <summary>Whether standard error is a terminal that can redraw a line.</summary>
    public bool ShowsProgress { get; init; }

    /// <summary>Whether standard output is a terminal that takes bold and colour.</summary>
    public bool ShowsStyles { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Writes a line to standard output. It may quote a user's file, so its control characters are disarmed.</summary>
    public void Print(string line = "") => Out.WriteLine(Wording.Printable(line));

    /// <summary>Writes a message to standard error, disarmed likewise.</summary>
    public void Tell(string message)
    {
        var lines = message.Split('\n').Select(line => Wording.Printable(line.TrimEnd('\r')));
        Error.WriteLine("twopar: " + string.Join(Error.NewLine, lines));
    }

    /// <summary>Prints the JSON value that <paramref name="write"/> writes.</summary>
    public void WriteJson(Action<Utf8JsonWriter> write)
    {
        using var buffer = new MemoryStream();
        using (var json = new Utf8JsonWriter(buffer, JsonOutput.Options))
            write(json);
        Out.WriteLine(Encoding.UTF8.GetString(buffer.GetBuffer(), 0, (int)buffer.Length));
    }

    /// <summary>Prints the UTF-8 that <paramref name="write"/> writes, piece by piece, for a text that is too long to hold.</summary>
    public void WriteStream(Action<Stream> write)
    {
        using var stream = new TextStream(Out);
        write(stream);
    }

    /// <summary>Runs long work, under a progress bar if there is a terminal to show it on.</summary>
    public T WithProgress<T>(string stage, Func<IProgress<SolveProgress>?, T> work) =>
        ShowsProgress ? ProgressBar.Show(Error, stage, work) : work(null);

    /// <summary>The same for work that has no result, and does not report how far it is.</summary>
    public void WithProgress(string stage, Action work) => WithProgress(stage, _ =>
    {
        work();
        return true;
    });
}
