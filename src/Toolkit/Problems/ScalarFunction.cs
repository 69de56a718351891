using Twopar.LinearAlgebra;

namespace Twopar.Problems;

/// <summary>A function z(λ) with its derivative.</summary>
internal sealed record ScalarFunction(Func<Complex, Complex> Value, Func<Complex, Complex> Derivative)
{
    /// <summary>The steps of Newton's method onto a cut from beside it, and the tries to get to its upper side.</summary>
    private const int Steps = 5;

    /// <summary>z′ with z″, where that is known.</summary>
    public ScalarFunction? Slope { get; init; }

    /// <summary>The point near λ at which z is real: exactly on an axis if the cut runs along one, and never on the lower side.</summary>
    public Complex OntoCut(Complex lambda)
    {
        for (var step = 0; step < Steps && Value(lambda).Imaginary is var height and not 0; step++)
            lambda -= new Complex(0, height) / Derivative(lambda);
        var bit = Scalar.Roundoff * lambda.Magnitude;
        lambda = new(Math.Abs(lambda.Real) < bit ? 0 : lambda.Real, Math.Abs(lambda.Imaginary) < bit ? 0 : lambda.Imaginary);
        for (var step = 0; step < Steps && Value(lambda).Imaginary < 0 && Derivative(lambda) is var slope; step++)
            lambda += new Complex(0, (bit *= 2) * slope.Magnitude) / slope;
        return lambda;
    }
}

/// <summary>Where a term is not analytic, as its text shows it.</summary>
/// <param name="Cuts">It may jump where one of these is negative. A point on a cut belongs to the side on which Im z > 0.</param>
/// <param name="Denominators">It may have a pole where one of these is zero.</param>
/// <param name="Essentials">It has an essential singularity where one of these is zero.</param>
internal sealed record Singularities(ScalarFunction[] Cuts, ScalarFunction[] Denominators, ScalarFunction[] Essentials);
