using Twopar.Branches;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>A point on the chosen branch of every nonlinear term.</summary>
internal sealed record PointOnBranch(Complex Lambda, FollowedBranches[] FollowedBranches)
{
    /// <summary>Each g_t(λ).</summary>
    public Complex[] Mu { get; } = Array.ConvertAll(FollowedBranches, s => s.All.Values[s.Places[0]]);

    /// <summary>Each g_t′(λ).</summary>
    public Complex[] Slope { get; } = Array.ConvertAll(FollowedBranches, s => s.All.Slopes[s.Places[0]]);
}

/// <summary>The branch that a method runs on: how it is chosen, followed and recognized.</summary>
internal sealed class ChosenBranch
{
    private const string MoveTarget = "Move the target a little, or use the default method.";

    /// <summary>A hair's breadth: relative to the target, and for one near zero, relative to the problem's scale.</summary>
    private const double Hair = 0.7e-6, HairAtZero = 0.7e-9;

    /// <summary>The most that it may be of the way to a singularity.</summary>
    private const double HairOfRoom = 1e-3;

    /// <summary>The factor by which a term may outweigh the linear part, and the relative distance to go from a pole for that.</summary>
    private const double Overweight = 10, PoleRoom = 1e-3;

    private readonly Form form;

    /// <summary>Chooses a branch at the target, by its number or its value or by default.</summary>
    /// <exception cref="TwoparException">There is no such branch, or it is singular at the target.</exception>
    public ChosenBranch(Form form, Complex target, int? number, Complex? mu, Run run)
    {
        this.form = form;
        IsChosen = number is not null || mu is not null;
        IsPrincipal = form.HasOneEquation && !run.Options.AllSheets;
        CheckChoice(number, mu);

        Curves = form.WithoutPencil is null ? Curve.Of(form) : [];
        Start = form.WithoutPencil is null
            ? new(target, [.. Curves.Select((curve, t) => Choose(curve, target, number, mu ?? PrincipalValue(t)))])
            : Evaluated(target) ?? throw new TwoparException($"{NotFinite(target)} {MoveTarget}");
        if (IsPrincipal && !Contains(target, Start.Mu))
        {
            throw new TwoparException($"The branch with μ = {Numbers.Text(Start.Mu[0])} is not the principal sheet, so its eigenvalues "
                + "do not solve the equation as written. Ask for all sheets to follow it.", Remedy.AllSheets);
        }

        if (!IsChosen && !IsPrincipal && Array.Exists(Curves, curve => curve.Count > 1))
        {
            run.Remark("No branch was chosen, so the method starts on " + (form.HasOneEquation
                ? "the principal sheet."
                : $"the first of {Curves[0].Count} by modulus, with μ = {Numbers.Text(Start.Mu[0])} at the target."));
        }

        Complex? PrincipalValue(int term) => form.HasOneEquation ? form.Terms[term].Value(target) : null;
    }

    /// <summary>The curve of each term; none if the terms have no pencils, and are taken as functions.</summary>
    public Curve[] Curves { get; }

    /// <summary>The branch at the target.</summary>
    public PointOnBranch Start { get; }

    /// <summary>Whether the user chose the branch.</summary>
    public bool IsChosen { get; }

    /// <summary>Whether only an equation's principal sheet counts, whatever the path that leads to it.</summary>
    public bool IsPrincipal { get; }

    /// <summary>The branch at another λ, by continuation.</summary>
    /// <exception cref="NoConvergenceException">λ is a pole, or no path leads there.</exception>
    public PointOnBranch Follow(PointOnBranch from, Complex lambda) => form.WithoutPencil is null
        ? new(lambda, [.. Curves.Select((curve, t) => Continuation.Follow(curve, from.FollowedBranches[t], lambda))])
        : Evaluated(lambda) ?? throw new NoConvergenceException(NotFinite(lambda));

    /// <summary>The branch at another λ; null if that is a pole, or no path leads there.</summary>
    public PointOnBranch? TryFollow(PointOnBranch from, Complex lambda)
    {
        try
        {
            return Follow(from, lambda);
        }
        catch (NoConvergenceException)
        {
            return null;
        }
    }

    public bool IsPole(Complex lambda) => Array.Exists(Curves, curve => curve.IsPole(lambda));

    /// <summary>Whether (λ, μ) is on the branch as continued straight from the target, or on the principal sheet if need be.</summary>
    public bool Contains(Complex lambda, Complex[] mu)
    {
        if (IsPrincipal)
            return Array.TrueForAll(form.SheetsOf(lambda, mu), sheet => sheet == 0);
        return Curves.Index().All(term => term.Item.Count == 1 || Leads(term.Item, Start.FollowedBranches[term.Index], mu[term.Index]));

        bool Leads(Curve curve, FollowedBranches start, Complex value)
        {
            var (all, places) = Continuation.Follow(curve, start, lambda);
            return !all.Differ(places[0], all.Nearest(value)) || curve.IsMultiple(all, places[0]);
        }
    }

    /// <summary>Whether two approximate values of μ stand for the same branch at λ.</summary>
    public bool OnSameBranch(Complex lambda, Complex[] first, Complex[] second)
    {
        foreach (var (t, curve) in Curves.Index())
            if (curve.Count > 1 && curve.At(lambda) is { Count: > 0 } all && all.Differ(all.Nearest(first[t]), all.Nearest(second[t])))
                return false;
        return true;
    }

    /// <summary>
    /// The branch a hair's breadth from the target. A Krylov method factors there, since at a target that is an eigenvalue
    /// that one would swamp all others.
    /// </summary>
    public PointOnBranch Beside()
    {
        var toPoles = Curves.SelectMany(curve => curve.Poles).Select(pole => (pole - Start.Lambda).Magnitude);
        var room = toPoles.Concat(Start.FollowedBranches.Select(strands => strands.Reach)).Where(distance => distance > 0).Least();
        var hair = Math.Max(Hair * Start.Lambda.Magnitude, HairAtZero * form.Scale.Low);
        return Follow(Start, Start.Lambda + Math.Min(hair, HairOfRoom * room));
    }

    /// <summary>
    /// A point beside the target at which no pole makes its term outweigh the rest of M by far.
    /// Factors from there would have lost the other terms' digits.
    /// </summary>
    public PointOnBranch ClearOfPoles()
    {
        var at = Beside();
        foreach (var (t, curve) in Curves.Index())
        {
            foreach (var pole in curve.Poles)
            {
                while (Outweighs(t) && (at.Lambda - pole).Magnitude is > 0 and var distance && distance < PoleRoom * curve.ScaleAt(pole))
                    at = Follow(at, pole + (2 * (at.Lambda - pole)));
            }
        }

        return at;

        bool Outweighs(int term) => at.Mu[term].Magnitude * form.Large.Magnitude(form.Large.PartWeights(2 + term))
            > Overweight * form.Large.Magnitude(form.Large.At(at.Lambda));
    }

    private static FollowedBranches Choose(Curve curve, Complex target, int? number, Complex? mu)
    {
        var all = curve.At(target);
        var place = (number - 1) ?? (mu is { } value && all.Count > 0 ? all.Nearest(value) : 0);
        if (place < 0 || place >= all.Count)
            throw new TwoparException(curve.DescribeMissing(all, $"number {number}") + (number < 1 ? " They are counted from 1." : ""));

        // Rounding leaves a branch finite at its pole, as the largest one.
        if ((curve is TermCurve || place == curve.Count - 1) && curve.IsPole(target))
            throw new TwoparException($"{curve.DescribeInfinite(target)} {MoveTarget}");
        if (curve.IsMultiple(all, place))
            throw new TwoparException($"{curve.DescribeMultiple(target, all.Values[place])} {MoveTarget}");
        return new(all, [place]);
    }

    private static string NotFinite(Complex lambda) => $"At λ = {Numbers.Text(lambda)}, a term is singular or overflows.";

    /// <summary>The principal values at λ; null if one of them or of their slopes is not finite.</summary>
    private PointOnBranch? Evaluated(Complex lambda)
    {
        var (values, slopes) = (form.ValuesAt(lambda), Array.ConvertAll(form.Terms, term => term.Derivative(lambda)));
        var branches = values.Zip(slopes, (value, slope) => new FollowedBranches(BranchValues.Sorted(lambda, [value], [slope]), [0]));
        return values.Concat(slopes).All(Complex.IsFinite) ? new(lambda, [.. branches]) : null;
    }

    private void CheckChoice(int? number, Complex? mu)
    {
        if (form.WithoutPencil is { } term && (IsChosen || !IsPrincipal))
            throw new TwoparException($"{term.Text} has no pencil, so only the principal sheet can be followed. Choose no other.");
        if (number is not null && mu is not null)
            throw new TwoparException("Choose the branch by its number or by μ, not by both.");
        if (IsChosen && form.Pencils.Length != 1)
        {
            throw new TwoparException("A branch can be chosen for an equation with exactly one nonlinear term, "
                + $"but this one has {form.Pencils.Length}. Choose none, and the principal sheet is taken.");
        }

        Validation.CheckFinite(mu ?? 0, "μ");
    }
}
