using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Solvers;
using MathNetVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Twopar.Conditioning;

/// <summary>Checks a point and the vectors that came with it, computes the missing ones, and reports on it.</summary>
internal static class Examination
{
    /// <summary>The left residual up to which a pair's left vectors are taken to belong to this problem.</summary>
    private const double OwnLeftError = 1e-6;

    public static ConditioningReport At(
        Form form, Complex lambda, Complex[] mu, ConditioningOptions options, CancellationToken cancellation) =>
        Report(form, lambda, mu, Given(form, options), options, cancellation);

    public static ConditioningReport Of(Form form, Eigenpair pair, ConditioningOptions options, CancellationToken cancellation)
    {
        var own = pair.Estimate;
        if (own.X.Length != form.Large.Size || own.Y?.Length != form.Small?.Size || own.Mu.Length != form.Pencils.Length)
            throw new TwoparException("The eigenpair belongs to a problem of another size or kind. Ask the problem that was solved.");
        var given = Given(form, options);
        var vectors = new GivenVectors(given.X ?? own.X, given.V ?? own.V, given.Y ?? own.Y, given.W ?? own.W);
        var settled = given == default && (pair.IsDefective || double.IsFinite(pair.ErrorBound));
        return Report(form, own.Lambda, form.ValuesNear(own.Lambda, own.Mu), vectors, options, cancellation, settled ? pair : null);
    }

    private static ConditioningReport Report(
        Form form,
        Complex lambda,
        Complex[] mu,
        GivenVectors given,
        ConditioningOptions options,
        CancellationToken cancellation,
        Eigenpair? settled = null)
    {
        using var run = new Run(new SolveOptions { Backend = options.Backend }, cancellation);
        CheckPoint(form, lambda, mu);
        var weights = options.Weights.For(Sensitivity.SummandsOf(form));
        var gamma = Validation.CheckSize(options.Gamma ?? (options.Weights == Weights.Absolute ? 1 : lambda.Magnitude), "γ");

        var balance = new Lazy<Balance>(() => new(form));
        var model = new LocalModel(form, SingularVectors.Complete(form, balance, lambda, mu, given, run));
        if (!Complex.IsFinite(model.Determinant))
            throw new TwoparException("The problem's derivative overflows at this point. Rescale the matrices or λ.");
        var finding = settled is not null && Assessment.Of(form, model) is { IsConverged: true } assessment
            && assessment.LeftError(form) <= OwnLeftError
            ? Finding.Settled(form, balance, model, assessment, settled, run)
            : Finding.Of(form, balance.Value, model, given, run);
        var sensitivity = new Sensitivity(form, model, weights);
        return form.Small is null ? new ConditioningReport(finding, sensitivity) : new TwoParameterReport(finding, sensitivity, gamma);
    }

    private static void CheckPoint(Form form, Complex lambda, Complex[] mu)
    {
        var point = Wording.Invariant($"λ = {lambda.Real}{(lambda.Imaginary < 0 ? '-' : '+')}{Math.Abs(lambda.Imaginary)}i");
        if (Array.FindIndex(mu, value => !Complex.IsFinite(value)) is >= 0 and var term)
        {
            throw new TwoparException(
                $"The term {form.Terms[term].Text} has a pole at {point}, or overflows there. No eigenvalue lies at a pole.");
        }

        if (!double.IsFinite(form.Large.Magnitude(form.Large.At(lambda, mu)) + (form.Small?.Magnitude(form.Small.At(lambda, mu)) ?? 0)))
            throw new TwoparException($"The problem overflows at {point}. Rescale the matrices or the parameters.");
    }

    private static GivenVectors Given(Form form, ConditioningOptions options)
    {
        if (form.Small is null && (options.Y is not null || options.W is not null || options.Gamma is not null))
            throw new TwoparException("Y, W and Gamma belong to a second equation, but this problem has only one. Leave them out.");
        return new(
            Unit(options.X, "X", form.Large), Unit(options.V, "V", form.Large),
            Unit(options.Y, "Y", form.Small), Unit(options.W, "W", form.Small));
    }

    private static Vec? Unit(MathNetVector? vector, string name, Equation? equation)
    {
        if (vector is null)
            return null;
        if (vector.Count != equation!.Size)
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
