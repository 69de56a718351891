using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Results;

namespace Twopar.Refinement;

/// <summary>Adds the digits and the certificates that the options ask for to a method's converged pairs, which stay as they are.</summary>
internal sealed class PreciseAnswers(BallForm form, Run run)
{
    /// <summary>The digits that a certificate starts from at least, so that the rounding of its center is most of its radius.</summary>
    private const int CertifiedDigits = 17;

    /// <summary>The digits that are sought beyond those asked for. A proof overestimates the error, and so needs more.</summary>
    private const int Spare = 1, SpareForProof = 4;

    /// <summary>
    /// A pair may move by so many times its bound and this share of itself, which rounded scalars can cause, and still be the same.
    /// </summary>
    private const double Bounds = 16, Drift = 1e-10;

    /// <summary>The same share for a pair that has no bound: rounding moves a double eigenvalue by about the root of u.</summary>
    private const double DefectiveDrift = 1e-6;

    /// <summary>The cosine from which two eigenvectors are taken to be one.</summary>
    private const double Parallel = 1 - 1e-10;

    private readonly SolveOptions options = run.Options;
    private readonly string? obstacle = Certifier.Obstacle(form);

    /// <summary>The outcome with what the options ask for, and with a shortfall if some of that could not be had.</summary>
    public static Outcome AddTo(Outcome outcome, Form form, Run run) => run.Options is { Digits: null, Certify: false }
        ? outcome
        : new PreciseAnswers(new(form, run.Options.TypedScalars), run).AddTo(outcome);

    /// <summary>The certificate for the eigenvalue that refinement leads to from a point, on the principal sheets.</summary>
    public static Certificate Near(Form form, Complex[] point, Run run)
    {
        var balls = new BallForm(form);
        var mu = form.HasOneEquation ? Array.ConvertAll(form.Terms, term => term.Value(point[0])) : form.ValuesNear(point[0], point[1..]);
        var estimate = new Estimate(point[0], mu);
        if (Certifier.Obstacle(balls) is { } obstacle)
            return new(obstacle);
        if (!double.IsFinite(form.Equations.Sum(equation => equation.Magnitude(equation.At(estimate.Lambda, estimate.Mu)))))
            return new("The problem has a pole at this value, or overflows there.");
        if (new Refiner(form, run).Refine(NullVectors.At(form, estimate, run)) is not { } found)
            return new(Certifier.NotIsolated);
        var pair = new PrecisePair(balls, found.Estimate);
        using (var newton = new PreciseNewton(pair, found.Estimate, run))
            newton.Refine(Math.Pow(10, -CertifiedDigits - SpareForProof));
        return Certifier.Prove(pair, new int[form.Terms.Length], digits: null);
    }

    private static bool Overlap(IEnumerable<Ball> first, IEnumerable<Ball> second) =>
        first.Zip(second).All(balls => (balls.First - balls.Second).Lower == 0);

    private static string Some(int count, int all) => all == 1 ? "The eigenvalue" : $"{count} of {all} eigenvalues";

    private Outcome AddTo(Outcome outcome)
    {
        var (pairs, done) = (outcome.Converged, 0);
        var answers = new Answer[pairs.Count];
        var abreast = IsSmall() ? Math.Max(1, pairs.Count) : 1;
        for (var first = 0; first < pairs.Count; first += abreast)
        {
            Compute.For(abreast, j =>
            {
                answers[first + j] = AnswerFor(pairs[first + j]);
                run.Report(options.Certify ? "Certifying" : "Adding digits", Interlocked.Increment(ref done) / (double)pairs.Count);
            });
        }

        if (options.Digits is not null)
            run.Route.Add("digits");
        if (options.Certify)
            run.Route.Add("certify");
        var details = Array.ConvertAll(answers, answer => Publish(answer, answers));
        return outcome with { Details = details, Shortfall = outcome.Shortfall ?? ShortfallOf(details, pairs) };
    }

    /// <summary>Whether every core can work on a pair of its own without straining the memory.</summary>
    private bool IsSmall()
    {
        var (equations, rows) = (form.Form.Equations, form.Form.Equations.Sum(equation => (double)equation.Size));
        var bytes = equations.Sum(own => own.Analysis.FactorBytes(real: false) + (64.0 * own.Size * own.Matrices.Length))
            + (options.Certify && obstacle is null ? 5 * 16 * rows * rows : 0);
        return bytes * Environment.ProcessorCount < Memory.Available / 4.0;
    }

    private Answer AnswerFor(JudgedPair found)
    {
        var proves = options.Certify && obstacle is null;
        var plain = new Answer(found, Ordinary(found), [], options.Certify ? new(obstacle ?? Certifier.NotIsolated) : null);
        if (form.Rounded is not null || (!proves && (options.Digits is null || found.IsDefective)))
            return plain;

        var pair = new PrecisePair(form, found.Estimate);
        var digits = proves ? Math.Max(options.Digits ?? 0, CertifiedDigits) + SpareForProof : options.Digits!.Value + Spare;
        Ball[]? values;
        using (var newton = new PreciseNewton(pair, found.Estimate, run))
            values = newton.Refine(Math.Pow(10, -digits));
        var certificate = proves && IsNear(pair.Parameters[0]) ? Certifier.Prove(pair, found.Sheets, options.Digits) : plain.Certificate;

        // A first-order bound fails at a defective eigenvalue, but a proof shows that this one only seemed so.
        if (found.IsDefective)
            values = certificate is { IsProved: true } ? [.. certificate.Enclosures.Select(disc => disc.Ball)] : null;
        var isBetter = values is [var lambda, ..] && IsNear(lambda) && !(plain.Values[0].Radius < lambda.Radius);
        return new(found, isBetter ? values! : plain.Values, isBetter ? pair.Rights : [], certificate);

        bool IsNear(Ball value) => (value.Center.Rounded - found.Lambda).Magnitude <= (found.IsDefective
            ? DefectiveDrift * found.Lambda.Magnitude
            : (Bounds * found.ErrorBound) + (Drift * found.Lambda.Magnitude));
    }

    /// <summary>A pair's parameters with the bounds that they have in double precision.</summary>
    private Ball[] Ordinary(JudgedPair pair) =>
    [
        .. pair.Estimate.Mu.Prepend(pair.Lambda).Take(form.Form.Equations.Length)
            .Zip(pair.Bounds, (value, bound) => new Ball(value, pair.IsDefective ? double.PositiveInfinity : bound)),
    ];

    /// <summary>Two pairs that have come to the same eigenpair would hide a neighbour, so neither gains anything.</summary>
    private PairDetails Publish(Answer answer, Answer[] all)
    {
        var (values, certificate) = (answer.Values, answer.Certificate);
        foreach (var other in all.Where(other => !ReferenceEquals(other, answer) && other.Pair.Sheets.SequenceEqual(answer.Pair.Sheets)))
        {
            if (certificate is { IsProved: true } && other.Certificate is { IsProved: true } proved
                && Overlap(certificate.Enclosures.Select(disc => disc.Ball), proved.Enclosures.Select(disc => disc.Ball)))
            {
                certificate = new(Certifier.NotIsolated);
            }

            if (answer.Rights.Length > 0 && other.Rights.Length > 0 && Overlap(answer.Values, other.Values)
                && answer.Rights.Zip(other.Rights).All(x => x.First.Dot(x.Second).Magnitude > Parallel * x.First.Norm * x.Second.Norm))
            {
                values = Ordinary(answer.Pair);
            }
        }

        return options.Digits is { } count && Array.TrueForAll(values, value => value.IsFinite)
            ? new(Array.ConvertAll(values, value => new DecimalComplex(value.Center, count, value.Radius)), certificate)
            : new([], certificate);
    }

    private Shortfall? ShortfallOf(PairDetails[] details, IReadOnlyList<JudgedPair> pairs)
    {
        List<Shortfall> shortfalls = [];
        if (details.Select(own => own.Certificate?.Reason).OfType<string>().ToList() is [_, ..] reasons)
        {
            shortfalls.Add(new(
                ReasonCode.NotCertified,
                $"{Some(reasons.Count, pairs.Count)} could not be certified. {string.Join(" ", reasons.Distinct())}"));
        }

        var counts = Array.ConvertAll(details, own => own.Digits is [var lambda, ..] ? lambda.Count : 0);
        if (counts.Count(count => count < options.Digits) is > 0 and var fewer)
        {
            var least = Array.IndexOf(counts, counts.Min());
            var cause = form.Rounded is { } rounded ? $"Only double precision is available for {rounded}."
                : pairs[least].IsDefective ? "It is defective, or nearly so."
                : counts[least] == 0 ? "It cannot be told from zero, which has no significant digits."
                : "It is too ill-conditioned for more, or too close to another.";
            shortfalls.Add(new(
                ReasonCode.FewerDigits,
                $"{Some(fewer, pairs.Count)} did not reach {Wording.Count(options.Digits!.Value, "digit")}: "
                + $"{Numbers.Text(pairs[least].Lambda)} has {counts[least]}. {cause}"));
        }

        return shortfalls is [var first, ..] ? first with { Reason = string.Join(" ", shortfalls.Select(own => own.Reason)) } : null;
    }

    /// <summary>A pair's best parameters with their bounds, the vectors that belong to them if they are new, and its certificate.</summary>
    private sealed record Answer(JudgedPair Pair, Ball[] Values, Vec[] Rights, Certificate? Certificate);
}
