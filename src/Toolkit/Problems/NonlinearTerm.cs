using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar;

/// <summary>
/// A scalar function g(λ) whose k-th power is rational, with a pencil B1 + λ B2 + μ B3 that is singular at μ = g(λ).
/// <see cref="NonlinearProblem"/> derives these from text.
/// </summary>
public sealed class NonlinearTerm
{
    /// <summary>Describes a term. Nothing here proves that the pencil belongs to the function.</summary>
    /// <param name="text">The term as it is written, for messages.</param>
    /// <param name="sheets">k. Sheet j has the value g(λ)·exp(2πij/k).</param>
    /// <param name="value">g, with principal roots.</param>
    /// <param name="derivative">g′.</param>
    /// <param name="b1">The pencil's constant part.</param>
    /// <param name="b2">The pencil's multiple of λ.</param>
    /// <param name="b3">The pencil's multiple of μ.</param>
    public NonlinearTerm(
        string text,
        int sheets,
        Func<Complex, Complex> value,
        Func<Complex, Complex> derivative,
        Complex[,] b1,
        Complex[,] b2,
        Complex[,] b3)
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(sheets);
        ArgumentNullException.ThrowIfNull(value);
        ArgumentNullException.ThrowIfNull(derivative);
        (Text, Sheets, Value, Derivative) = (text, sheets, value, derivative);
        Pencil = Validation.Checked([Part("B1", b1, 1, 0, 0), Part("B2", b2, 0, 1, 0), Part("B3", b3, 0, 0, 1)], terms: 1);
        if (Pencil.Matrices[2].IsZero)
            throw new TwoparException($"The denominator of {text} is zero for every λ. Check the scalars.");

        Summand Part(string name, Complex[,] entries, Complex constant, Complex linear, Complex nonlinear)
        {
            ArgumentNullException.ThrowIfNull(entries, name);
            var matrix = Dense<Complex>.Create(entries.GetLength(0), entries.GetLength(1), (i, j) => entries[i, j]);
            return new Summand($"{name} of the pencil for {text}", Coefficient.Of(matrix), constant, linear, nonlinear);
        }
    }

    internal string Text { get; }

    internal int Sheets { get; }

    internal Func<Complex, Complex> Value { get; }

    internal Func<Complex, Complex> Derivative { get; }

    /// <summary>g in double-double arithmetic; null if it is known only in double precision.</summary>
    internal Func<ComplexDoubleDouble, ComplexDoubleDouble>? Precise { get; init; }

    /// <summary>g as it was written, if it came from a text.</summary>
    internal Formula? Formula { get; init; }

    internal Equation Pencil { get; }

    /// <summary>Whether the mirror image of each of its sheets is one too.</summary>
    internal bool IsReal => Pencil.IsReal;

    /// <summary>exp(2πi·sheet/k), exact on the axes.</summary>
    internal Complex Rotation(int sheet) => (4 * sheet % Sheets == 0 ? 4 * sheet / Sheets : -1) switch
    {
        0 => 1,
        1 => Complex.ImaginaryOne,
        2 => -1,
        3 => -Complex.ImaginaryOne,
        _ => Complex.FromPolarCoordinates(1, 2 * Math.PI * sheet / Sheets),
    };

    /// <summary>The sheet whose value at λ is nearest to μ.</summary>
    internal int SheetOf(Complex lambda, Complex mu) => Sheets == 1 ? 0 : Turns(Value(lambda), mu);

    /// <summary>The value at λ on the sheet nearest to μ.</summary>
    internal Complex ValueNear(Complex lambda, Complex mu) => Sheets == 1 ? Value(lambda) : Rotation(SheetOf(lambda, mu)) * Value(lambda);

    /// <summary>The same with all the digits that are known.</summary>
    internal ComplexDoubleDouble PreciseValueNear(Complex lambda, Complex mu) =>
        Precise?.Invoke(lambda) is { } value && Complex.IsFinite(value.Rounded)
            ? value * PreciseRotation(Turns(value.Rounded, mu))
            : ValueNear(lambda, mu);

    /// <summary>The derivative at λ on the sheet nearest to μ.</summary>
    internal Complex DerivativeNear(Complex lambda, Complex mu) => Rotation(SheetOf(lambda, mu)) * Derivative(lambda);

    /// <summary>The rotation to all digits, by a Newton step on wᵏ = 1.</summary>
    private ComplexDoubleDouble PreciseRotation(int sheet)
    {
        ComplexDoubleDouble rough = Rotation(sheet);
        return 4 * sheet % Sheets == 0 ? rough : rough - (rough * ((rough.Power(Sheets) - ComplexDoubleDouble.One).Rounded / Sheets));
    }

    /// <summary>The rotation that takes one sheet's value nearest to μ.</summary>
    private int Turns(Complex value, Complex mu)
    {
        var turns = Sheets == 1 || mu == 0 ? 0 : (mu / value).Phase / (2 * Math.PI);
        return double.IsFinite(turns) ? ((int)Math.Round(turns * Sheets) + Sheets) % Sheets : 0;
    }
}
