namespace Twopar;

/// <summary>
/// Bad input: a broken file, matrices that do not fit together, an option that a method cannot honour, or a problem past a limit.
/// The message names the cause and the mend. Not converging is no exception, but a status.
/// </summary>
public sealed class TwoparException : Exception
{
    internal TwoparException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
