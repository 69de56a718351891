using MathNet.Numerics.LinearAlgebra;

namespace Twopar.Benchmarks;

/// <summary>The rows for several large equations: MultiParEig's demos beside that toolbox, and the growth with the size.</summary>
/// <param name="ours">Our runs for some arguments of <c>twopar solve</c>.</param>
/// <param name="material">The folder with the peer's driver in baseline/ and its demos in targets/toolbox/.</param>
/// <param name="toolbox">MultiParEig's folder, if there is one.</param>
/// <param name="scratch">A folder for the files.</param>
internal sealed class ParameterWorkloads(Func<string[], Contestant[]> ours, string material, string? toolbox, string scratch)
{
    public static string[] Names { get; } = ["mathieu-400", "sparse-2000", "ellipsoid-200", "sparse-scaling"];

    /// <summary>The workload of a name; null if its data is absent.</summary>
    public Workload? Prepare(string name) => name switch
    {
        "mathieu-400" or "ellipsoid-200" => Demo(name, "10"),
        "sparse-2000" => Demo(name, "8"),
        "sparse-scaling" => new("two sparse equations, n = m = 20,000", [Sparse(20_000)], [Sparse(2000)]) { IsSameProblem = false },
        _ => null,
    };

    private Contestant[] Nearest(string file, string count) => ours([file, "--near", "0", "--count", count]);

    private Workload? Demo(string name, string count)
    {
        var file = Path.Join(material, "targets", "toolbox", $"{name}.mat");
        var driver = Path.Join(material, "baseline", "multipareig_near.m");
        var peer = toolbox is not null && File.Exists(driver) && new Contestant("Octave", "octave", "--version").Works()
            ? new Contestant("MultiParEig", "octave", "-q", driver, toolbox, file, count)
            : null;
        return File.Exists(file) ? new($"{name}, {count} nearest 0", Nearest(file, count), [peer]) : null;
    }

    /// <summary>Mathieu's two equations by second differences, with zero at the ends of both intervals.</summary>
    private Contestant Sparse(int n)
    {
        var file = Path.Join(scratch, $"sparse-{n}.mat");
        MatrixSet.Save(file, new Dictionary<string, Coefficient>
        {
            ["A1"] = Differences(1),
            ["A2"] = Diagonal(1, x => Math.Cosh(2 * x)),
            ["A3"] = Diagonal(1, _ => -1),
            ["B1"] = Differences(Math.PI),
            ["B2"] = Diagonal(Math.PI, x => -Math.Cos(2 * x)),
            ["B3"] = Diagonal(Math.PI, _ => 1),
        });
        return Nearest(file, "8")[0] with { Name = $"n = {n:N0}" };

        Coefficient Diagonal(double length, Func<double, double> f) =>
            Matrix<double>.Build.Diagonal(n, n, i => f(length * (i + 1) / (n + 1)));

        Coefficient Differences(double length) => Matrix<double>.Build.SparseOfIndexed(n, n,
            from i in Enumerable.Range(0, n)
            from j in Enumerable.Range(i - 1, 3)
            where j >= 0 && j < n
            select (i, j, (i == j ? -2 : 1) * Math.Pow((n + 1) / length, 2)));
    }
}
