namespace Twopar.Counting;

/// <summary>A closed curve round the eigenvalues that are counted, run through anticlockwise.</summary>
internal abstract record Contour
{
    /// <summary>The center of a disc that holds the curve.</summary>
    public abstract Complex Center { get; }

    /// <summary>The radius of that disc.</summary>
    public abstract double Radius { get; }

    /// <summary>
    /// The point at a parameter from −½ to ½. Opposite parameters give mirror images if the curve is symmetric about the real axis.
    /// </summary>
    public abstract Complex At(double t);

    public abstract bool Encloses(Complex lambda);
}
