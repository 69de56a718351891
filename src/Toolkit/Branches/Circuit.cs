namespace Twopar.Branches;

/// <summary>Some branches, followed once round a point. That shows which of them are singular inside.</summary>
internal sealed class Circuit
{
    private const int Stops = 16;

    /// <summary>The highest order of a pole that Cauchy's integrals look for.</summary>
    private const int HighestOrder = 4;

    /// <summary>The noise in a value, relative to the branch itself and to the largest one.</summary>
    private const double OwnNoise = 1e-8, SharedNoise = 1e-13;

    private readonly FollowedBranches[] stops = new FollowedBranches[Stops + 1];
    private readonly Complex spoke;

    /// <summary>Follows the branches along the circle on which they start.</summary>
    public Circuit(Curve curve, FollowedBranches start, Complex center)
    {
        (stops[0], spoke) = (start, start.Lambda - center);
        for (var k = 1; k <= Stops; k++)
            stops[k] = Continuation.Follow(curve, stops[k - 1], k < Stops ? center + (spoke * Turn(k)) : start.Lambda);
    }

    private FollowedBranches Start => stops[0];

    /// <summary>Whether a strand has come back as another branch.</summary>
    public bool Exchanges(int strand) => Start.All.Differ(Start.Places[strand], stops[^1].Places[strand]);

    /// <summary>Cauchy's integrals for the first negative powers vanish unless there is a pole; a higher order shows in g′/g.</summary>
    public bool HasPole(int strand)
    {
        var values = Array.ConvertAll(stops[..^1], at => at.All.Values[at.Places[strand]]);
        var noise = (OwnNoise * values.Max(Complex.Abs)) + (SharedNoise * Start.All.Values[^1].Magnitude);
        var order = -(spoke * Start.All.Slopes[Start.Places[strand]] / values[0]).Real;
        return Enumerable.Range(1, HighestOrder).Any(power => Integral(power).Magnitude > noise)
            || (values[0].Magnitude > noise && order > HighestOrder);

        Complex Integral(int power) => values.Select((g, k) => g * Turn(k * power)).Aggregate(Complex.Add) / Stops;
    }

    private static Complex Turn(int k) => Complex.FromPolarCoordinates(1, 2 * Math.PI * k / Stops);
}
