using Twopar.LinearAlgebra;
using Twopar.Symbolic;

namespace Twopar.Problems;

/// <summary>A part of an expression: a ball, and whether it is a constant that is known to be real, and so may lie on a cut.</summary>
internal readonly record struct BallValue(Ball Ball, bool IsRealConstant);

/// <summary>
/// Encloses an expression's values for all λ of a ball. A result that is finite and has touched no cut is analytic on that ball.
/// </summary>
/// <param name="scalars">The scalars' values.</param>
/// <param name="typed">The text of those that were typed as decimals.</param>
/// <param name="lambda">λ.</param>
internal sealed class BallArithmetic(IReadOnlyDictionary<string, Complex> scalars, IReadOnlyDictionary<string, string>? typed, Ball lambda)
    : IArithmetic<BallValue>
{
    /// <summary>The largest scalar exponent that is taken by multiplication, where it is whole.</summary>
    private const int LargestPower = 1 << 20;

    /// <summary>Whether an argument may lie on a cut. The result then continues the function from its center's side.</summary>
    public bool HasTouchedCut { get; private set; }

    /// <summary>The rest is the nearest double to what the value leaves.</summary>
    public BallValue Number(Complex value, Complex rest) => new(
        new(new(new(value.Real, rest.Real), new(value.Imaginary, rest.Imaginary)),
            Outward.Up(LinearAlgebra.Scalar.Roundoff * LinearAlgebra.Scalar.Abs1(rest))),
        value.Imaginary == 0);

    public BallValue Pi() => new(BallFunctions.Pi, true);

    public BallValue Scalar(string name) => new(
        typed?.GetValueOrDefault(name) is { } text ? TypedNumber.Enclose(text, scalars[name]) : scalars[name],
        scalars[name].Imaginary == 0);

    public BallValue Lambda() => new(lambda, false);

    public BallValue Negate(BallValue x) => x with { Ball = -x.Ball };

    public BallValue Add(BallValue x, BallValue y) => Of(x.Ball + y.Ball, x, y);

    public BallValue Subtract(BallValue x, BallValue y) => Of(x.Ball - y.Ball, x, y);

    public BallValue Multiply(BallValue x, BallValue y) => Of(x.Ball * y.Ball, x, y);

    public BallValue Divide(BallValue x, BallValue y) => Of(x.Ball / y.Ball, x, y);

    public BallValue Power(BallValue x, int n) => x with { Ball = x.Ball.Power(n) };

    public BallValue Root(BallValue x, int k)
    {
        // A root of a constant that may be zero is merely small.
        if (x is { IsRealConstant: true, Ball: { IsFinite: true, Lower: 0 } })
            return new(new(default, Math.ScaleB(1, (int)Math.Ceiling((Math.ILogB(x.Ball.Upper) + 1.0) / k))), false);
        var logarithm = Log(x);
        return logarithm with { Ball = BallFunctions.Exp(logarithm.Ball / (double)k).Around(PreciseFunctions.Root(x.Ball.Center, k)) };
    }

    public BallValue Raise(BallValue x, BallValue y)
    {
        if (y is not { IsRealConstant: true, Ball: { Radius: 0, Center.Real: { Low: 0, High: var n } } }
            || !double.IsInteger(n) || Math.Abs(n) > LargestPower)
        {
            return Apply(Elementary.Exp, Multiply(y, Log(x)));
        }

        return x with { Ball = n == 0 ? 1.0 + (0.0 * x.Ball) : n > 0 ? x.Ball.Power((int)n) : 1.0 / x.Ball.Power((int)-n) };
    }

    public BallValue Apply(Elementary f, BallValue x) => f == Elementary.Log ? Log(x) : x with { Ball = BallFunctions.Apply(f, x.Ball) };

    public BallValue Bessel(BesselKind kind, BallValue order, BallValue x) => new(Ball.Everything, false);

    private static BallValue Of(Ball ball, BallValue x, BallValue y) => new(ball, x.IsRealConstant && y.IsRealConstant);

    private BallValue Log(BallValue x)
    {
        if (x is { IsRealConstant: true, Ball.Center.Real.High: < 0 })
            return new(Log(Negate(x)).Ball + BallFunctions.Pi.TimesI(), false);
        var logarithm = BallFunctions.Log(x.Ball);
        HasTouchedCut |= !BallFunctions.IsPrincipal(logarithm);
        return x with { Ball = logarithm };
    }
}
