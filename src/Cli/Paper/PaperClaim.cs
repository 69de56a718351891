namespace Twopar.Cli;

/// <summary>A statement of the paper beside what was measured.</summary>
internal sealed record PaperClaim(string Example, string Statement, Ruling Ruling, string Measured);

/// <summary>What a measurement says of a claim.</summary>
internal enum Ruling
{
    Held,
    Failed,

    /// <summary>The two sides are closer than the measurement can tell apart, or the run gave too little to measure.</summary>
    Undecided,
}

/// <summary>How measurements become rulings. A measurement that could not be taken is NaN, and decides nothing.</summary>
internal static class Rulings
{
    private const double Margin = 1.1;

    public static Ruling Of(bool held) => held ? Ruling.Held : Ruling.Failed;

    public static Ruling IsBetween(double value, double least, double most) =>
        double.IsNaN(value) ? Ruling.Undecided : Of(least < value && value < most);

    /// <summary>Held for an order of convergence above 1.5, and failed for one that is not above 1 by a tenth.</summary>
    public static Ruling IsSuperlinear(double order) => order is > 1.5 or < Margin ? Of(order > 1.5) : Ruling.Undecided;

    /// <summary>Held if ours is smaller by a tenth, and failed if theirs is.</summary>
    public static Ruling IsSmaller(double ours, double theirs) =>
        Margin * ours < theirs || Margin * theirs < ours ? Of(ours < theirs) : Ruling.Undecided;
}
