using Twopar.LinearAlgebra;
using static Twopar.Tests.LinearAlgebra.DenseCheck;

namespace Twopar.Tests.LinearAlgebra;

public sealed class OpenBlasTests
{
    [NativeBackendFact]
    public void Products_agree_with_plain_loops()
    {
        using var scope = Compute.Use(Backend.Native);
        Assert.Same(OpenBlas.Instance, Compute.Blas);
        InstructionPathTests.CheckProducts<double>();
        InstructionPathTests.CheckProducts<Complex>();
    }

    [NativeBackendFact]
    public void Decompositions_hold()
    {
        using var scope = Compute.Use(Backend.Native);
        LuTests.CheckFactors<double>(450, 430);
        LuTests.CheckFactors<Complex>(300, 330);
        QrTests.Check(Random<Complex>(210, 170, 1), pivot: false);
        EigensolverTests.Check(Random<double>(200, 200, 2));
    }

    [NativeBackendFact]
    public void A_scope_reaches_into_loops_and_ends()
    {
        using (Compute.Use(Backend.Native))
        {
            using (Compute.Use(Backend.Managed))
                Assert.Equal((false, null), (Compute.IsNative, Compute.Blas));
            Compute.For(1000, _ => Assert.True(Compute.IsNative));
        }

        Assert.False(Compute.IsNative);
    }

    [Fact]
    public void Other_libraries_are_not_taken_for_OpenBLAS() =>
        Assert.Null(OpenBlas.Find("no-such-library", "libm.so.6", "libSystem.dylib", "kernel32.dll"));

    [Fact]
    public void Auto_leaves_dense_work_to_our_kernels_and_says_so()
    {
        using var scope = Compute.Use(Backend.Auto);
        LuTests.CheckFactors<double>(200, 200);
        Assert.Equal(Backends.Parse(Environment.GetEnvironmentVariable(Backends.Variable)) == Backend.Native, Compute.IsNative);
    }

    [Theory]
    [InlineData(false, true, "OpenBLAS was not found")]
    [InlineData(true, false, "UMFPACK was not found")]
    [InlineData(false, false, "OpenBLAS and UMFPACK were not found")]
    public void A_missing_library_is_named_with_its_mend(bool hasOpenBlas, bool hasUmfpack, string start) =>
        Assert.Matches($"^{start}.* install ", Assert.Throws<TwoparException>(() => Backends.Require(hasOpenBlas, hasUmfpack)).Message);

    [Fact]
    public void The_environment_variable_names_a_back_end()
    {
        Assert.Equal(Backend.Auto, Backends.Parse(null));
        Assert.Equal(Backend.Managed, Backends.Parse("managed"));
        Assert.Equal(Backend.Native, Backends.Parse(" Native "));
        Assert.Contains("TWOPAR_BACKEND", Assert.Throws<TwoparException>(() => Backends.Parse("mkl")).Message, StringComparison.Ordinal);
    }
}

/// <summary>A test that is reported as skipped where the native libraries are not installed.</summary>
public sealed class NativeBackendFactAttribute : FactAttribute
{
    public NativeBackendFactAttribute()
    {
        if (OpenBlas.Instance is null || !Umfpack.IsAvailable)
            Skip = "OpenBLAS or UMFPACK is not installed.";
    }
}
