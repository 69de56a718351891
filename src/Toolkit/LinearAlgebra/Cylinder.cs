using MathNet.Numerics;
using Twopar.Symbolic;

namespace Twopar.LinearAlgebra;

/// <summary>
/// Principal values of the cylinder functions. Math.NET's K and Hankel functions of orders above 85 or so are wrong in the half
/// plane where they grow, and so is all that it derives from them. So it is asked only in the other half, and for orders from 0 up.
/// </summary>
internal static class Cylinder
{
    /// <summary>For the symbolic layer's evaluator.</summary>
    public static CylinderFunction Function { get; } = Value;

    /// <summary>A point on the cut belongs to the upper side. The value is not finite at a singular point or past overflow.</summary>
    public static Complex Value(BesselKind kind, double order, Complex z)
    {
        if (!double.IsFinite(order) || !Complex.IsFinite(z))
            return Complex.NaN;
        var point = z.Imaginary == 0 ? new Complex(z.Real, 0) : z;
        var value = order < 0 ? Reflected(kind, -order, point) : Direct(kind, order, point);
        return IsReal(kind, order, z) ? value.Real : value;
    }

    private static bool IsReal(BesselKind kind, double order, Complex z) => z.Imaginary == 0 && kind switch
    {
        BesselKind.J or BesselKind.I => z.Real >= 0 || double.IsInteger(order),
        BesselKind.Y or BesselKind.K => z.Real >= 0,
        _ => false,
    };

    private static Complex Direct(BesselKind kind, double n, Complex z)
    {
        var side = z.Imaginary >= 0 ? 1 : -1;
        var turn = new Complex(0, side);
        return kind switch
        {
            BesselKind.J => SpecialFunctions.BesselJ(n, z),
            BesselKind.I => SpecialFunctions.BesselI(n, z),
            BesselKind.Y => turn * (SpecialFunctions.BesselJ(n, z) - Decaying()),
            BesselKind.K when z.Real >= 0 => SpecialFunctions.BesselK(n, z),
            BesselKind.K => Rotation(-side * n) * SpecialFunctions.BesselK(n, -z) - turn * Math.PI * SpecialFunctions.BesselI(n, -z),
            _ when kind == (side > 0 ? BesselKind.Hankel1 : BesselKind.Hankel2) => Decaying(),
            _ => 2 * SpecialFunctions.BesselJ(n, z) - Decaying(),
        };

        Complex Decaying() => side > 0 ? SpecialFunctions.HankelH1(n, z) : SpecialFunctions.HankelH2(n, z);
    }

    /// <summary>The function of order −n.</summary>
    private static Complex Reflected(BesselKind kind, double n, Complex z)
    {
        var (sin, cos) = double.SinCosPi(n);
        return kind switch
        {
            BesselKind.J => Times(cos, BesselKind.J) - Times(sin, BesselKind.Y),
            BesselKind.Y => Times(sin, BesselKind.J) + Times(cos, BesselKind.Y),
            BesselKind.I => Direct(kind, n, z) + Times(2 / Math.PI * sin, BesselKind.K),
            BesselKind.K => Direct(kind, n, z),
            _ => Rotation(kind == BesselKind.Hankel1 ? n : -n) * Direct(kind, n, z),
        };

        // A function that takes no part may be infinite.
        Complex Times(double factor, BesselKind other) => factor == 0 ? 0 : factor * Direct(other, n, z);
    }

    /// <summary>exp(iπx), exact on the axes.</summary>
    private static Complex Rotation(double x) => new(double.CosPi(x), double.SinPi(x));
}
