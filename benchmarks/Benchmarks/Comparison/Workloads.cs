namespace Twopar.Benchmarks;

/// <summary>One row of the comparison: our runs, and the peers that are present.</summary>
internal sealed record Workload(string Name, Contestant[] Ours, Contestant?[] Peers)
{
    /// <summary>Whether the peers solve the same problem, so that the eigenvalues must agree.</summary>
    public bool IsSameProblem { get; init; } = true;
}

/// <summary>The problems of the comparison. Both sides read them from the same files, which are written on demand.</summary>
/// <param name="tool">The twopar executable.</param>
/// <param name="material">The folder with the peers' drivers in baseline/ and the NLEVP problems in cases/nlevp/.</param>
/// <param name="toolbox">MultiParEig's folder, if there is one.</param>
/// <param name="scratch">A folder for the files.</param>
internal sealed class Workloads(string tool, string material, string? toolbox, string scratch)
{
    private const string Concrete = "(1 + 0.04*i)*K_c1 + lambda*C_c1 + lambda^2*M_c1";
    private const string Delay = "A - lambda*I + exp(-2*lambda)*B";
    private const string Gun = "K - lambda*M + i*sqrt(lambda)*W1 + i*sqrt(lambda - 108.8774^2)*W2";

    /// <summary>Debian's packages are for the system's Python, which need not be the first on the path.</summary>
    private static readonly string Python = File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3";

    public static string[] Names { get; } =
        ["helmholtz", "random", "resinv", "all", "gun", "brick", "concrete", "delay", "lu", "scaling", .. ParameterWorkloads.Names];

    /// <summary>The peer's driver writes this file when it first runs.</summary>
    private string Brick => Path.Join(scratch, "brick.mat");

    /// <summary>The workload of a name; null if its data is absent.</summary>
    public Workload? Prepare(string name) => name switch
    {
        "helmholtz" => BesideSciPy("Helmholtz, n = 1,000,000, 6 nearest 18", Example("helmholtz"), null, "--near", "18"),
        "random" => BesideSciPy(
            "random, n = 1000, m = 20, 10 nearest 0", Example("random", "--n", "1000", "--m", "20"), MultiParEig(1000, 20, "10"),
            "--near", "0", "--count", "10"),
        "resinv" => BesideSciPy(
            "random, n = 5000, m = 20, resinv from 0.15+0.1i", Example("random", "--n", "5000", "--m", "20"), null,
            "--method", "resinv", "--near", "0.15+0.1i", "--mu", "0", "--count", "1"),
        "all" => new("random, n = m = 30, all 900", Ours(Example("random", "--n", "30", "--m", "30"), "--all"), [MultiParEig(30, 30)]),
        "gun" when Nlevp("gun") is { } file => new(
            "gun cavity, 21 in a disc", Ours(file, "--equation", Gun, "--near", "62500", "--radius", "50000"), [Slepc("NLEIGS", "gun")]),
        "brick" when Slepc("Lanczos", "brick", Brick) is { } peer && peer.Works() => new(
            "3-D brick, n = 123,750, 20 modes", Ours(Brick, "--equation", "K - lambda*M", "--near", "0", "--count", "20"), [peer]),
        "concrete" when Nlevp("concrete") is { } file => new(
            "concrete, 10 nearest −1+50i", Ours(file, "--equation", Concrete, "--near", "-1+50i", "--count", "10"),
            [Slepc("TOAR", "concrete")]),
        "delay" when Path.Join(material, "targets", "large", "delay.mat") is var file && File.Exists(file) => new(
            "delay, n = 40,000, a disc", Ours(file, "--equation", Delay, "--near", "1", "--radius", "1.92"), [Slepc("NLEIGS", "delay")]),
        "lu" => new(
            "complex dense LU, n = 2000",
            [Contestant.Self("managed", "lu", "managed")],
            [Lapack.IsPresent ? Contestant.Self("OpenBLAS", "lu", "openblas") : null]),
        "scaling" => new("Helmholtz, n = 10,000,000", [Helmholtz(10_000_000)], [Helmholtz(1_000_000)]) { IsSameProblem = false },
        _ => new ParameterWorkloads(Ours, material, toolbox, scratch).Prepare(name),
    };

    private Contestant Helmholtz(int n) => Ours("--example", "helmholtz", "--n", $"{n}", "--near", "18")[0] with { Name = $"n = {n:N0}" };

    /// <summary>Without a count, as the peers run, and with the default rule for one.</summary>
    private Contestant[] Ours(params string[] arguments) => Array.ConvertAll(["never", "auto"], rule =>
        new Contestant(rule, tool, ["solve", .. arguments, "--check-count", rule, "--backend", "managed", "--json"]));

    private Workload BesideSciPy(string name, string folder, Contestant? other, params string[] arguments) =>
        new(name, Ours([folder, .. arguments]), [Driver("SciPy", "scipy_solve.py", [folder, .. arguments]), other]);

    private Contestant? Slepc(string method, params string[] arguments) =>
        Directory.Exists("/usr/lib/slepcdir") ? Driver($"SLEPc {method}", "slepc_solve.py", arguments) : null;

    private Contestant? Driver(string name, string script, string[] arguments)
    {
        var path = Path.Join(material, "baseline", script);
        var isPresent = File.Exists(path) && new Contestant(name, Python, "-c", "import scipy").Works();
        return isPresent ? new(name, Python, [path, .. arguments]) : null;
    }

    private Contestant? MultiParEig(int n, int m, params string[] count)
    {
        var (driver, file) = (Path.Join(material, "baseline", "multipareig_solve.m"), Path.Join(scratch, $"toolbox-{n}.mat"));
        if (toolbox is null || !File.Exists(driver) || !new Contestant("Octave", "octave", "--version").Works())
            return null;
        var problem = Gallery.Random(n, m);
        MatrixSet.Save(file, new Dictionary<string, Coefficient>
        {
            ["A1"] = -problem.A1.ToRealMatrix(),
            ["B1"] = problem.A2,
            ["C1"] = problem.A3,
            ["A2"] = -problem.B1.ToRealMatrix(),
            ["B2"] = problem.B2,
            ["C2"] = problem.B3,
        });
        return new("MultiParEig", "octave", ["-q", driver, toolbox, file, .. count]);
    }

    private string? Nlevp(string name) =>
        Path.Join(material, "cases", "nlevp", $"{name}.mat") is var path && File.Exists(path) ? path : null;

    private string Example(params string[] arguments)
    {
        var folder = Path.Join(scratch, string.Concat(arguments));
        new Contestant("twopar example", tool, ["example", .. arguments, "--format", "npz", "--out", folder]).Run();
        return folder;
    }
}
