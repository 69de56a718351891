using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar;

/// <summary>
/// A scalar function g(λ). One whose k-th power is rational has a pencil B1 + λ B2 + μ B3 that is singular at μ = g(λ).
/// <see cref="NonlinearProblem"/> derives these from text.
/// </summary>
public sealed class NonlinearTerm
{
    /// <summary>The relative error up to which two values are each other's conjugates.</summary>
    private const double Mirrored = 32 * Scalar.Roundoff;

    private readonly Equation? pencil;

    /// <summary>Describes any function that is analytic but for poles in the region that is searched.</summary>
    /// <param name="text">The term's name, for messages.</param>
    /// <param name="value">g. It is called from several threads and anywhere in the plane, and may return NaN.</param>
    /// <param name="derivative">g′.</param>
    public NonlinearTerm(string text, Func<Complex, Complex> value, Func<Complex, Complex> derivative)
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(value);
        ArgumentNullException.ThrowIfNull(derivative);
        (Text, Sheets, Value, Derivative, IsReal) = (text, 1, value, derivative, IsOwnMirrorImage(value));
    }

    /// <summary>Describes such a function by its values alone. Its derivative comes from Cauchy's integral over a small circle.</summary>
    /// <param name="text">The term's name, for messages.</param>
    /// <param name="value">g.</param>
    public NonlinearTerm(string text, Func<Complex, Complex> value)
        : this(text, value, Cauchy.Derivative(value))
    {
    }

    /// <summary>Describes a term with a pencil. Nothing here proves that the pencil belongs to the function.</summary>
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
        pencil = Validation.Checked([Part("B1", b1, 1, 0, 0), Part("B2", b2, 0, 1, 0), Part("B3", b3, 0, 0, 1)], terms: 1);
        IsReal = pencil.IsReal;
        if (pencil.Matrices[2].IsZero)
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

    /// <summary>Where it is not analytic; null if it did not come from a text.</summary>
    internal Singularities? Singularities { get; init; }

    internal bool HasPencil => pencil is not null;

    /// <summary>Whether it has a pencil, or had one before it joined terms that have none.</summary>
    internal bool IsAlgebraic { get => field || HasPencil; init; }

    /// <exception cref="TwoparException">It has none.</exception>
    internal Equation Pencil => pencil ?? throw new TwoparException(
        $"{Text} is no root of a rational function, so it has no pencil, no branches and no two-parameter form.");

    /// <summary>The same function without a pencil, and so with its principal sheet alone.</summary>
    internal NonlinearTerm Principal => HasPencil ? new(Text, Value, Derivative) { IsAlgebraic = true } : this;

    /// <summary>Whether the mirror image of each of its sheets is one too.</summary>
    internal bool IsReal { get; }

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

    /// <summary>Whether g(λ̄) is the conjugate of g(λ), at points of all sizes that have no reason to make it so.</summary>
    private static bool IsOwnMirrorImage(Func<Complex, Complex> g)
    {
        var points = Enumerable.Range(-20, 41).Select(k => Complex.FromPolarCoordinates(Math.Pow(3, k), 0.1 + Math.Abs(0.618 * k % 2.9)));
        var pairs = points.Select(z => (Upper: g(z), Lower: Complex.Conjugate(g(Complex.Conjugate(z))))).ToList();
        pairs.RemoveAll(pair => !double.IsNormal(pair.Upper.Magnitude) && !double.IsNormal(pair.Lower.Magnitude));
        return pairs.Count > 0 && pairs.TrueForAll(pair => (pair.Upper - pair.Lower).Magnitude <= Mirrored * pair.Lower.Magnitude
            && Complex.IsFinite(pair.Lower));
    }

    /// <summary>The rotation that takes one sheet's value nearest to μ.</summary>
    private int Turns(Complex value, Complex mu)
    {
        var turns = Sheets == 1 || mu == 0 ? 0 : (mu / value).Phase / (2 * Math.PI);
        return double.IsFinite(turns) ? ((int)Math.Round(turns * Sheets) + Sheets) % Sheets : 0;
    }
}
