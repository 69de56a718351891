using Twopar.Branches;
using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Refinement;

namespace Twopar.Solvers;

/// <summary>An eigenvalue of the linearization with its eigenvector, and perhaps its left one.</summary>
internal sealed record State(Complex Lambda, Vec Right, Vec? Left = null);

/// <summary>
/// Reads eigenvectors of the linearization as estimates for the problem: x from the rank-one X, and μ from the branch that fits.
/// </summary>
internal sealed class Extraction(Spectrum found, Linearization linearization)
{
    /// <summary>The relative distances within which a state is beside a pole, and on it.</summary>
    private const double BesidePole = 1e-6, OnPole = 1e-13;

    /// <summary>The share of X off one branch from which a state mixes several, as it does where they have the same λ.</summary>
    private const double Mixed = 1e-3;

    /// <summary>The relative residual up to which a value or a vector roughly solves its equation.</summary>
    private const double Roughly = 1e-2;

    /// <summary>The multiple of the problem's scale from which a value may be an infinite one that rounding has brought in.</summary>
    private const double Remote = 30;

    private Form Form => found.Form;

    /// <summary>Whether a state lay beside a pole, where the linearization may have artefacts.</summary>
    public bool MetPole { get; private set; }

    /// <summary>The estimates of each state: none for an artefact, and one for each branch that it has a part on.</summary>
    public List<Estimate>[] Of(IReadOnlyList<State> states)
    {
        var estimates = new List<Estimate>[states.Count];
        Compute.For(states.Count, k => estimates[k] = Of(states[k]));
        return estimates;
    }

    private List<Estimate> Of(State state)
    {
        var (lambda, terms) = (state.Lambda, linearization.Couplings);
        var eliminations = Array.ConvertAll(terms, term => term.Pencil.Eliminate(lambda)
            ?? term.Pencil.Eliminate(lambda + (OnPole * found.Unit(lambda))));
        var isBesidePole = Enumerable.Range(0, terms.Length).Any(t => IsNearPole(t, lambda, eliminations[t], BesidePole));
        MetPole |= isBesidePole;
        if (isBesidePole && Estimates.OnLine(Form, found.Structure, lambda).ToList() is [var first, .. var others])
            return [first with { IsDoubtful = false }, .. others];
        if (Array.Exists(eliminations, elimination => elimination is null))
            return [];

        var estimates = new List<Estimate>();
        var parts = Parts(state.Right, eliminations!);
        foreach (var (x, mu, y) in parts)
        {
            // Eigenvalues can crowd towards a pole, and only the equation itself tells them from artefacts there.
            var isOwn = !isBesidePole || Solves(lambda, mu, x);
            if (!isOwn && Enumerable.Range(0, terms.Length).Any(t => IsAtPole(t, state, eliminations[t])))
                continue;
            var values = Form.ValuesNear(lambda, mu);
            var fits = values.Zip(mu).All(both => (both.First - both.Second).Magnitude <= Roughly * both.Second.Magnitude);
            var estimate = new Estimate(lambda, values, x)
            {
                IsDoubtful = parts.Count > 1 || !isOwn
                || !fits || lambda.Magnitude > Remote * Form.Scale.High
            };
            estimates.Add(Form.HasOneEquation ? estimate : estimate.With(1, y, null));
        }

        return estimates is [var only] && state.Left is { } left ? [only.With(0, only.X, RankOne(left).Vector)] : estimates;
    }

    /// <summary>The state's part on each branch, the largest first. At a simple eigenvalue X = x yᵀ, and there is one.</summary>
    private List<(Vec X, Complex[] Mu, Vec? Y)> Parts(Vec state, Elimination[] eliminations)
    {
        var (x, profile) = RankOne(state);
        if (Read(profile, eliminations) is { IsPure: true } single)
            return [(x, single.Mu, single.Y)];

        // Multiplying by a blend of the μ_t commutes with the pencil, and its eigenvectors are the branches.
        var blend = new Dense<Complex>(linearization.Branches, linearization.Branches);
        foreach (var (t, term) in linearization.Couplings.Index())
            Vectors.Axpy<Complex>(SmallSystems.Reciprocal(SmallSystems.Norm(eliminations[t].G)) / Math.Sqrt(t + 1.5),
                term.Along(eliminations[t].G).Data, blend.Data);
        var (basis, profiles) = (Eigensolver.Of(blend).Right, Dense<Complex>.Identity(linearization.Branches));
        if (!SmallSystems.TrySolve(basis.Copy(), profiles))
            return [(x, Read(profile, eliminations).Mu, null)];
        var resolved = Products.Times(linearization.X(state.As<Complex>()), basis);
        var parts = Enumerable.Range(0, basis.Columns).Select(j => (X: Vec.CopyOf<Complex>(resolved.Column(j)), Branch: j))
            .OrderByDescending(part => part.X.Norm).ToList();
        return [.. parts.FindAll(part => part.X.Norm > Mixed * parts[0].X.Norm)
            .Select(part => (part.X, Branch: Read(profiles.Block(part.Branch, 0, 1, basis.Columns).Copy().Data, eliminations)))
            .Select(part => (part.X.Normalize(), part.Branch.Mu, part.Branch.Y))];
    }

    /// <summary>Each μ_t as the Rayleigh quotient of its G on a row of X, and whether that row is an eigenvector of them all.</summary>
    private (Complex[] Mu, Vec? Y, bool IsPure) Read(Complex[] profile, Elimination[] eliminations)
    {
        var (mu, y, isPure) = (new Complex[eliminations.Length], (Vec?)null, true);
        var largest = Enumerable.Range(0, profile.Length).MaxBy(j => profile[j].Magnitude);
        foreach (var (t, term) in linearization.Couplings.Index())
        {
            var y1 = Dense<Complex>.Create(term.Pencil.Branches, 1, (i, _) => profile[term.WithBranch(largest, i)]);
            var image = Vec.Of(Products.Times(eliminations[t].G, y1).Data);
            var size = image.Norm;
            mu[t] = Vec.Of(y1.Data).Dot(image) / Vectors.Dot<Complex>(y1.Data, y1.Data).Real;
            isPure &= image.Add(-mu[t], Vec.Of(y1.Data)).Norm <= Mixed * size;
            y = Form.HasOneEquation ? null : term.Pencil.Eigenvector(y1, eliminations[t]);
        }

        return (mu, y, isPure);
    }

    /// <summary>
    /// The matrices' norms are no measure here: beside the pole, any null vector of its matrix has a small backward error.
    /// </summary>
    private bool Solves(Complex lambda, Complex[] mu, Vec x)
    {
        var (weights, projected) = (Form.Large.At(lambda, Form.ValuesNear(lambda, mu)), ProjectedEquation.Plain(Form.Large, x, x));
        return Array.TrueForAll(weights, Complex.IsFinite) && projected.Residual(weights) < Roughly * projected.Reach(weights);
    }

    /// <summary>X ≈ x · profileᵀ, with x the direction of X's largest column.</summary>
    private (Vec Vector, Complex[] Profile) RankOne(Vec state) =>
        state.IsReal ? RankOne(linearization.X(state.As<double>())) : RankOne(linearization.X(state.As<Complex>()));

    private static (Vec Vector, Complex[] Profile) RankOne<T>(Dense<T> x)
        where T : unmanaged, INumberBase<T>
    {
        var column = x.Columns == 1 ? 0 : Enumerable.Range(0, x.Columns).MaxBy(j => Vectors.Norm<T>(x.Column(j)));
        var (vector, profile) = (Vec.CopyOf<T>(x.Column(column)), new Complex[x.Columns]);
        var norm = vector.Norm;
        if (!double.IsNormal(norm))
            (vector, norm) = (Vec.Random(x.Rows, seed: 4), 1);
        for (var j = 0; j < x.Columns; j++)
            profile[j] = j == column ? 1 : Scalar.ToComplex(Vectors.Dot<T>(x.Column(column), x.Column(j))) / norm / norm;
        return (vector.Scale(1 / norm), profile);
    }

    private bool IsNearPole(int t, Complex lambda, Elimination? elimination, double share) => Form.HasOneEquation
        ? Array.Exists(linearization.Couplings[t].Pencil.Poles, pole => (pole - lambda).Magnitude <= share * found.Unit(lambda))
        : !(elimination?.PoleCloseness * found.Unit(lambda) * share < 1);

    /// <summary>At a pole, μ = ∞: y1 vanishes, and with it V X, while Y does not.</summary>
    private bool IsAtPole(int t, State state, Elimination? elimination)
    {
        var (term, z) = (linearization.Couplings[t], state.Right.As<Complex>());
        return SmallSystems.Norm(term.Trace(linearization.X(z))) < 10 * OnPole * SmallSystems.Norm(term.Y(z))
            || IsNearPole(t, state.Lambda, elimination, OnPole);
    }
}
