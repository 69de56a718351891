namespace Twopar.Generators.Tests;

public sealed class SnapshotTests
{
    [Theory]
    [InlineData("Cavity", """
        namespace Physics;
        [Eigenproblem("K - lambda*M + i*sqrt(lambda - cutoff^2)*W")]
        public sealed partial class Cavity;
        """)]
    [InlineData("OwnPencil", """
        /// <summary>A summary of the user's.</summary>
        [Eigenproblem("A + k*I + k^2*C", Eigenvalue = "k"), Linearization("[1, k; k, mu]")]
        public sealed partial record Quadratic;
        """)]
    [InlineData("TwoEquations", """
        partial class Outer<T>
        {
            [Eigenproblem("K - lambda*M + mu*in*E", "D - lambda*I + mu*M")]
            sealed partial class Coupled;
        }
        """)]
    public void The_emitted_class_is_as_recorded(string name, string source)
    {
        var emitted = Assert.Single(new Build(source).Clean().Sources).ToString();
        var path = $"tests/Generators.Tests/Snapshots/{name}.g.cs";
        if (Environment.GetEnvironmentVariable("UPDATE_SNAPSHOTS") == "1")
            File.WriteAllText(Path.Combine(Repository.Root, path), emitted);
        Assert.Equal(Repository.Read(path), emitted);
    }
}
