namespace Twopar.Tests.Files;

public class PetscTests
{
    private const int Matrix = 1211216;

    private static readonly Mat5Builder Big = new(isBigEndian: true);

    [Theory]
    [InlineData("real", "D")]
    [InlineData("complex", "Z")]
    public void Sparse_and_dense_matrices_of_either_build_are_read(string build, string name)
    {
        Assert.Equal(Sample.Matrices[name], Sample.Rows(MatrixSet.Read(Sample.PathOf($"petsc-{build}-aij.petsc"))));
        using var folder = new ScratchFolder();
        File.Copy(Sample.PathOf($"petsc-{build}-several.petsc"), folder["A.dat"]);
        var set = MatrixSet.Load(folder.Path);
        Assert.Equal([Sample.Matrices[name], Sample.Matrices[name]], new[] { Sample.Rows(set["A_1"]), Sample.Rows(set["A_2"]) });
        Assert.Equal((true, false), (set["A_1"].IsSparse, set["A_2"].IsSparse));
        Assert.Contains(set.Remarks, remark => remark.Contains($"for {build} ones", StringComparison.Ordinal));
    }

    [Fact]
    public void Indices_of_64_bits_are_read()
    {
        int[] integers = [Matrix, 2, 3, 4, 2, 2, 0, 1, 1, 2];
        byte[] bytes = [.. integers.SelectMany(value => Big.Integers(0, value)), .. Big.Doubles(1.5, -2, 0.25, 3)];
        Assert.Equal(Sample.D, Sample.Rows(Sample.Read("A.petsc", bytes)));
    }

    [Fact]
    public void An_upper_triangle_is_kept_with_a_remark_on_symmetric_storage()
    {
        var contents = Sample.Read("A.petsc", [.. Big.Integers(Matrix, 2, 2, 3, 2, 1, 0, 1, 1), .. Big.Doubles(1, 2, 3)]);
        Assert.Equal(Sample.Rows("1 2; 0 3"), Sample.Rows(contents));
        Assert.Contains("SBAIJ", contents.Remarks[0]);
    }

    [Theory]
    [InlineData(new[] { Matrix, 1, 1, 1, 1, 0, 0 }, "at byte 0 fits neither")]
    [InlineData(new[] { Matrix, 2, 2, 1, 1, 1, 0, 0, 0 }, "rows at byte 16 do not add up")]
    [InlineData(new[] { Matrix, 1, 1, 1, 1, 5, 0, 0 }, "an entry outside it")]
    [InlineData(new[] { Matrix, -1, 1, 0 }, "at byte 0 fits neither")]
    public void A_fault_is_named(int[] integers, string message) =>
        Assert.Contains(message, Sample.Refusal("A.petsc", Big.Integers(integers)));
}
