using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Twopar.Cli;

/// <summary>
/// Hands a solve to the same tool compiled ahead of time, since compiling at run time takes ten times as long as a small solve.
/// That is a library and not a program, so that on a processor or a C library that it does not suit, this one can go on.
/// </summary>
internal static class Precompiled
{
    /// <summary>The exit code; null if there is no library that runs here.</summary>
    public static unsafe int? Run(string[] args)
    {
        if (args is not ["solve" or "sweep", ..] || !Avx2.IsSupported || !Fma.IsSupported || !Bmi2.IsSupported || !Lzcnt.IsSupported)
            return null;

        // A library does not know the program's name, which the help shows.
        if (Array.Exists(args, argument => argument is "--help" or "-h" or "-?"))
            return null;
        var name = Vector512.IsHardwareAccelerated ? "libtwopar-x86-64-v4.so" : "libtwopar-x86-64-v3.so";
        if (!NativeLibrary.TryLoad(AppContext.BaseDirectory + name, out var library))
            return null;
        var joined = string.Join('\0', args);
        fixed (char* text = joined)
            return ((delegate* unmanaged<char*, int, int>)NativeLibrary.GetExport(library, Entry.Export))(text, joined.Length);
    }
}
