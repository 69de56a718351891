using System.Text.Json;
using MathNet.Numerics.LinearAlgebra;
using Twopar.Conditioning;

namespace Twopar.Tests.Files;

public sealed class SolutionFileTests : IDisposable
{
    private static readonly TwoParameterProblem Problem = new(
        Random(3, 1), Random(3, 2), Random(3, 3), Random(2, 4), Random(2, 5), Random(2, 6));
    private static readonly Solution Solution = Problem.SolveAll();

    private readonly ScratchFolder folder = new();

    private static IReadOnlyList<Eigenpair> Pairs => Solution.Eigenpairs;

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("result.mat")]
    [InlineData("result.NPZ")]
    public void A_binary_file_holds_the_eigenvalues_and_their_vectors(string name)
    {
        Solution.Save(folder[name]);
        var saved = MatrixSet.Load(folder[name]);
        Assert.Equal(6, Pairs.Count);
        Assert.Equal(Pairs.Select(pair => pair.Lambda), saved["lambda"].ToComplexMatrix().Column(0));
        Assert.Equal(Pairs.Select(pair => pair.Mu), saved["mu"].ToComplexMatrix().Column(0));
        Assert.Equal(Pairs.Select(pair => pair.ErrorBound), saved["errorBound"].ToRealMatrix().Column(0));
        Assert.Equal(Pairs.Select(pair => pair.X), saved["X"].ToComplexMatrix().EnumerateColumns());
        Assert.Equal(Pairs.Select(pair => pair.V), saved["V"].ToComplexMatrix().EnumerateColumns());
        Assert.Equal(Pairs.Select(pair => pair.Y), saved["Y"].ToComplexMatrix().EnumerateColumns());
        Assert.Equal(Pairs.Select(pair => pair.W), saved["W"].ToComplexMatrix().EnumerateColumns());
    }

    [Fact]
    public void A_CSV_file_has_a_line_for_each_eigenvalue()
    {
        Solution.Save(folder["result.csv"]);
        Assert.StartsWith("lambda_re,lambda_im,mu_re,mu_im,backwardError,condition,errorBound\n", File.ReadAllText(folder["result.csv"]));
        Assert.Equal(
            Pairs.Select(p => new Complex[]
            {
                p.Lambda.Real, p.Lambda.Imaginary, p.Mu.Real, p.Mu.Imaginary, p.BackwardError, p.Condition, p.ErrorBound,
            }),
            Sample.Rows(MatrixSet.Read(folder["result.csv"])));
    }

    [Fact]
    public void JSON_keeps_unconverged_pairs_apart_and_writes_null_for_infinity()
    {
        var unconverged =
            new Eigenpair(new(new Residuals(new LocalModel(Problem.Form, Pairs[1].Estimate)), tolerance: 0), converged: false);
        new Solution { Reason = "it \"stalled\"", Eigenpairs = [Pairs[0]], Unconverged = [unconverged] }.Save(folder["result.json"]);
        using var document = JsonDocument.Parse(File.ReadAllText(folder["result.json"]));
        var root = document.RootElement;
        var pair = Assert.Single(root.GetProperty("eigenvalues").EnumerateArray());
        Assert.Equal(("not converged", "it \"stalled\""), (root.GetProperty("status").GetString(), root.GetProperty("reason").GetString()));
        Assert.Equal([Pairs[0].Lambda.Real, Pairs[0].Lambda.Imaginary],
            pair.GetProperty("lambda").EnumerateArray().Select(part => part.GetDouble()));
        Assert.Equal(Pairs[0].ErrorBound, pair.GetProperty("errorBound").GetDouble());
        Assert.Equal(JsonValueKind.Null, root.GetProperty("unconverged")[0].GetProperty("errorBound").ValueKind);
    }

    [Theory]
    [InlineData("result.mat")]
    [InlineData("result.npz")]
    public void A_solution_without_eigenvalues_has_empty_arrays(string name)
    {
        new Solution().Save(folder[name]);
        var saved = Sample.Read(name, File.ReadAllBytes(folder[name]));
        Assert.Equal("empty", saved.Variables.Single(variable => variable.Name == "lambda").Skipped);
    }

    [Fact]
    public void Another_extension_is_refused_before_anything_is_written()
    {
        Assert.Contains(".npz", Assert.Throws<TwoparException>(() => SolutionFile.EnsureWritable(folder["result.xlsx"])).Message);
        Assert.Throws<TwoparException>(() => Solution.Save(folder["result"]));
        Assert.Empty(Directory.GetFileSystemEntries(folder.Path));
    }

    private static Coefficient Random(int size, int seed) => Coefficient.From(Matrix<double>.Build.Random(size, size, seed));
}
