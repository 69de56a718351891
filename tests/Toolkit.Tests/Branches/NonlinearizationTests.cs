using MathNet.Numerics.LinearAlgebra;
using static Twopar.Tests.Branches.Models;

namespace Twopar.Tests.Branches;

public sealed class NonlinearizationTests
{
    private static readonly Nonlinearization M = SquareRoot.BranchesAt(0)[0].Nonlinearize();

    [Fact]
    public void Products_derivatives_and_solves_match_the_closed_form()
    {
        var (lambda, x) = (new Complex(0.7, 0.3), Random(5, 1, 9).Column(0));
        var root = Complex.Sqrt(4.25 + (2 * lambda * lambda));
        var (a1, a2, a3) = (SquareRoot.A1.ToComplexMatrix(), SquareRoot.A2.ToComplexMatrix(), SquareRoot.A3.ToComplexMatrix());
        Matrix<Complex>[] expected =
            [a1 + (lambda * a2) + ((root - 0.5) * a3), a2 + (2 * lambda / root * a3), 8.5 / (root * root * root) * a3];
        for (var order = 0; order < expected.Length; order++)
        {
            Near(0, (M.Apply(lambda, x, order) - (expected[order] * x)).L2Norm());
            Near(0, (M.Matrix(lambda, order).ToComplexMatrix() - expected[order]).FrobeniusNorm());
        }

        using var factors = M.Factor(lambda);
        Near(0, ((expected[0] * factors.Solve(x)) - x).L2Norm());
        Near(0, ((expected[0].ConjugateTranspose() * factors.SolveAdjoint(x)) - x).L2Norm());
        Refused("must have 5", () => factors.Solve(x.SubVector(0, 3)));
    }

    [Fact]
    public void A_projection_on_a_space_with_an_eigenvector_keeps_its_eigenvalue()
    {
        var pair = SquareRoot.Solve(0, 1).Eigenpairs[0];
        var projected = M.Project(Random(5, 1, 7).InsertColumn(0, pair.X), Random(5, 2, 8));
        Assert.Equal(2, projected.Size);
        var ritz = projected.Solve(pair.Lambda, 1).Eigenpairs[0];
        Near(pair.Lambda, ritz.Lambda, 1e-10);
        Near(pair.Mu, ritz.Mu, 1e-10);
    }

    [Fact]
    public void A_bad_basis_is_refused_by_its_name()
    {
        Refused("V is 5×0", () => M.Project(Matrix<Complex>.Build.Dense(5, 0)));
        Refused("W has a NaN", () => M.Project(Random(5, 2, 7), Matrix<Complex>.Build.Dense(5, 2, double.NaN)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_operator_determinants_have_the_eigenvector_y_times_x(bool sparse)
    {
        var problem = sparse ? Gallery.Helmholtz(16, 6) : new TwoParameterProblem(
            Random(3, 3, 1), Complex.ImaginaryOne * Random(3, 3, 2), Random(3, 3, 3), Random(2, 2, 4), Random(2, 2, 5), Random(2, 2, 6));
        var (deltas, pair) = (problem.OperatorDeterminants(), problem.Solve(1, 1).Eigenpairs[0]);
        var z = pair.Y!.ToColumnMatrix().KroneckerProduct(pair.X.ToColumnMatrix());
        var image = deltas.Delta0.ToComplexMatrix() * z;
        Assert.Equal(sparse, deltas.Delta0.IsSparse);
        Near(0, ((deltas.Delta1.ToComplexMatrix() * z) - (pair.Lambda * image)).FrobeniusNorm() / image.FrobeniusNorm(), 1e-9);
        Near(0, ((deltas.Delta2.ToComplexMatrix() * z) - (pair.Mu * image)).FrobeniusNorm() / image.FrobeniusNorm(), 1e-9);
        Near(0, (deltas.Delta0.ToComplexMatrix() - Product(problem.B2, problem.A3) + Product(problem.B3, problem.A2)).FrobeniusNorm());

        static Matrix<Complex> Product(Coefficient b, Coefficient a) => b.ToComplexMatrix().KroneckerProduct(a.ToComplexMatrix());
    }

    [Fact]
    public void Operator_determinants_that_do_not_fit_are_refused() => Refused("limit", Gallery.Random(300, 300).OperatorDeterminants);
}
