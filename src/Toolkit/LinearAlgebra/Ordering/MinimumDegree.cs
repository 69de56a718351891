using CSparse;
using CSparse.Ordering;
using CSparse.Storage;

namespace Twopar.LinearAlgebra;

/// <summary>CSparse's approximate minimum degree orders.</summary>
internal static class MinimumDegree
{
    /// <summary>An elimination order with little fill.</summary>
    public static int[] Order(Graph graph) => graph.ArcCount == 0 || graph.Count < 3
        ? Indices.Range(graph.Count)
        : Generate(graph.Count, graph.Starts, graph.Neighbours, ColumnOrdering.MinimumDegreeAtPlusA);

    /// <summary>An order of the columns with little fill whatever rows are chosen as pivots: that of AᵀA, without dense rows.</summary>
    public static int[] OrderColumns(SparseCoefficient a)
    {
        var columns = a.Transpose().ToSparse();
        return Generate(a.RowCount, columns.RowStarts, columns.ColumnIndices, ColumnOrdering.MinimumDegreeStS);
    }

    private static int[] Generate(int n, int[] starts, int[] indices, ColumnOrdering kind) =>
        AMD.Generate(new SymbolicColumnStorage(n, n, starts, indices, true), kind)[..n];
}
