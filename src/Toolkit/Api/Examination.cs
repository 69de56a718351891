using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Refinement;
using MathNetVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Twopar.Api;

/// <summary>Checks a point and the vectors that came with it, computes the missing ones, and reports on it.</summary>
internal static class Examination
{
    public static ConditioningReport At(
        Form form, Complex lambda, Complex[] mu, ConditioningOptions options, CancellationToken cancellation) =>
        Report(form, WithGiven(form, new(lambda, mu), options), options, cancellation);

    public static ConditioningReport Of(Form form, Eigenpair pair, ConditioningOptions options, CancellationToken cancellation)
    {
        var own = pair.Judged;
        if (own.Mu.Length != form.Large.PartCount - 2 || own.Right(form.Equations.Length) is not null
            || form.Equations.Where((equation, i) => own.Right(i)?.Length != equation.Size).Any())
        {
            throw new TwoparException("The eigenpair belongs to a problem of another size or kind. Ask the problem that was solved.");
        }

        var point = own with { Mu = form.ValuesNear(own.Lambda, own.Mu) };
        var isSolved = options is { X: null, V: null, Y: null, W: null } && (pair.IsDefective || double.IsFinite(pair.ErrorBound));
        return Report(form, WithGiven(form, point, options), options, cancellation, isSolved ? pair : null);
    }

    /// <summary>The verdict on a solver's own pair is not taken again, unless its bound came from more than its vectors show.</summary>
    private static ConditioningReport Report(
        Form form, Estimate given, ConditioningOptions options, CancellationToken cancellation, Eigenpair? solved = null)
    {
        using var run = new Run(new SolveOptions { Backend = options.Backend }, cancellation);
        CheckPoint(form, given.Lambda, given.Mu);
        var gamma = Validation.CheckSize(options.Gamma ?? (options.Weights == Weights.Absolute ? 1 : given.Lambda.Magnitude), "γ");

        var balance = new Lazy<Balance>(() => new(form, given.Lambda));
        var model = new LocalModel(form, SingularVectors.Complete(form, balance, given, run));
        if (!Complex.IsFinite(model.Determinant))
            throw new TwoparException("The problem's derivative overflows at this point. Rescale the matrices or λ.");
        var (sensitivity, residuals) = (new Sensitivity(model, options.Weights), new Residuals(model));
        var countsLeft = solved is null;
        double[] sizes = [.. form.Equations.Select((_, i) =>
            Math.Max(residuals.Right(i), countsLeft && given.Left(i) is not null ? residuals.Left(i) : 0))];

        var (status, bound) = solved is not null && new JudgedPair(residuals, run.Tolerance) is { IsConverged: true } pair
            && (solved.IsDefective || pair.ErrorBound <= 2 * solved.ErrorBound)
            ? (solved.IsDefective ? ConditioningStatus.Defective : ConditioningStatus.Bounded, solved.IsDefective
                ? solved.ErrorBound
                : pair.ErrorBound)
            : CheckedBound.Of(residuals, new Sensitivity(model, Weights.Relative).BackwardError(sizes), balance, run);
        return form.Equations.Length != 2 || form.Coordinates.IsPolynomial
            ? new ConditioningReport(sensitivity, sizes, status, bound)
            : new TwoParameterReport(sensitivity, sizes, status, bound, gamma);
    }

    private static void CheckPoint(Form form, Complex lambda, Complex[] mu)
    {
        var point = Wording.Invariant($"λ = {lambda.Real}{(lambda.Imaginary < 0 ? '-' : '+')}{Math.Abs(lambda.Imaginary)}i");
        if (Array.FindIndex(mu, value => !Complex.IsFinite(value)) is >= 0 and var term)
        {
            throw new TwoparException(
                $"The term {form.Terms[term].Text} has a pole at {point}, or overflows there. No eigenvalue lies at a pole.");
        }

        if (!double.IsFinite(form.Equations.Sum(equation => equation.Magnitude(equation.At(lambda, mu)))))
            throw new TwoparException($"The problem overflows at {point}. Rescale the matrices or the parameters.");
    }

    /// <summary>The estimate with the vectors of the options in place of its own.</summary>
    private static Estimate WithGiven(Form form, Estimate estimate, ConditioningOptions options)
    {
        if (form.HasOneEquation && (options.Y is not null || options.W is not null || options.Gamma is not null))
            throw new TwoparException("Y, W and Gamma belong to a second equation, but this problem has only one. Leave them out.");
        estimate = With(0, (options.X, "X"), (options.V, "V"));
        return form.HasOneEquation ? estimate : With(1, (options.Y, "Y"), (options.W, "W"));

        Estimate With(int i, (MathNetVector? Vector, string Name) right, (MathNetVector? Vector, string Name) left) => estimate.With(
            i,
            Unit(right.Vector, right.Name, form.Equations[i]) ?? estimate.Right(i),
            Unit(left.Vector, left.Name, form.Equations[i]) ?? estimate.Left(i));
    }

    private static Vec? Unit(MathNetVector? vector, string name, Equation equation)
    {
        if (vector is null)
            return null;
        if (vector.Count != equation.Size)
        {
            throw new TwoparException(
                $"{name} has {vector.Count} entries, but the matrices of its equation are {equation.Size}×{equation.Size}.");
        }

        var entries = vector.ToArray();
        if (Array.FindIndex(entries, entry => !Complex.IsFinite(entry)) is >= 0 and var index)
            throw new TwoparException($"{name} has a NaN or an infinity in row {index + 1}. All entries must be finite.");
        var largest = Vectors.LargestPart<Complex>(entries);
        return largest > 0
            ? Vec.CopyOf<Complex>(Array.ConvertAll(entries, entry => Scalar.Over(entry, largest))).Normalize()
            : throw new TwoparException($"{name} is zero, which no eigenvector is. Leave it out to have it computed.");
    }
}
