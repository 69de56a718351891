using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Symbolic;

namespace Twopar.Tests.Precise;

public sealed class BallTests
{
    private readonly Random random = new(15);

    [Theory]
    [InlineData(0, 0)]
    [InlineData(-1040, 0)]
    [InlineData(-530, -520)]
    [InlineData(-990, -1000)]
    [InlineData(-1050, 1000)]
    [InlineData(505, 505)]
    [InlineData(1015, 1015)]
    [InlineData(1015, -10)]
    public void Operations_hold_the_exact_result_of_any_operands(int first, int second)
    {
        var finite = 0;
        for (var trial = 0; trial < 150; trial++)
        {
            var a = Draw(first);
            var b = trial % 5 == 0 && first == second ? new Ball(-a.Center) + Draw(first - 60) : Draw(second);
            var (x, y) = (OnEdge(a), OnEdge(b));
            (Ball Ball, Exact Value)[] results = [(a + b, x + y), (a - b, x - y), (a * b, x * y), (a / b, x / y), (b / a, y / x)];
            Assert.All(results, result => Assert.True(result.Value.IsIn(result.Ball), $"{a} and {b} give {result.Ball}"));
            Assert.True(x.IsWithin(a.Upper, 0) && (a.Lower == 0 || !x.IsWithin(a.Lower, 0)));
            finite += results.Count(result => result.Ball.IsFinite);
            if ((first, second, a.Radius, b.Radius) == (0, 0, 0, 0))
                Assert.InRange((a * b).Radius, 0, 1e-31 * a.Upper * b.Upper);
        }

        Assert.InRange(finite, 300, 750);
    }

    [Fact]
    public void Functions_hold_their_exact_values()
    {
        foreach (var function in Enum.GetValues<Elementary>())
        {
            for (var trial = 0; trial < 40; trial++)
            {
                var z = Draw(trial < 4 ? -60 : random.Next(-6, 5));
                var value = BallFunctions.Apply(function, z);
                if (function != Elementary.Log || BallFunctions.IsPrincipal(value))
                    Assert.True(Reference(function, OnEdge(z)).IsIn(value), $"{function} of {z} is not in {value}");
                if (z.Radius == 0 && z.Upper < 20)
                    Assert.InRange(value.Radius, 0, 1e-27 * value.Upper);
            }
        }
    }

    [Theory]
    [InlineData(709.7, true)]
    [InlineData(710, false)]
    [InlineData(-708, true)]
    [InlineData(-744, true)]
    [InlineData(-800, true)]
    public void The_exponential_holds_at_the_ends_of_the_range(double x, bool isFinite)
    {
        var value = BallFunctions.Exp(new Complex(x, 0.01));
        Assert.Equal(isFinite, value.IsFinite);
        Assert.True(Exact.Of(new Complex(x, 0.01)).Exp().IsIn(value));
    }

    [Fact]
    public void The_constants_and_typed_decimals_are_held()
    {
        Assert.True((((Exact)(-1)).Log() / Exact.I).IsIn(BallFunctions.Pi));
        Assert.True(((Exact)2).Log().IsIn(BallFunctions.Ln2));
        (string Text, Complex Value, Exact Exact)[] typed =
        [
            ("0.1", 0.1, Exact.Parse("0.1")), ("-2.7d-30", -2.7e-30, Exact.Parse("-2.7e-30")), ("3", 3, 3),
            ("-.3j", new(0, -0.3), Exact.I * Exact.Parse("-0.3")), ("1e-1-i", new(0.1, -1), Exact.Parse("0.1") - Exact.I),
            ("0.7-1.1e+2i", new(0.7, -110), Exact.Parse("0.7") - (Exact.I * 110)),
        ];
        foreach (var (text, value, exact) in typed)
        {
            var ball = TypedNumber.Enclose(text, value);
            Assert.True(exact.IsIn(ball) && ball.Radius < 1e-30 * value.Magnitude, text);
        }
    }

    [Theory]
    [InlineData(0, 0, false)]
    [InlineData(1e-20, 2e-20, false)]
    [InlineData(-1e-20, 2e-20, false)]
    [InlineData(1e-20, 1e-21, true)]
    [InlineData(-1e-20, 1e-21, true)]
    public void A_logarithm_is_principal_only_off_the_cut(double imaginary, double radius, bool isPrincipal) =>
        Assert.Equal(isPrincipal, BallFunctions.IsPrincipal(BallFunctions.Log(new(new Complex(-2, imaginary), radius))));

    [Theory]
    [InlineData(0)]
    [InlineData(-520)]
    [InlineData(490)]
    public void Residuals_hold_the_exact_sums(int exponent)
    {
        const int Size = 5;
        var matrix = Dense<Complex>.Create(Size, Size, (_, _) => Draw(exponent).Center.Rounded);
        var (image, weight) = (new BallImage(Coefficient.Of(matrix)), Draw(0));
        var parts = Enumerable.Range(0, 3).Select(k => Dense<Complex>.Create(Size, 1, (_, _) => Draw(exponent - (50 * k)).Center.Rounded))
            .Select(part => Vec.Of(part.Data)).ToList();
        parts.Add(-1 * parts[0]);
        parts.ForEach(image.Add);
        var (center, radii) = BallImage.Combine([weight], [image]);
        for (var i = 0; i < Size; i++)
        {
            var terms = parts.SelectMany(part => Enumerable.Range(0, Size).Select(j => Exact.Of(matrix[i, j]) * Exact.Of(part[j])));
            Assert.True((OnEdge(weight) * terms.Aggregate((a, b) => a + b)).IsWithin(radii[i], Exact.Of(center[i])));
        }
    }

    private static Exact Reference(Elementary function, Exact z) => function switch
    {
        Elementary.Exp => z.Exp(),
        Elementary.Log => z.Log(),
        Elementary.Sinh => (z.Exp() - (-z).Exp()) / 2,
        Elementary.Cosh => (z.Exp() + (-z).Exp()) / 2,
        Elementary.Tanh => Reference(Elementary.Sinh, z) / Reference(Elementary.Cosh, z),
        Elementary.Sin => Reference(Elementary.Sinh, Exact.I * z) / Exact.I,
        Elementary.Cos => Reference(Elementary.Cosh, Exact.I * z),
        _ => Reference(Elementary.Sin, z) / Reference(Elementary.Cos, z),
    };

    private Ball Draw(int exponent)
    {
        var center = new ComplexDoubleDouble(Part(), random.Next(4) == 0 ? 0 : Part());
        return new(center, random.Next(2) == 0 ? 0 : Math.ScaleB(Math.Abs(center.Real.High), -random.Next(12, 110)));

        DoubleDouble Part()
        {
            var high = Math.ScaleB((1 + random.NextDouble()) * ((2 * random.Next(2)) - 1), exponent + random.Next(-3, 3));
            return new(high, high * Scalar.Roundoff * (random.NextDouble() - 0.5));
        }
    }

    /// <summary>A number on a ball's edge: (m + ni)/(m − ni) has the modulus one.</summary>
    private Exact OnEdge(Ball ball)
    {
        var (m, n) = (random.Next(1, 9), random.Next(-9, 9));
        return Exact.Of(ball.Center) + (new Exact(m, n, 1) / new Exact(m, -n, 1) * ball.Radius);
    }
}
