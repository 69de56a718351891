using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Twopar.Symbolic;

namespace Twopar.Tests;

/// <summary>The condition numbers that the symbolic layer builds from its proven first-order changes, against the numeric core's.</summary>
public class ProvenConditionTests
{
    [Theory]
    [InlineData(1, 2, 2)]
    [InlineData(2, 7, 3)]
    [InlineData(3, 4, 9)]
    public void The_proven_condition_numbers_are_the_cores(int seed, int n, int m)
    {
        var entries = new Normal(new Random(seed));
        var (lambda, mu) = (new Complex(entries.Sample(), entries.Sample()), new Complex(entries.Sample(), entries.Sample()));
        var (a, b) = (Planted(n, lambda, mu, entries), Planted(m, lambda, mu, entries));
        double[] weights = [.. entries.Samples().Take(6).Select(Math.Exp)];
        var values = new Dictionary<string, Complex> { ["mu"] = mu, ["gamma"] = 0.7 };
        for (var j = 1; j <= 3; j++)
        {
            (values[$"vA{j}x"], values[$"wB{j}y"]) = (a.Products[j - 1], b.Products[j - 1]);
            (values[$"alpha{j}"], values[$"beta{j}"]) = (weights[j - 1], weights[j + 2]);
        }

        var problem = new TwoParameterProblem(a.Parts[0], a.Parts[1], a.Parts[2], b.Parts[0], b.Parts[1], b.Parts[2]);
        var report = problem.ConditioningAt(lambda, mu, new() { Weights = Weights.Of(weights), Gamma = 0.7 });

        Assert.Equal(1, report.Kappa / Proven(Quantity.LambdaChange), 1e-9);
        Assert.Equal(1, report.KappaMu / Proven(Quantity.MuChange), 1e-9);
        Assert.Equal(1, report.KappaG / Proven(Quantity.BranchChange), 1e-9);

        double Proven(Quantity change) => FirstOrder.condition(change).Evaluate(lambda, values);
    }

    /// <summary>Three matrices that are singular at (λ, μ), and their products with the unit null vectors from Math.NET's SVD.</summary>
    private static (Matrix<Complex>[] Parts, Complex[] Products) Planted(int size, Complex lambda, Complex mu, Normal entries)
    {
        var (second, third, singular) = (Draw(size, size), Draw(size, size), Draw(size, size - 1) * Draw(size - 1, size));
        var svd = singular.Svd();
        var (left, right) = (svd.U.Column(size - 1), svd.VT.Row(size - 1).Conjugate());
        Matrix<Complex>[] parts = [singular - (lambda * second) - (mu * third), second, third];
        return (parts, Array.ConvertAll(parts, part => left.ConjugateDotProduct(part * right)));

        Matrix<Complex> Draw(int rows, int columns) => Matrix<Complex>.Build.Random(rows, columns, entries);
    }
}
