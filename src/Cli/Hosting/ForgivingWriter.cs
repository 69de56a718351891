using System.Text;

namespace Twopar.Cli;

/// <summary>Standard error. If it is closed or full, there is nowhere left to say so, and the work and its exit code must stand.</summary>
internal sealed class ForgivingWriter(TextWriter inner) : TextWriter
{
    public override Encoding Encoding => inner.Encoding;

    public override void Write(char value) => Write(value.ToString());

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        try
        {
            inner.Write(value);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // The text is lost.
        }
    }
}
