using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Twopar;
using Twopar.Symbolic;
using Xunit;

namespace MyTests;

[Eigenproblem("K + lambda*damping*M + lambda^2*M")]
public sealed partial class Oscillator;

public sealed class OscillatorTests
{
    // Two masses between three springs. K has the eigenvalues 1 and 3.
    private static readonly Oscillator Masses = new(
        K: Matrix<double>.Build.DenseOfRowArrays([2, -1], [-1, 2]), M: Matrix<double>.Build.DenseIdentity(2), damping: 1.2);

    [Theory]
    [InlineData("[-mu, lambda; lambda, -1]", true)]
    [InlineData("[-mu, lambda; lambda, 1]", false)]
    public void OnlyTheRightPencilIsProved(string pencil, bool isRight)
    {
        var verification = Verify.Pencil(Oscillator.Equation, pencil);
        Assert.True(verification.IsProved == isRight, verification.ToString());
    }

    [Fact]
    public void ComputedEigenvaluesAreWellConditioned()
    {
        var pairs = Masses.SolveAll().Eigenpairs;
        Assert.Equal(4, pairs.Count);
        Assert.All(pairs, pair => Assert.InRange(pair.Condition, 0, 10));
    }

    [Fact]
    public void AnEigenvalueFromElsewhereIsAccurate()
    {
        // A root of λ² + 1.2 λ + 1.
        var conditioning = Masses.ConditioningAt(new Complex(-0.6, 0.8));
        Assert.InRange(conditioning.Kappa, 0, 10);
        Assert.InRange(conditioning.ErrorBound, 0, 1e-13);
    }

    [Theory]
    [InlineData(-0.6, 0.8, true)]
    [InlineData(-0.6, 0.8000001, false)]
    public void OnlyTheRightValueIsCertified(double real, double imaginary, bool isRight)
    {
        // A proof, with every rounding accounted for, that a simple eigenvalue lies within the tolerance.
        var certificate = Masses.Certify(new Complex(real, imaginary), tolerance: 1e-15);
        Assert.True(certificate.IsProved == isRight, certificate.ToString());
    }
}
