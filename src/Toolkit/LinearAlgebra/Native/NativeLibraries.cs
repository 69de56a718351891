using System.Runtime.InteropServices;

namespace Twopar.LinearAlgebra;

/// <summary>Finds the system's shared libraries at run time.</summary>
internal static class NativeLibraries
{
    /// <summary>The handle of the first library that loads, by file name or full path, or zero. It stays loaded.</summary>
    public static nint TryLoad(params string[] names)
    {
        foreach (var name in names)
        {
            if (NativeLibrary.TryLoad(name, out var handle))
                return handle;
        }

        return 0;
    }
}
