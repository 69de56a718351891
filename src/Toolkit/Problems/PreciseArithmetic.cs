using Twopar.LinearAlgebra;
using Twopar.Symbolic;
using Function = System.Func<Twopar.LinearAlgebra.ComplexDoubleDouble, Twopar.LinearAlgebra.ComplexDoubleDouble>;

namespace Twopar.Problems;

/// <summary>Turns an expression into a function of λ in double-double arithmetic, in which typed decimals keep their digits.</summary>
internal sealed class PreciseArithmetic(IReadOnlyDictionary<string, Complex> scalars) : IArithmetic<Function>
{
    /// <summary>Whether a function was met that has only double precision.</summary>
    public bool HasRounded { get; private set; }

    public Function Number(Complex value, Complex rest) => Constant(new(new(value.Real, rest.Real), new(value.Imaginary, rest.Imaginary)));

    public Function Pi() => Constant(new(PreciseFunctions.Pi, 0));

    public Function Scalar(string name) => Constant(scalars[name]);

    public Function Lambda() => lambda => lambda;

    public Function Negate(Function x) => lambda => -x(lambda);

    public Function Add(Function x, Function y) => lambda => x(lambda) + y(lambda);

    public Function Subtract(Function x, Function y) => lambda => x(lambda) - y(lambda);

    public Function Multiply(Function x, Function y) => lambda => x(lambda) * y(lambda);

    public Function Divide(Function x, Function y) => lambda => x(lambda) / y(lambda);

    public Function Power(Function x, int n) => lambda => x(lambda).Power(n);

    public Function Root(Function x, int k) => lambda => PreciseFunctions.Root(x(lambda), k);

    public Function Raise(Function x, Function y) => lambda => PreciseFunctions.Raise(x(lambda), y(lambda));

    public Function Apply(Elementary f, Function x) => lambda => PreciseFunctions.Apply(f, x(lambda));

    public Function Bessel(BesselKind kind, Function order, Function x)
    {
        HasRounded = true;
        return lambda => Principal.Bessel(Cylinder.Function, kind, order(lambda).Rounded, x(lambda).Rounded);
    }

    private static Function Constant(ComplexDoubleDouble value) => _ => value;
}
