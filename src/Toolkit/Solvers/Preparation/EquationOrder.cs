using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>Chooses the equation that is kept: the largest of those without which the others determine all parameters but λ.</summary>
internal static class EquationOrder
{
    /// <summary>The relative singular value below which the parameters' matrices depend on each other.</summary>
    private const double Dependent = 1e-13;

    /// <summary>The equation that changes places with the first.</summary>
    /// <exception cref="TwoparException">Nothing determines a parameter.</exception>
    public static int Kept(Form form) => form.Equations switch
    {
        [_] => 0,
        [var first, var second] => (HasMu(first), HasMu(second)) switch
        {
            (false, false) => throw new TwoparException(form.Coordinates == Coordinates.LambdaAndMu
                ? "A3 and B3 are both zero, so nothing determines μ. Solve the equations one at a time, as pencils in λ."
                : Undetermined(form, 1)),
            var (inFirst, inSecond) => inFirst && (!inSecond || second.Size > first.Size) ? 1 : 0,
        },
        _ => KeptOfSeveral(form),
    };

    private static bool HasMu(Equation equation) => !equation.Collected.Matrices[2].IsZero;

    /// <summary>If C0 = [v_iᴴ A_ij x_i] is singular for random vectors, then Δ_0 is zero.</summary>
    private static int KeptOfSeveral(Form form)
    {
        var k = form.Equations.Length;
        var c0 = Dense<Complex>.Create(k, k, (i, j) => Vec.Random(form.Equations[i].Size, 2 * i)
            .Dot(form.Equations[i].Apply(form.Equations[i].PartWeights(1 + j), Vec.Random(form.Equations[i].Size, (2 * i) + 1))));
        for (var pass = 0; pass < 4; pass++)
        {
            for (var j = 0; j < k; j++)
                Vectors.Normalize(c0.Column(j));
            c0 = c0.Transpose();
        }

        var svd = new Svd<Complex>(c0);
        if (!(svd.Values[^1] > Dependent * svd.Values[0]))
        {
            var free = Enumerable.Range(0, k).Last(j => svd.V[j, k - 1].Magnitude > Math.Sqrt(Dependent));
            throw new TwoparException(Undetermined(form, free));
        }

        return Enumerable.Range(0, k).MaxBy(i => (SmallSystems.Cofactor(c0, i, 0).Magnitude > Dependent, form.Equations[i].Size));
    }

    private static string Undetermined(Form form, int parameter) =>
        $"Nothing determines the parameter {form.Coordinates.Names[parameter]}: its matrices are zero, or depend on those of the others, "
        + "or too few equations have it. Check the matrices, or leave it out with one equation.";
}
