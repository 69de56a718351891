using Twopar.Branches;
using Twopar.Problems;
using Twopar.Refinement;

namespace Twopar.Solvers;

/// <summary>The searches for problems without one small equation to eliminate: three or more equations, or two large ones.</summary>
internal static class MultiparameterPlan
{
    /// <summary>The rows with μ in them, in each of two equations, from which projecting both costs less than eliminating one.</summary>
    private const int Large = 150;

    /// <summary>The modelled seconds for the cube of the eliminated equation's size, past which projection has not paid.</summary>
    private const double EliminationCost = 1e-7;

    /// <summary>The most vectors in each of two projections. A problem that needs more is not the kind that projection suits.</summary>
    private const int MostVectors = 300;

    /// <summary>
    /// The rows of the operator determinants up to which they are searched at once, which takes seconds, and at all, which takes
    /// gigabytes.
    /// </summary>
    private const int SearchedAtOnce = 2000, LargestFormed = 8000;

    /// <summary>Refuses what no search can do, before any work.</summary>
    public static void CheckLimits(Form form, Query query)
    {
        if (!query.IsEverywhere || form.HasOneEquation)
            return;

        // A diagonal multiple of μ shows its rank, and with that the number of eigenvalues, at a glance.
        DenseSearch.CheckFits(form.Equations.Length > 2 ? OperatorProblem.SizeOf(form.Equations) : form.Equations
            .Select(equation => equation.Collected.Matrices[2])
            .Aggregate(1.0, (size, matrix) => size * (matrix.Bandwidths == (0, 0) ? matrix.NonzeroRows.Length : 1)));
    }

    /// <summary>The searches in order of cost. Those by elimination come after them, where that is possible.</summary>
    public static Search[] For(Spectrum found, SearchPlan plan)
    {
        var (form, query) = (found.Form, found.Query);
        if (form.Equations.Length <= 2)
        {
            if (!found.Structure.CanEliminate)
                return [new ProjectionSearch(MostVectors * MostVectors) { IsLast = true }];
            if (!plan.Projects || query.IsEverywhere || form.Equations is not [_, { Size: > Large and var size }]
                || Array.Exists(form.Equations, equation => equation.Collected.Matrices[2].NonzeroRows.Length <= Large))
            {
                return [];
            }

            return [new ProjectionSearch(Math.Pow(Math.Min(MostVectors, size / 2), 2)) { Budget = EliminationCost * Math.Pow(size, 3) }];
        }

        var rows = OperatorProblem.SizeOf(form.Equations);
        if (query.IsEverywhere || rows <= plan.DenseUpTo || (!query.IsDisc && rows < 3.0 * query.Count))
        {
            DenseSearch.CheckFits(rows);
            return [new JointSearch(isQuick: true), new JointSearch(isQuick: false)];
        }

        Search[] formed = [new OperatorSearch(), .. rows <= plan.RescueUpTo ? [new JointSearch(isQuick: false)] : Array.Empty<Search>()];
        return rows > LargestFormed ? [new ProjectionSearch(LargestFormed) { IsLast = true }]
            : rows > SearchedAtOnce && plan.Projects ? [new ProjectionSearch(rows / 2), .. formed]
            : formed;
    }
}
