namespace Twopar.LinearAlgebra;

/// <summary>
/// Groups the steps of an elimination into fronts that are handled as dense matrices. A step joins its parent where that stores
/// no zeros, and then small fronts join theirs where the zeros cost less than one more front would.
/// </summary>
internal static class Supernodes
{
    /// <summary>The steps of each front. Fronts come children first, and the kept steps form the last one alone.</summary>
    public static (int[] Starts, int[] Steps) Of(EliminationTree tree)
    {
        var (n, kept, parents, borders) = (tree.Order.Length, tree.Kept, tree.Parents, tree.Borders);
        var (links, pivots, zeros) = (Indices.Range(n), Indices.Filled(n, 1), new double[n]);
        foreach (var relaxed in (ReadOnlySpan<bool>)[false, true])
            for (var child = 0; child < n - kept; child++)
            {
                if (links[child] != child || parents[child] < 0 || parents[child] >= n - kept)
                    continue;
                var parent = EliminationTree.Representative(links, parents[child]);
                var added = (double)pivots[child] * (pivots[parent] + borders[parent] - borders[child]);
                var (size, total) = (pivots[child] + pivots[parent], zeros[child] + zeros[parent] + added);
                if (added == 0 || (relaxed && total <= ToleratedZeros(size, borders[parent])))
                    (links[child], pivots[parent], zeros[parent]) = (parent, size, total);
            }

        links.AsSpan(n - kept).Fill(n - 1);
        var (fronts, count) = (new int[n], 0);
        for (var step = 0; step < n; step++)
            if (links[step] == step)
                fronts[step] = count++;
        for (var step = n - 1; step >= 0; step--)
            fronts[step] = fronts[links[step]];
        return Indices.Group(fronts, count);
    }

    /// <summary>The zeros that a front's part of L may hold: what a front costs in overhead, and a small share of its entries.</summary>
    private static double ToleratedZeros(double pivots, double border) => 32 + border + (0.04 * pivots * (border + (pivots / 2)));
}
