namespace Twopar.Sweeps;

/// <summary>A coordinate of a mode over a step, or the difference of two: its values at both ends, and its slopes times the step.</summary>
internal readonly record struct Arc(Complex Start, Complex End, Complex StartRise, Complex EndRise)
{
    /// <summary>The most that it moves by any of its three estimates.</summary>
    public double Motion => Math.Max((End - Start).Magnitude, Math.Max(StartRise.Magnitude, EndRise.Magnitude));

    /// <summary>By how much the tangent at either end misses the other end.</summary>
    public double Miss => Math.Max((End - Start - StartRise).Magnitude, (End - Start - EndRise).Magnitude);

    /// <summary>By how much the mean of the slopes misses the chord. On a smooth curve it falls with the cube of the step.</summary>
    public double Defect => (End - Start - ((StartRise + EndRise) / 2)).Magnitude;

    public double Farthest => Math.Max(Start.Magnitude, End.Magnitude);

    /// <summary>The distance of the chord from zero.</summary>
    public double Nearest => End - Start is var chord && chord != 0
        ? (Start + (Math.Clamp(-(Start / chord).Real, 0, 1) * chord)).Magnitude
        : Start.Magnitude;

    public static Arc operator -(Arc a, Arc b) => new(a.Start - b.Start, a.End - b.End, a.StartRise - b.StartRise, a.EndRise - b.EndRise);

    /// <summary>The arc between two nodes. An end without a slope takes that of the other.</summary>
    public static Arc Of(Node from, Node to, int coordinate)
    {
        var step = to.Value - from.Value;
        var (start, end) = (from.HasSlope ? from : to, to.HasSlope ? to : from);
        return new(from[coordinate], to[coordinate], step * start.Slopes[coordinate], step * end.Slopes[coordinate]);
    }

    /// <summary>Hermite's cubic at a share of the step.</summary>
    public Complex At(double t) =>
        Start + (t * (End - Start)) + (t * (1 - t) * (((1 - t) * (StartRise - End + Start)) - (t * (EndRise - End + Start))));
}
