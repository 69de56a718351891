using Twopar.Problems;

namespace Twopar.Sweeps;

/// <summary>An eigenpair on a mode's curve. Its coordinates are λ and then each μ_t.</summary>
/// <param name="Point">What a user sees of it.</param>
/// <param name="Estimate">Its vectors.</param>
/// <param name="Slopes">The derivative of each coordinate by the parameter; zeros if it has none.</param>
/// <param name="Resolutions">For each coordinate, the distance within which another node may have the same value.</param>
/// <param name="Noise">How far rounding moves λ.</param>
/// <param name="SlopeNoise">How far it moves the slope.</param>
internal sealed record Node(ModePoint Point, Estimate Estimate, Complex[] Slopes, double[] Resolutions, double Noise, double SlopeNoise)
{
    /// <summary>The relative distance past which two values of μ differ, whatever their bounds.</summary>
    public const double Apart = 1e-3;

    public double Value => Point.Value;

    public Complex Lambda => Estimate.Lambda;

    public bool HasSlope => Complex.IsFinite(Point.Slope);

    public Complex this[int coordinate] => coordinate == 0 ? Estimate.Lambda : Estimate.Mu[coordinate - 1];

    /// <summary>Its vectors at other coordinates.</summary>
    public Estimate MovedTo(Func<int, Complex> coordinate) =>
        Estimate with { Lambda = coordinate(0), Mu = [.. Estimate.Mu.Select((_, t) => coordinate(1 + t))] };

    /// <summary>Its vectors where its tangent leads.</summary>
    public Estimate Predicted(double value) => MovedTo(c => this[c] + ((value - Value) * Slopes[c]));

    /// <summary>Whether another node has the same coordinates, as far as can be told.</summary>
    public bool Coincides(Node other)
    {
        for (var c = 0; c < Slopes.Length; c++)
        {
            var reach = Resolutions[c] + other.Resolutions[c] + (c == 0 ? 0 : Apart * this[c].Magnitude);
            if (Math.Abs(this[c].Real - other[c].Real) > reach || (this[c] - other[c]).Magnitude > reach)
                return false;
        }

        return true;
    }

    /// <summary>The cosine of the angle between the eigenvectors of two nodes; 1 if their sizes differ, so that it says nothing.</summary>
    public double Overlap(Node other)
    {
        var product = 1.0;
        for (var i = 0; Estimate.Right(i) is { } own && other.Estimate.Right(i) is { } theirs; i++)
            product *= own.Length == theirs.Length ? own.Dot(theirs).Magnitude : 1;
        return product;
    }
}
