using Twopar.LinearAlgebra;

namespace Twopar.Examples;

/// <summary>A problem of the gallery as named matrices, which the tool solves or writes to files.</summary>
/// <param name="Name">What the command line calls it.</param>
/// <param name="Target">A λ near which it has eigenvalues worth seeing, as it is typed.</param>
/// <param name="Build">Makes the matrices from n, m and the seed.</param>
/// <param name="N">The default n.</param>
/// <param name="M">The default m; null if there is no second equation.</param>
/// <param name="Seed">The default seed; null if nothing is random.</param>
/// <param name="Equation">The equation in λ; null for a two-parameter problem, whose matrices are A1 … B3.</param>
internal sealed record Example(
    string Name,
    string Target,
    Func<int, int, int, Dictionary<string, Coefficient>> Build,
    int N,
    int? M = null,
    int? Seed = null,
    string? Equation = null)
{
    public static IReadOnlyList<Example> All { get; } =
    [
        new("helmholtz", "18", (n, m, _) => HelmholtzExample.Matrices(n, m), HelmholtzExample.N, HelmholtzExample.M),
        new("random", "0", RandomExample.Matrices, RandomExample.N, RandomExample.M, RandomExample.Seed),
        new("mathieu", "0", (n, m, _) => MathieuExample.Matrices(n, m, minorAxis: 1, odd: false), MathieuExample.N, MathieuExample.M),
        new("ellipsoid", "0", (n, _, _) => EllipsoidExample.Matrices(n), EllipsoidExample.N),
        new("beam", "100i", (n, _, _) => BeamExample.Matrices(n), BeamExample.N, Equation: BeamExample.Equation),
        new("string", "0", (n, _, _) => LineExamples.Matrices(n), LineExamples.N, Equation: LineExamples.LoadedString),
        new("waveguide", "800", (n, _, _) => LineExamples.Matrices(n), LineExamples.N, Equation: LineExamples.Waveguide),
        new("rotor", "0", (n, _, _) => RotorExample.Matrices(n), RotorExample.N, Equation: RotorExample.Equation)
        {
            Scalars = { ["speed"] = RotorExample.Speed },
        },
        new("plate", "3", (n, _, _) => PlateExample.Matrices(n), PlateExample.N, Equation: PlateExample.Equation)
        {
            Eigenvalue = "k",
            Scalars = { ["w"] = PlateExample.Frequency },
        },
        new("delay", "0", (n, _, _) => LineExamples.Rod(n), LineExamples.N, Equation: LineExamples.Delay),
        new("fractional", "100i", (n, _, _) => BeamExample.Matrices(n), BeamExample.N, Equation: BeamExample.Fractional),
    ];

    /// <summary>What the equation calls λ, if not <c>lambda</c>.</summary>
    public string? Eigenvalue { get; init; }

    /// <summary>The equation's scalars, with the values that they have unless others are given.</summary>
    public Dictionary<string, Complex> Scalars { get; init; } = [];

    public static Dictionary<string, Coefficient> Named(Coefficient[] a, Coefficient[] b) =>
        new() { ["A1"] = a[0], ["A2"] = a[1], ["A3"] = a[2], ["B1"] = b[0], ["B2"] = b[1], ["B3"] = b[2] };

    public static TwoParameterProblem Coupled(Dictionary<string, Coefficient> named) =>
        new(named["A1"], named["A2"], named["A3"], named["B1"], named["B2"], named["B3"]);

    /// <summary>Refuses a size before anything is allocated for it.</summary>
    /// <param name="name">n or m.</param>
    /// <param name="size">Its value.</param>
    /// <param name="least">The least value that the discretization allows.</param>
    /// <param name="entries">The entries of the largest matrix.</param>
    /// <param name="copies">How many arrays of so many doubles the construction takes.</param>
    public static void CheckSize(string name, int size, int least, double entries, int copies)
    {
        if (size < least)
            throw new TwoparException(Wording.Invariant($"This example needs {name} to be at least {least}, not {size}."));
        var bytes = entries * copies * sizeof(double);
        if (entries > Array.MaxLength || bytes > Memory.Available)
        {
            var need = Wording.Invariant($"With {name} = {size} the matrices take {bytes / 1e9:0.#} GB");
            throw new TwoparException($"{need}, which is past the limit of the memory or of one array. Choose a smaller {name}.");
        }
    }

    /// <summary>The sparse n×n matrix whose only entry is on the diagonal.</summary>
    public static Coefficient SingleEntry(int n, int index, double value)
    {
        var starts = new int[n + 1];
        starts.AsSpan(index + 1).Fill(1);
        return new SparseCoefficient<double>(n, n, starts, [index], [value]);
    }

    /// <summary>The matrices, with the default for each size that is not given.</summary>
    public Dictionary<string, Coefficient> Matrices(int? n, int? m, int? seed) => Build(n ?? N, m ?? M ?? 0, seed ?? Seed ?? 0);
}
