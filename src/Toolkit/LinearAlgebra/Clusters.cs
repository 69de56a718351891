namespace Twopar.LinearAlgebra;

/// <summary>Groups points that lie close together.</summary>
internal static class Clusters
{
    /// <summary>The connected groups of indices, in order of their first members, where discs around the points overlap.</summary>
    public static List<List<int>> Of(Complex[] points, double[] radii, Func<int, int, bool>? also = null)
    {
        var (groups, taken) = (new List<List<int>>(), new bool[points.Length]);
        for (var first = 0; first < points.Length; first++)
        {
            if (taken[first])
                continue;
            List<int> group = [first];
            for (var k = 0; k < group.Count; k++)
            {
                var i = group[k];
                for (var j = first + 1; j < points.Length; j++)
                {
                    var reach = radii[i] + radii[j];
                    if (Math.Abs(points[i].Real - points[j].Real) <= reach && !taken[j]
                        && (points[i] - points[j]).Magnitude <= reach && (also?.Invoke(i, j) ?? true))
                    {
                        taken[j] = true;
                        group.Add(j);
                    }
                }
            }

            group.Sort();
            groups.Add(group);
        }

        return groups;
    }
}
