namespace Twopar.Files;

/// <summary>Part of an HDF5 file is stored in a way that is not read. The message names the way.</summary>
internal sealed class UnreadFeatureException(string feature) : Exception(feature)
{
    /// <summary>Why a variable is skipped, which completes "it is ...".</summary>
    public string Reason => $"stored with {Message}, which is not read";
}
