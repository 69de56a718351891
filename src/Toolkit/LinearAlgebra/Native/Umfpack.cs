namespace Twopar.LinearAlgebra;

/// <summary>The system's UMFPACK.</summary>
internal static class Umfpack
{
    private static readonly nint Library = NativeLibraries.TryLoad(
        OperatingSystem.IsWindows() ? ["umfpack.dll", "libumfpack.dll"]
        : OperatingSystem.IsMacOS() ? ["libumfpack.dylib", "/opt/homebrew/lib/libumfpack.dylib", "/usr/local/lib/libumfpack.dylib", "/opt/local/lib/libumfpack.dylib"]
        : ["libumfpack.so.6", "libumfpack.so.5", "libumfpack.so"]);

    public static bool IsAvailable => Library != 0;
}
