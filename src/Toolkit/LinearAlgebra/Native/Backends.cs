namespace Twopar.LinearAlgebra;

/// <summary>What a requested <see cref="Backend"/> comes to on this machine.</summary>
internal static class Backends
{
    /// <summary>The environment variable that says what <see cref="Backend.Auto"/> means.</summary>
    public const string Variable = "TWOPAR_BACKEND";

    /// <summary>
    /// The back end after the environment has had its say, and the OpenBLAS that does the dense work, if our kernels do not.
    /// OpenBLAS beats them in no benchmark, so only a request for the native back end gets it.
    /// </summary>
    public static (Backend Backend, OpenBlas? Blas) Resolve(Backend backend)
    {
        if (backend == Backend.Auto)
            backend = Parse(Environment.GetEnvironmentVariable(Variable));
        return backend switch
        {
            Backend.Auto or Backend.Managed => (backend, null),
            Backend.Native => (backend, Demand()),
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

    private static OpenBlas? Demand()
    {
        Require(OpenBlas.Instance is not null, Umfpack.IsAvailable);
        return OpenBlas.Instance;
    }
}
