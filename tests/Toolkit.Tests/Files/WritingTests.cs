using Twopar.Files;
using Twopar.LinearAlgebra;

namespace Twopar.Tests.Files;

public sealed class WritingTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("all.npz", null)]
    [InlineData("all.MAT", null)]
    [InlineData("new/folder", null)]
    [InlineData("each", "Npz")]
    [InlineData("each", "Mat")]
    public void What_is_saved_reads_back_exactly(string name, string? format)
    {
        var random = new Random(7);
        var matrices = Enumerable.Range(0, 24).ToDictionary(
            k => $"A{k}", k => RandomMatrix(random, isSparse: k % 2 == 0, isReal: k % 4 < 2, fill: k / 20.0));
        if (format is null)
            MatrixSet.Save(folder[name], matrices);
        else
            MatrixOutput.SaveFolder(folder[name], matrices, Enum.Parse<MatrixFormat>(format));
        var set = MatrixSet.Load(folder[name]);
        Assert.Equal(matrices.Keys.Order(), set.Names.Order());
        Assert.All(matrices, saved => Assert.Equal(Sample.Rows(saved.Value), Sample.Rows(set[saved.Key])));
        Assert.All(matrices, saved => Assert.Equal(saved.Value.IsSparse, set[saved.Key].IsSparse));
    }

    [Fact]
    public void A_failed_or_cancelled_write_leaves_the_old_file_and_nothing_else()
    {
        var path = folder.Write("old.mat", "old");
        var matrix = RandomMatrix(new Random(1), isSparse: false, isReal: true, fill: 1);
        Assert.Throws<TwoparException>(
            () => MatrixSet.Save(path, new Dictionary<string, Coefficient> { ["A"] = matrix, ["model.K"] = matrix }));
        Assert.ThrowsAny<OperationCanceledException>(
            () => MatrixSet.Save(path, new Dictionary<string, Coefficient> { ["A"] = matrix }, new CancellationToken(canceled: true)));
        Assert.Contains("disk is full", Assert.Throws<TwoparException>(() => AtomicFile.Write(
            [(path, stream => stream.WriteByte(1)),
                (folder["second"], _ => throw new IOException("the disk is full"))], CancellationToken.None)).Message);
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Path))));
    }

    [Fact]
    public void An_unwritable_target_is_reported_and_a_writable_one_is_not_touched()
    {
        Assert.Contains(
            "does not exist", Assert.Throws<TwoparException>(() => AtomicFile.EnsureWritable(folder["no/result.json"])).Message);
        Assert.Contains("it is a folder", Assert.Throws<TwoparException>(() => AtomicFile.EnsureWritable(folder.Path)).Message);
        Assert.Throws<TwoparException>(() => AtomicFile.EnsureWritable(folder[new string('x', 300) + ".json"]));
        Assert.Throws<TwoparException>(() => AtomicFile.EnsureWritable(""));
        AtomicFile.EnsureWritable(folder["result.json"]);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Path));
    }

    [Theory]
    [InlineData("../A")]
    [InlineData("A/B")]
    [InlineData("")]
    public void A_name_cannot_lead_out_of_the_folder(string name) => Assert.Throws<TwoparException>(
        () => MatrixSet.Save(folder["out"], new Dictionary<string, Coefficient> { [name] = RandomMatrix(new Random(1), false, true, 1) }));

    /// <summary>Entries with random bits, so that every exponent and all 17 digits occur.</summary>
    private static Coefficient RandomMatrix(Random random, bool isSparse, bool isReal, double fill)
    {
        var (rows, columns, budget) = (random.Next(1, 9), random.Next(1, 9), new Budget(CancellationToken.None));
        var entries = Dense<Complex>.Create(
            rows, columns, (_, _) => random.NextDouble() < fill ? new Complex(Bits(), isReal ? 0 : Bits()) : 0);
        if (!isSparse)
            return isReal ? new DenseCoefficient<double>(entries.To<double>()) : new DenseCoefficient<Complex>(entries);
        var triplets = new TripletList(budget);
        for (var k = 0; k < rows * columns; k++)
            triplets.Add(k % rows, k / rows, entries.Data[k]);
        return triplets.Triplets.ToSparse(rows, columns, budget);

        double Bits() =>
            random.Next(30) == 0 ? double.NegativeInfinity : BitConverter.Int64BitsToDouble(random.NextInt64(long.MinValue, long.MaxValue));
    }
}
