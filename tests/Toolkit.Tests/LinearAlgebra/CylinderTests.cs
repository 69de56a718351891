using Twopar.LinearAlgebra;
using Twopar.Symbolic;

namespace Twopar.Tests.LinearAlgebra;

public sealed class CylinderTests
{
    /// <summary>Values and derivatives computed with mpmath at 60 digits: on the cut, just below it, and at high orders.</summary>
    [Theory]
    [InlineData("besselj(0, lambda)", -2.5, 0, -0.048383776468198, 0, 0.497094102464274, 0)]
    [InlineData("besselj(-0.7, lambda)", -2.5, -1e-09, 0.287230235406112, -0.395338502959616, -0.0228147718516486, 0.0314018402888859)]
    [InlineData("besselj(100.5, lambda)", -24, 32,
        1.93231107446945e-28, 1.59697627617971e-29, -2.35169518823892e-28, -4.41561298509836e-28)]
    [InlineData("besselj(-100.25, lambda)", -24, -32,
        6.93518794214226e+24, -2.84634298816042e+24, 3.47166941197804e+24, -1.89966864974732e+25)]
    [InlineData("bessely(0, lambda)", -2.5, 0, 0.498070359615232, -0.096767552936396, 0.145918137966786, 0.994188204928548)]
    [InlineData("bessely(-0.7, lambda)", -2.5, -1e-09, -0.0832839309121318, -0.689090966718036, -0.299684970810721, -0.366851431832704)]
    [InlineData("bessely(100.5, lambda)", -24, 32,
        -1.57109580045132e+25, 2.45108253936649e+24, -2.72362107874593e+25, -3.07223230516839e+25)]
    [InlineData("bessely(-100.25, lambda)", -24, -32,
        -6.93518794214226e+24, 2.84634298816042e+24, -3.47166941197804e+24, 1.89966864974732e+25)]
    [InlineData("besseli(0, lambda)", -2.5, 0, 3.28983914405012, 0, -2.5167162452887, 0)]
    [InlineData("besseli(-0.7, lambda)", -2.5, -1e-09, -1.70376949828868, 2.34503753004178, 1.4002773604516, -1.92731643887381)]
    [InlineData("besseli(100.5, lambda)", -24, 32,
        7.85975902126181e-30, -1.99675875536234e-29, -4.98848741148315e-29, 1.80167816122426e-29)]
    [InlineData("besseli(-100.25, lambda)", -24, -32,
        -1.88023761856001e+25, -6.86041532294278e+25, -1.57429183727715e+26, -7.72450831858761e+25)]
    [InlineData("besselk(0, lambda)", -2.5, 0, 0.0623475532003662, -10.33533448644, 0.0738908163477471, 7.90649726736906)]
    [InlineData("besselk(-0.7, lambda)", -2.5, -1e-09, -0.0398389104190843, 9.05146796895585, -0.0483698505781216, -7.5507731476759)]
    [InlineData("besselk(100.5, lambda)", -24, 32, 6.87681099095756e+25, 2.25430500238205e+26, -3.05188557456111e+26, 4.9613844905212e+26)]
    [InlineData("besselk(-100.25, lambda)", -24, -32,
        -4.17683781759189e+25, -1.52400110934914e+26, -3.49719717176031e+26, -1.71595431071576e+26)]
    [InlineData("hankel1(0, lambda)", -2.5, 0, 0.048383776468198, 0.498070359615232, -0.497094102464274, 0.145918137966786)]
    [InlineData("hankel1(-0.7, lambda)", -2.5, -1e-09, 0.976321202124148, -0.478622433871748, 0.344036659981055, -0.268283130521835)]
    [InlineData("hankel1(100.5, lambda)", -24, 32,
        -2.45108253936649e+24, -1.57109580045132e+25, 3.07223230516839e+25, -2.72362107874593e+25)]
    [InlineData("hankel1(-100.25, lambda)", -24, -32,
        4.08884495398185e+24, -9.78153093030268e+24, -1.55250170854951e+25, -2.24683559094512e+25)]
    [InlineData("hankel2(0, lambda)", -2.5, 0, -0.145151329404594, -0.498070359615232, 1.49128230739282, -0.145918137966786)]
    [InlineData("hankel2(-0.7, lambda)", -2.5, -1e-09, -0.401860731311924, -0.312054572047484, -0.389666203684353, 0.331086811099607)]
    [InlineData("hankel2(100.5, lambda)", -24, 32, 2.45108253936649e+24, 1.57109580045132e+25, -3.07223230516839e+25, 2.72362107874593e+25)]
    [InlineData("hankel2(-100.25, lambda)", -24, -32,
        9.78153093030268e+24, 4.08884495398185e+24, 2.24683559094512e+25, -1.55250170854951e+25)]
    public void Values_and_slopes_agree_with_mpmath(string text, double x, double y, double re, double im, double slopeRe, double slopeIm)
    {
        var term = Symbolic.Equation.Compile(text + "*A", null, [], CancellationToken.None).Terms[0];
        AssertClose(new(re, im), At(term.Value));
        AssertClose(new(slopeRe, slopeIm), At(term.Derivative));

        Complex At(Expr expression) => expression.ToFunction(new Dictionary<string, Complex>(), Cylinder.Function)(new(x, y));
    }

    [Fact]
    public void The_cut_belongs_to_its_upper_side_and_real_values_are_real()
    {
        foreach (var kind in Enum.GetValues<BesselKind>())
            AssertClose(Cylinder.Value(kind, 0.3, new(-2, 1e-15)), Cylinder.Value(kind, 0.3, new(-2, -0.0)));
        Assert.Equal(0, Cylinder.Value(BesselKind.J, 1, -800).Imaginary);
        Assert.Equal(0, Cylinder.Value(BesselKind.Y, 1, 3).Imaginary);
    }

    [Fact]
    public void A_singular_point_or_an_overflow_is_not_finite()
    {
        Assert.Equal(0, Cylinder.Value(BesselKind.J, -1, 0));
        Assert.Equal(1, Cylinder.Value(BesselKind.I, 0, 0));
        Assert.False(Complex.IsFinite(Cylinder.Value(BesselKind.I, -0.5, 0)));
        Assert.False(Complex.IsFinite(Cylinder.Value(BesselKind.Y, 1, new(0, 800))));
        Assert.False(Complex.IsFinite(Cylinder.Value(BesselKind.K, 1, -800)));
    }

    private static void AssertClose(Complex expected, Complex actual) =>
        Assert.True((actual - expected).Magnitude <= 1e-12 * expected.Magnitude, $"{actual}, not {expected}");
}
