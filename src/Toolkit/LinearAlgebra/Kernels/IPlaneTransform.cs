namespace Twopar.LinearAlgebra;

/// <summary>A unitary matrix U that differs from the identity in two or three adjacent rows and columns.</summary>
internal interface IPlaneTransform<TSelf, T>
    where TSelf : unmanaged, IPlaneTransform<TSelf, T>
    where T : unmanaged, INumberBase<T>
{
    /// <summary>The first of these rows.</summary>
    int Index { get; }

    /// <summary>Their number.</summary>
    int Size { get; }

    /// <summary>a ← a · U₀ · U₁ ⋯. The first column of a has the index <paramref name="first"/>.</summary>
    static abstract void Right(ReadOnlySpan<TSelf> steps, int first, Panel<T> a);

    /// <summary>a ← Uᴴa.</summary>
    void Left(Panel<T> a);
}
