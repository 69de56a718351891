using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Refinement;

namespace Twopar.Solvers;

/// <summary>Refuses the questions that an equation with terms without a pencil has no answer to.</summary>
internal static class AnalyticLimits
{
    private const int Samples = 64;

    /// <summary>The checks that take no work.</summary>
    public static void Check(Form form, Query query)
    {
        if (query.IsEverywhere && form.WithoutPencil is { } term)
        {
            throw new TwoparException($"With {term.Text}, the equation can have infinitely many eigenvalues, so all of them cannot be "
                + "listed. Ask for those in a region, or for a few near a target.", Remedy.Target);
        }
    }

    /// <summary>The checks of the region.</summary>
    public static void Check(Spectrum found)
    {
        var (form, query) = (found.Form, found.Query);
        if (found.Run.Options.AllSheets)
        {
            throw new TwoparException($"{form.WithoutPencil!.Text} has no pencil, so the equation is solved with principal values only. "
                + "For another sheet, write that sheet's function into the equation.");
        }

        var radius = query.IsDisc ? query.Radius : Spectrum.Margin * Spectrum.Margin * form.Scale.At(query.Target);
        if (form.Terms.Any(term => term.Singularities?.Essentials is [_, ..]))
            found.Structure.Singular.Survey(query.Target, radius);
        foreach (var (point, term) in found.Structure.Singular.Essentials)
        {
            if (query.Contains(point) && query.Distance(point) < radius)
            {
                throw new TwoparException($"{term.Text} has an essential singularity at {Numbers.Text(point)}, towards which infinitely "
                    + "many eigenvalues can crowd. Ask for a region that leaves this point out.");
            }
        }

        if (Overflowing(form, query.Target, radius) is var (overflowing, where))
        {
            throw new TwoparException($"{overflowing.Text} overflows at {Numbers.Text(where)}. "
                + "Ask for a region or a target that keeps away from there, or rescale the equation.");
        }
    }

    /// <summary>A term that is not finite on a circle, with such a point; null if there is none.</summary>
    public static (NonlinearTerm Term, Complex Point)? Overflowing(Form form, Complex center, double radius)
    {
        foreach (var point in Cauchy.Samples(z => z, center, radius, Samples))
            if (Array.Find(form.Terms, term => !Complex.IsFinite(term.Value(point))) is { } term)
                return (term, point);
        return null;
    }
}
