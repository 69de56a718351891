using System.Globalization;
using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Results;
using MathNetVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Twopar;

/// <summary>An eigenvalue with its eigenvectors, and with how far it can be trusted.</summary>
public sealed class Eigenpair
{
    internal Eigenpair(JudgedPair pair, bool converged, PairDetails? details = null)
    {
        (Digits, Certificate) = ((details?.Digits ?? []).AsReadOnly(), details?.Certificate);
        (Judged, Sheets, BackwardError) = (pair.Estimate, pair.Sheets, pair.BackwardError);
        Coordinates = pair.Coordinates;
        IsDefective = converged && pair.IsDefective;
        Conditions = Array.ConvertAll(pair.Conditions, condition => IsDefective ? double.PositiveInfinity : condition);
        Bounds = Array.ConvertAll(pair.Bounds, bound => converged && !IsDefective ? bound : double.PositiveInfinity);
        Parameters = [.. pair.Coordinates.Names
            .Select((name, j) => new ParameterValue(name, Judged.Coordinate(j), Conditions[j], Bounds[j]))];
    }

    /// <summary>λ.</summary>
    public Complex Lambda => Judged.Lambda;

    /// <summary>μ. For an equation in λ alone it is the value of the first nonlinear term, or zero if there is none.</summary>
    public Complex Mu => Judged.Mu is [var first, ..] ? first : Complex.Zero;

    /// <summary>The value of each nonlinear term; for a problem in several parameters, those after λ.</summary>
    public IReadOnlyList<Complex> TermValues => Parameters.Count > 0 ? Judged.Mu[..(Parameters.Count - 1)] : Judged.Mu.AsReadOnly();

    /// <summary>Each parameter, λ first, with its own condition number and bound. An equation in λ alone has none.</summary>
    public IReadOnlyList<ParameterValue> Parameters { get; }

    /// <summary>The right eigenvector of each equation.</summary>
    public IReadOnlyList<MathNetVector> RightVectors => field ??= Vectors(Right);

    /// <summary>The left eigenvector of each equation.</summary>
    public IReadOnlyList<MathNetVector> LeftVectors => field ??= Vectors(Estimate.Left);

    /// <summary>
    /// For each nonlinear term of an equation, the sheet j on which its value is the principal one times exp(2πij/k).
    /// All are 0 unless <see cref="SolveOptions.AllSheets"/> is set.
    /// </summary>
    public IReadOnlyList<int> Sheets { get; }

    /// <summary>η: the relative change of the matrices that makes this an exact eigenpair.</summary>
    public double BackwardError { get; }

    /// <summary>κ: the change in λ per relative change of the matrices, to first order. It is infinite at a defective eigenvalue.</summary>
    public double Condition => Conditions[0];

    /// <summary>
    /// A first-order bound on the error in λ, rounding included. It is infinite if the pair is defective or did not converge.
    /// </summary>
    public double ErrorBound => Bounds[0];

    /// <summary>Whether λ is defective, or too close to defective for a first-order bound to hold.</summary>
    public bool IsDefective { get; }

    /// <summary>
    /// Each parameter, λ first, with the digits that <see cref="SolveOptions.Digits"/> asked for, or with those that could be had.
    /// It is empty if none were asked for, or if the pair has no bound.
    /// </summary>
    public IReadOnlyList<DecimalComplex> Digits { get; }

    /// <summary>The proof that <see cref="SolveOptions.Certify"/> asked for, or why it failed; null if none was asked for.</summary>
    public Certificate? Certificate { get; }

    /// <summary>
    /// The right eigenvector of the first equation, of the length that <see cref="SolveOptions.Normalization"/> says.
    /// All other vectors have unit length.
    /// </summary>
    public MathNetVector X => field ??= Right(0)!.ToMathNet();

    /// <summary>The left eigenvector of the first equation: vᴴ A(λ, μ) = 0.</summary>
    public MathNetVector V => field ??= Estimate.Left(0)!.ToMathNet();

    /// <summary>The right eigenvector of the second equation; null for an equation in λ alone.</summary>
    public MathNetVector? Y => field ??= Estimate.Right(1)?.ToMathNet();

    /// <summary>The left eigenvector of the second equation; null for an equation in λ alone.</summary>
    public MathNetVector? W => field ??= Estimate.Left(1)?.ToMathNet();

    /// <summary>The point and the vectors that the figures were computed from.</summary>
    internal Estimate Judged { get; }

    /// <summary>The same with each vector turned to its phase. That copies them, so it waits until they are asked for.</summary>
    internal Estimate Estimate => field ??= Judged.Map((vector, _, _) => Normalization.WithPhase(vector));

    internal Coordinates Coordinates { get; }

    /// <summary>What the unit x is divided by.</summary>
    internal double Divisor { get; init; } = 1;

    /// <summary>κ of λ, and of each of <see cref="TermValues"/>.</summary>
    internal double[] Conditions { get; }

    /// <summary>The bound of λ, and of each of <see cref="TermValues"/>.</summary>
    internal double[] Bounds { get; }

    /// <inheritdoc/>
    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture,
        $"λ = {Lambda.Real} {(Lambda.Imaginary < 0 ? '-' : '+')} {Math.Abs(Lambda.Imaginary)}i ± {ErrorBound:0.0e0}");

    /// <summary>An equation's right vector as users get it.</summary>
    internal Vec? Right(int equation) => equation == 0 && Divisor != 1 ? 1 / Divisor * Estimate.X : Estimate.Right(equation);

    private MathNetVector[] Vectors(Func<int, Vec?> of) =>
        [.. Enumerable.Range(0, Math.Max(1, Parameters.Count)).Select(i => of(i)!.ToMathNet())];
}
