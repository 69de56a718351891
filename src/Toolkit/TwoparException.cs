namespace Twopar;

/// <summary>
/// Bad input: a broken file, matrices that do not fit together, an option that a method cannot honour, or a problem past a limit.
/// The message names the cause and the fix. Not converging is no exception, but a status.
/// </summary>
public sealed class TwoparException : Exception
{
    internal TwoparException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }

    internal TwoparException(string message, Remedy remedy)
        : base(message) => Remedy = remedy;

    /// <summary>The kind of option that the message advises, so that a front end can name its own spelling of it.</summary>
    internal Remedy? Remedy { get; }
}

/// <summary>What a message advises the user to give.</summary>
internal enum Remedy
{
    /// <summary>A target for λ.</summary>
    Target,

    /// <summary>A scalar's value.</summary>
    Scalar,

    /// <summary>The request for all sheets.</summary>
    AllSheets,
}
