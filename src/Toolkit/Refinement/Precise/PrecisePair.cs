using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Refinement;

/// <summary>
/// An eigenpair with more digits than doubles hold. Its parameters are double-doubles. Each right vector is the exact sum of a start and
/// its corrections, and is known through its products with the user's matrices.
/// </summary>
internal sealed class PrecisePair
{
    private readonly BallImage[][] images;
    private readonly Ball[] pivotEntries;
    private readonly Complex[] termValues;

    public PrecisePair(BallForm form, Estimate estimate)
    {
        var equations = form.Form.Equations;
        (Form, termValues) = (form, estimate.Mu);
        Parameters = [.. estimate.Mu.Prepend(estimate.Lambda).Take(equations.Length).Select(value => new Ball(value))];
        Rights = [.. equations.Select(equation => Vec.Zero(equation.Size))];
        Pivots = [.. equations.Select((e, i) => Enumerable.Range(0, e.Size).MaxBy(row => Scalar.Abs1(estimate.Right(i)![row])))];
        images = Array.ConvertAll(equations, equation => Array.ConvertAll(equation.Matrices, matrix => new BallImage(matrix)));
        pivotEntries = new Ball[equations.Length];
        for (var i = 0; i < equations.Length; i++)
            Correct(i, estimate.Right(i)!);
    }

    public BallForm Form { get; }

    /// <summary>One parameter for each equation, λ first, each a ball without a radius.</summary>
    public Ball[] Parameters { get; private set; }

    /// <summary>The right vectors, rounded.</summary>
    public Vec[] Rights { get; }

    /// <summary>The place of a large entry in each right vector.</summary>
    public int[] Pivots { get; }

    /// <summary>Whether those entries are proved not to be zero.</summary>
    public bool HasPivots => Array.TrueForAll(pivotEntries, entry => entry.Lower > 0);

    /// <summary>The weights at the parameters, with each term on the sheet that continues the estimate's.</summary>
    public BallWeights Weights() => Form.At(Parameters, (t, principal) => NearestSheet(Form.Form.Terms[t], principal, termValues[t]));

    /// <summary>Σ weights[j] A_j x for one equation.</summary>
    public (Vec Center, double[] Radii) Apply(int equation, Ball[] weights) => BallImage.Combine(weights, images[equation]);

    public void Move(Complex[] step) => Parameters = [.. Parameters.Zip(step, (value, by) => new Ball(value.Center + by))];

    public void Correct(int equation, Vec correction)
    {
        Array.ForEach(images[equation], image => image.Add(correction));
        Rights[equation].Add(1, correction);
        pivotEntries[equation] += correction[Pivots[equation]];
    }

    private static int NearestSheet(NonlinearTerm term, Complex principal, Complex value) =>
        Enumerable.Range(0, term.Sheets).MinBy(sheet => ((term.Rotation(sheet) * principal) - value).Magnitude);
}
