namespace Twopar.Counting;

/// <summary>What came of asking for an independent count.</summary>
internal abstract record Count
{
    /// <summary>Whether a count was taken, and found nothing amiss.</summary>
    public bool Agrees => this is Confirmed or Taken { Missing: 0 };

    /// <summary>None was taken, and none is needed if the search ran to its end.</summary>
    public sealed record Waived : Count;

    /// <summary>The inertia shows just the eigenvalues that are known.</summary>
    public sealed record Confirmed : Count;

    /// <summary>One is needed, and could not be had.</summary>
    public sealed record Unavailable(string Cause) : Count;

    /// <summary>The winding of the deflated determinant along a contour round the wanted eigenvalues.</summary>
    /// <param name="Deflated">The deflated determinant.</param>
    /// <param name="Contour">The contour.</param>
    /// <param name="Winding">The winding.</param>
    /// <param name="IsEverything">Whether the contour takes in all eigenvalues, as far out as the determinant has correct digits.</param>
    public sealed record Taken(DeflatedDeterminant Deflated, Contour Contour, Winding Winding, bool IsEverything) : Count
    {
        /// <summary>How many more eigenvalues the contour holds than are known. It is negative if some of those are false.</summary>
        public int Missing => Winding.Number;
    }
}
