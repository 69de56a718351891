namespace Twopar;

/// <summary>Whose kernels do the linear algebra.</summary>
public enum Backend
{
    /// <summary>Twopar's own kernels, and UMFPACK for very unsymmetric sparse matrices if it is installed.</summary>
    Auto,

    /// <summary>Twopar's own kernels, which need nothing but .NET.</summary>
    Managed,

    /// <summary>The system's OpenBLAS and UMFPACK. It is an error if they are missing.</summary>
    Native,
}
