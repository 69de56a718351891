using Twopar.Symbolic;

namespace Twopar.LinearAlgebra;

/// <summary>The principal values of the elementary functions in double-double arithmetic.</summary>
internal static class PreciseFunctions
{
    /// <summary>The halvings of the exponential's argument, and the terms of its series that then reach 2⁻¹⁰⁶.</summary>
    private const int Halvings = 5, Terms = 15;

    /// <summary>The real part past which tanh is ±1 to all digits.</summary>
    private const double Saturated = 40;

    public static DoubleDouble Ln2 { get; } = new(0.6931471805599453, 2.3190468138462996e-17);

    public static DoubleDouble Pi { get; } = new(Math.PI, 1.2246467991473532e-16);

    public static ComplexDoubleDouble Apply(Elementary function, ComplexDoubleDouble z) => function switch
    {
        Elementary.Exp => Exp(z),
        Elementary.Log => Log(z),
        Elementary.Sin => -TimesI(Sinh(TimesI(z))),
        Elementary.Cos => Cosh(TimesI(z)),
        Elementary.Tan => -TimesI(Tanh(TimesI(z))),
        Elementary.Sinh => Sinh(z),
        Elementary.Cosh => Cosh(z),
        _ => Tanh(z),
    };

    /// <summary>The k-th root, by one Newton step from the root in double precision.</summary>
    public static ComplexDoubleDouble Root(ComplexDoubleDouble z, int k)
    {
        ComplexDoubleDouble root = Principal.Root(z.Rounded, k);
        if (z.Rounded == 0)
            return root;
        var excess = ((z / root.Power(k)) - ComplexDoubleDouble.One).Rounded / k;
        return root + (root * (excess * (1 - ((k - 1) * excess / 2))));
    }

    /// <summary>exp(y log x).</summary>
    public static ComplexDoubleDouble Raise(ComplexDoubleDouble x, ComplexDoubleDouble y) =>
        x.Rounded == 0 ? Principal.Raise(0, y.Rounded) : Exp(y * Log(x));

    /// <summary>With z = k ln 2 + iqπ/2 + r, it is 2ᵏ i^q exp r, for a small r.</summary>
    private static ComplexDoubleDouble Exp(ComplexDoubleDouble z)
    {
        var (k, q) = (Math.Round(z.Real.High / Ln2.High), Math.Round(z.Imaginary.High / (Math.PI / 2)));
        if (!(Math.Abs(k) < 2048 && Math.Abs(q) < int.MaxValue))
            return Principal.Apply(Elementary.Exp, z.Rounded);
        var value = ComplexDoubleDouble.One + ExpMinusOne(new(z.Real - (Ln2 * k), z.Imaginary - (Pi * (q / 2))));
        for (var turn = 0; turn < ((int)q & 3); turn++)
            value = TimesI(value);
        return value.ScaleB((int)k);
    }

    /// <summary>exp z − 1 for |z| ≤ 1, which keeps its relative accuracy near zero.</summary>
    private static ComplexDoubleDouble ExpMinusOne(ComplexDoubleDouble z)
    {
        z = z.ScaleB(-Halvings);
        ComplexDoubleDouble sum = default;
        for (var n = Terms; n > 0; n--)
        {
            sum = z * (ComplexDoubleDouble.One + sum);
            sum = new(sum.Real / n, sum.Imaginary / n);
        }

        for (var step = 0; step < Halvings; step++)
            sum = sum.ScaleB(1) + (sum * sum);
        return sum;
    }

    /// <summary>One Newton step of third order from the logarithm in double precision.</summary>
    private static ComplexDoubleDouble Log(ComplexDoubleDouble z)
    {
        var rough = Principal.Apply(Elementary.Log, z.Rounded);
        var excess = ((z * Exp(-rough)) - ComplexDoubleDouble.One).Rounded;
        return (ComplexDoubleDouble)rough + (excess - (excess * excess / 2));
    }

    private static ComplexDoubleDouble Sinh(ComplexDoubleDouble z) =>
        (z.Rounded.Magnitude < 1 ? ExpMinusOne(z) - ExpMinusOne(-z) : Exp(z) - Exp(-z)).ScaleB(-1);

    private static ComplexDoubleDouble Cosh(ComplexDoubleDouble z) => (Exp(z) + Exp(-z)).ScaleB(-1);

    private static ComplexDoubleDouble Tanh(ComplexDoubleDouble z) =>
        Math.Abs(z.Real.High) > Saturated ? Principal.Apply(Elementary.Tanh, z.Rounded) : Sinh(z) / Cosh(z);

    private static ComplexDoubleDouble TimesI(ComplexDoubleDouble z) => new(-z.Imaginary, z.Real);
}
