using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Solvers;

namespace Twopar.Conditioning;

/// <summary>
/// The problem to first order around an estimate, projected on its vectors. For a two-parameter problem its matrix is
/// C0 = [vᴴA2x, vᴴA3x; wᴴB2y, wᴴB3y]; an equation has one more row and column for each nonlinear term.
/// </summary>
internal sealed class LocalModel
{
    private readonly Form form;

    public LocalModel(Form form, Estimate estimate)
        : this(form, estimate, new Side(form.Large, estimate.X, estimate.V!), Side.Second(form, estimate))
    {
    }

    private LocalModel(Form form, Estimate estimate, Side first, Side? second)
    {
        (this.form, Estimate, First, Second) = (form, estimate, first, second);
        Heading = new Heading(form, estimate.Lambda, estimate.Mu, second);
        Determinant = first.Project(Heading.Direction);
    }

    public Estimate Estimate { get; }

    public Side First { get; }

    public Side? Second { get; }

    public Heading Heading { get; }

    /// <summary>det C0 = (wᴴB3y)(vᴴM′x).</summary>
    public Complex Determinant { get; }

    /// <summary>vᴴA3x, through which changes of a second equation reach λ; zero if there is none.</summary>
    public Complex Coupling => form.Small is null ? 0 : First.Project(form.Large.PartWeights(2));

    /// <summary>κ = (θ1 |wᴴB3y| + θ2 |vᴴA3x|) / |det C0|.</summary>
    public double Condition(double theta1, double theta2)
    {
        var sensitivity = (theta1 * Heading.Lambda.Magnitude) + (theta2 * Coupling.Magnitude);
        return Determinant.Magnitude > 0 && double.IsFinite(sensitivity) ? sensitivity / Determinant.Magnitude : double.PositiveInfinity;
    }

    /// <summary>The model at another point, with the same vectors.</summary>
    public LocalModel At(Complex lambda, Complex[] mu) => new(form, Estimate with { Lambda = lambda, Mu = mu }, First, Second);

    /// <summary>The model with other vectors for the second equation.</summary>
    public LocalModel WithSecond(Estimate estimate) => new(form, estimate, First, Side.Second(form, estimate));

    /// <summary>The model at its own solution: one Newton step in (λ, μ), which is the two-sided Rayleigh quotient.</summary>
    public LocalModel Stepped() =>
        Moved(-First.Project(form.Large.At(Estimate.Lambda, Estimate.Mu)), Array.ConvertAll(Heading.Tangents, tangent => -tangent.Value));

    /// <summary>The model where the projected equations have changed by the given amounts.</summary>
    public LocalModel Moved(Complex large, Complex[] small)
    {
        var tangents = Heading.Tangents;
        var size = tangents.Length + 1;
        var (matrix, step) = (new Dense<Complex>(size, size), new Dense<Complex>([large, .. small], size, 1));
        for (var column = 0; column < size; column++)
            matrix[0, column] = First.Project(form.Large.PartWeights(column + 1));
        for (var t = 0; t < tangents.Length; t++)
            (matrix[t + 1, 0], matrix[t + 1, t + 1]) = (tangents[t].ByLambda, tangents[t].ByMu);
        if (Determinant == 0 || !Complex.IsFinite(Determinant) || !SmallSystems.TrySolve(matrix, step))
            return this;

        var mu = (Complex[])Estimate.Mu.Clone();
        for (var t = 0; t < mu.Length; t++)
            mu[t] += step[t + 1, 0];
        return At(Estimate.Lambda + step[0, 0], mu);
    }
}
