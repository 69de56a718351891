using System.Text.Json;
using MathNet.Numerics.LinearAlgebra;

namespace Twopar.Tests.Modes;

public sealed class ModeTests
{
    private static readonly Coefficient Mass = CreateMatrix.DenseOfDiagonalArray<double>([4, 4]);

    // Two equal masses between three springs: the modes are (1, 1) and (1, −1), whatever the damping.
    private static readonly NonlinearProblem Masses = new(
        "K + c*lambda*M + lambda^2*M",
        new Dictionary<string, Coefficient> { ["K"] = CreateMatrix.DenseOfRowArrays<double>([2, -1], [-1, 2]), ["M"] = Mass },
        new Dictionary<string, Complex> { ["c"] = 0.1 });

    [Fact]
    public void Modes_have_the_length_that_was_asked_for_and_one_phase()
    {
        (Normalization? Rule, double Entry)[] rules =
            [(null, Math.Sqrt(0.5)), (Normalization.Max, 1), (Normalization.By(Mass), Math.Sqrt(0.125))];
        foreach (var (rule, entry) in rules)
        {
            var pairs = Masses.SolveAll(new() { Normalization = rule }).Eigenpairs;
            Assert.Equal(4, pairs.Count);
            foreach (var (j, pair) in pairs.Index())
            {
                Assert.InRange((pair.X - CreateVector.DenseOfArray<Complex>([entry, j < 2 ? entry : -entry])).L2Norm(), 0, 1e-14);
                Assert.InRange(((Mass * pair.X) - (4 * pair.X)).L2Norm(), 0, 1e-14);
            }
        }
    }

    [Fact]
    public void A_matrix_that_gives_no_length_is_remarked_on_or_refused()
    {
        var solution = Masses.SolveAll(new() { Normalization = Normalization.By(CreateMatrix.DenseOfDiagonalArray<double>([-1, -1])) });
        Assert.Contains(solution.Remarks, remark => remark.Contains("unit length", StringComparison.Ordinal));
        Assert.All(solution.Eigenpairs, pair => Assert.Equal(1, pair.X.L2Norm(), 1e-14));
        var misfit = new SolveOptions { Normalization = Normalization.By(CreateMatrix.DenseIdentity<double>(3)) };
        Assert.Throws<TwoparException>(() => Masses.SolveAll(misfit));
    }

    [Fact]
    public void The_modal_assurance_is_the_squared_cosine()
    {
        var measured = CreateVector.DenseOfArray<Complex>([new(0, 3), new(0, 1)]);
        var mac = ModalAssurance.Between(Masses.SolveAll().Eigenpairs.Select(pair => pair.X), [measured]);
        Assert.Equal([0.8, 0.8, 0.2, 0.2], mac.Column(0).Select(value => Math.Round(value, 12)));
    }

    [Fact]
    public void A_saved_solution_tells_what_it_answers_and_a_killed_write_is_cleared_away()
    {
        var folder = Directory.CreateTempSubdirectory("twopar-");
        try
        {
            string[] drafts = [.. new[] { int.MaxValue, Environment.ProcessId }
                .Select(process => Path.Join(folder.FullName, $"{Twopar.Files.AtomicFile.DraftPrefix}{process}-0.tmp"))];
            Array.ForEach(drafts, draft => File.WriteAllText(draft, "half"));
            var path = Path.Join(folder.FullName, "modes.json");
            Masses.Solve(new Complex(0.123456789, -1), 2).Save(path);
            Assert.Equal([false, true], drafts.Select(File.Exists));

            var json = JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(path));
            Assert.Equal("K + c*lambda*M + lambda^2*M", json.GetProperty("equations")[0].GetString());
            Assert.Equal(0.1, json.GetProperty("scalars").GetProperty("c")[0].GetDouble());
            Assert.Equal("2 eigenvalues near 0.123456789-1i", json.GetProperty("query").GetString());
            Assert.Matches(@"^\d+\.\d+\.\d+", json.GetProperty("version").GetString());
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
