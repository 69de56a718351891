namespace Twopar.Problems;

/// <summary>The order in which a query wants eigenvalues.</summary>
internal enum Ranking
{
    Distance,
    Leftmost,
    Rightmost,

    /// <summary>By modulus, in the sector Im λ &gt; |Re λ|.</summary>
    Modes,
}
