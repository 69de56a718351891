using Twopar.Branches;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>A point on the chosen branch of every nonlinear term.</summary>
internal sealed record Station(Complex Lambda, Strands[] Strands)
{
    /// <summary>Each g_t(λ).</summary>
    public Complex[] Mu { get; } = Array.ConvertAll(Strands, s => s.Fan.Values[s.Places[0]]);

    /// <summary>Each g_t′(λ).</summary>
    public Complex[] Slope { get; } = Array.ConvertAll(Strands, s => s.Fan.Slopes[s.Places[0]]);
}

/// <summary>The branch that a method runs on: how it is chosen, followed and recognized.</summary>
internal sealed class Track
{
    private readonly Form form;

    /// <summary>Chooses a branch at the target, by its number or its value or by default.</summary>
    /// <exception cref="TwoparException">There is no such branch, or it is singular at the target.</exception>
    public Track(Form form, Complex target, int? number, Complex? mu, Run run)
    {
        (this.form, IsChosen) = (form, number is not null || mu is not null);
        IsPrincipal = form.Small is null && !run.Options.AllSheets;
        if (number is not null && mu is not null)
            throw new TwoparException("Choose the branch by its number or by μ, not by both.");
        if (IsChosen && form.Pencils.Length != 1)
            throw new TwoparException($"A branch can be chosen for an equation with exactly one nonlinear term, but this one has {form.Pencils.Length}. Choose none, and the principal sheet is taken.");
        Validation.CheckFinite(mu ?? 0, "μ");

        Curves = Curve.Of(form);
        Start = new(target, [.. Curves.Select((curve, t) => Choose(curve, target, number, mu ?? (form.Small is null ? form.Terms[t].Value(target) : null)))]);
        if (IsPrincipal && form.SheetsOf(target, Start.Mu).Any(sheet => sheet != 0))
            throw new TwoparException($"The branch with μ = {Numbers.Text(Start.Mu[0])} is not the principal sheet, so its eigenvalues do not solve the equation as written. Ask for all sheets (--all-sheets) to follow it.");
        if (!IsChosen && form.Small is not null && Curves[0].Count > 1)
            run.Remark($"No branch was chosen, so the method starts on the first of {Curves[0].Count} by modulus, with μ = {Numbers.Text(Start.Mu[0])} at the target.");
        else if (!IsChosen && !IsPrincipal && Array.Exists(form.Terms, term => term.Sheets > 1))
            run.Remark("No branch was chosen, so the method starts on the principal sheet.");
    }

    public Curve[] Curves { get; }

    /// <summary>The branch at the target.</summary>
    public Station Start { get; }

    /// <summary>Whether the user chose the branch.</summary>
    public bool IsChosen { get; }

    /// <summary>Whether only an equation's principal sheet counts, whatever the path that leads to it.</summary>
    public bool IsPrincipal { get; }

    /// <summary>The branch at another λ, by continuation.</summary>
    public Station Follow(Station from, Complex lambda) => new(lambda, [.. Curves.Select((curve, t) => Continuation.Follow(curve, from.Strands[t], lambda))]);

    /// <summary>Whether (λ, μ) lies on the branch as it is continued straight from the target, or on the principal sheet if only that counts.</summary>
    public bool Contains(Complex lambda, Complex[] mu)
    {
        if (IsPrincipal)
            return form.SheetsOf(lambda, mu).All(sheet => sheet == 0);
        for (var t = 0; t < Curves.Length; t++)
        {
            if (Curves[t].Count > 1 && Continuation.Follow(Curves[t], Start.Strands[t], lambda) is var (fan, places)
                && fan.Others(places[0]).Contains(fan.Nearest(mu[t])) && !Curves[t].IsMultiple(fan, places[0]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// The branch a hair's breadth from the target. A Krylov method factors there, since at a target that is an eigenvalue
    /// that one would swamp all others.
    /// </summary>
    public Station Beside()
    {
        var room = Start.Strands.Select(s => s.Fan.Reach(s.Places[0])).Concat(Curves.SelectMany(c => c.Poles).Select(pole => (pole - Start.Lambda).Magnitude));
        var step = Math.Max(0.7e-6 * Start.Lambda.Magnitude, 0.7e-9 * form.Scale.Low);
        return Follow(Start, Start.Lambda + room.Where(distance => distance > 0).Select(distance => 1e-3 * distance).Append(step).Min());
    }

    private static Strands Choose(Curve curve, Complex target, int? number, Complex? mu)
    {
        var fan = curve.At(target);
        var place = number - 1 ?? (mu is { } value && fan.Count > 0 ? fan.Nearest(value) : 0);
        if (place < 0 || place >= fan.Count)
            throw new TwoparException(BranchSet.Missing(curve, fan, $"number {number}") + (number < 1 ? " They are counted from 1." : ""));
        if ((curve is TermCurve || place == curve.Count - 1) && curve.IsPole(target))
            throw new TwoparException($"λ = {Numbers.Text(target)} is a pole of the branch, where μ is infinite. Move the target a little, or use the default method.");
        if (curve.IsMultiple(fan, place))
            throw new TwoparException($"{curve.DescribeMultiple(target, fan.Values[place])} Move the target a little, or use the default method.");
        return new(fan, [place]);
    }
}
