namespace Twopar.LinearAlgebra;

/// <summary>What a requested <see cref="Backend"/> comes to on this machine.</summary>
internal static class Backends
{
    /// <summary>The environment variable that says what <see cref="Backend.Auto"/> means.</summary>
    public const string Variable = "TWOPAR_BACKEND";

    /// <summary>Whether native libraries are in use, and the OpenBLAS that does the large products, if ours do not.</summary>
    public static (bool IsNative, OpenBlas? Products) Resolve(Backend backend)
    {
        if (backend == Backend.Auto)
            backend = Parse(Environment.GetEnvironmentVariable(Variable));
        return backend switch
        {
            Backend.Managed => (false, null),
            Backend.Native => Demand(),
            Backend.Auto => Offer(),
            _ => throw new TwoparException("The back end must be Auto, Managed or Native."),
        };
    }

    public static Backend Parse(string? setting) => setting?.Trim().ToUpperInvariant() switch
    {
        null or "" or "AUTO" => Backend.Auto,
        "MANAGED" => Backend.Managed,
        "NATIVE" => Backend.Native,
        _ => throw new TwoparException($"The environment variable {Variable} names no back end. Set it to auto, managed or native."),
    };

    /// <exception cref="TwoparException">A library is missing. The message says how to install it.</exception>
    public static void Require(bool hasOpenBlas, bool hasUmfpack)
    {
        if (hasOpenBlas && hasUmfpack)
            return;
        var missing = hasUmfpack ? "OpenBLAS was" : hasOpenBlas ? "UMFPACK was" : "OpenBLAS and UMFPACK were";
        var mend = OperatingSystem.IsWindows() ? "`conda install -c conda-forge openblas suitesparse`, and put their DLLs on the PATH"
            : OperatingSystem.IsMacOS() ? "`brew install openblas suite-sparse`"
            : "`apt-get install libopenblas0-pthread libumfpack5` (libumfpack6 on newer releases)";
        throw new TwoparException($"{missing} not found for the native back end. Run {mend}, or choose the managed back end.");
    }

    private static (bool, OpenBlas?) Demand()
    {
        Require(OpenBlas.Instance is not null, Umfpack.IsAvailable);
        return (true, OpenBlas.Instance);
    }

    private static (bool, OpenBlas?) Offer() =>
        OpenBlas.Instance is { } library ? (true, OpenBlas.IsWorthCalling(library.Core, Simd.Path) ? library : null) : (false, null);
}
