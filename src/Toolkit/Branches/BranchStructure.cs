using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Branches;

/// <summary>
/// What elimination leaves of a problem: the values that the μ_t can take at each λ, and where those are singular. They are the sheets of
/// an equation's terms, or the branches of a second equation.
/// </summary>
internal sealed class BranchStructure(Form form, Run run)
{
    /// <summary>The relative width of the cluster into which rounding splits a double pole.</summary>
    private const double PoleCluster = 1e-7;

    /// <summary>The backward error below which an equation holds at a point that has no reason to solve it.</summary>
    private const double Identically = 1e-13;

    /// <summary>The same on a branch, which has lost half of its digits if it is a double one.</summary>
    private const double OnBranch = 1e-7;

    /// <summary>The modelled seconds that looking for a curve of solutions may take.</summary>
    private const double CurveBudget = 0.05;

    /// <summary>
    /// The relative step in λ after which an isolated solution is none any more, and the distance in μ of a curve that meets it.
    /// </summary>
    private const double Aside = 1e-4, Meets = 1e-2;

    /// <summary>The rows of the equation that is eliminated, or of the operator determinants of several. They are held dense.</summary>
    private const int LargestEliminated = 5000;

    /// <summary>The modelled seconds for the cube of those rows: to reduce one equation, and to solve several.</summary>
    private const double ReductionCost = 2e-9, JointCost = 1e-8;

    private readonly double eliminatedRows = OperatorProblem.SizeOf(form.Equations.Skip(1));
    private ReducedPencil[]? pencils;
    private int? shared;

    /// <summary>A direction without a meaning.</summary>
    public static Complex Anywhere { get; } = new(0.6180, 0.4142);

    /// <summary>Whether each μ_t has a pencil, and one that is small enough.</summary>
    public bool CanEliminate => !HasSeveral && eliminatedRows <= LargestEliminated;

    /// <summary>The modelled seconds that the μ at one λ take at least, known without any work; NaN if they are out of reach.</summary>
    public double LeastCost => eliminatedRows > LargestEliminated ? double.NaN
        : pencils is not null ? 0
        : (HasSeveral ? JointCost : ReductionCost) * Math.Pow(eliminatedRows, 3);

    /// <summary>Whether the μ at a λ are the eigenvalues of several further equations.</summary>
    public bool HasSeveral => form.Equations.Length > 2;

    /// <summary>The number of μ that <see cref="At"/> gives for a problem in several parameters.</summary>
    public double Branches => HasSeveral ? eliminatedRows : Pencils[0].Branches;

    /// <summary>The pencil of each μ_t, reduced.</summary>
    public ReducedPencil[] Pencils =>
        pencils ??= Array.ConvertAll(form.Pencils, pencil => ReducedPencil.Of(pencil, exact: form.HasOneEquation));

    /// <summary>The singular points of terms without a pencil.</summary>
    public SingularPoints Singular => field ??= new(form);

    /// <summary>
    /// The λ at which some μ_t is infinite. Without pencils they are all the singular points that have been surveyed so far.
    /// </summary>
    public Complex[] Poles => form.WithoutPencil is not null
        ? [.. Singular.Poles.Union(Singular.BranchPoints).Union(Singular.Essentials.Select(known => known.Point))]
        : field ??= !CanEliminate ? []
            : Numbers.Distinct(Pencils.SelectMany(pencil => pencil.Poles), PoleCluster, PoleCluster * form.Scale.Low);

    /// <summary>For each term, the points at which its cuts may end.</summary>
    public Complex[][] BranchPoints => form.WithoutPencil is not null
        ? [.. form.Terms.Select(_ => Singular.BranchPoints.ToArray())]
        : field ??= [.. form.Terms.Select((term, t) => Cuts.BranchPoints(term, Pencils[t]))];

    /// <summary>The number of the second equation's branches on which the first holds for every λ: a curve of solutions.</summary>
    public int SharedBranches => shared ??= CountShared();

    /// <summary>Whether such a curve has been met with.</summary>
    public bool HasCurve => shared > 0;

    /// <summary>The modelled seconds of <see cref="SecondValues"/>.</summary>
    public double ValuesCost => HasSeveral ? LeastCost
        : form.HasOneEquation ? 0 : 2e-9 * Math.Pow(Pencils[0].Size, 2) * (Pencils[0].Size + (5.0 * Pencils[0].Branches));

    /// <summary>The combinations of sheets that a disc needs: all those of a term whose cut meets it, and else the principal one.</summary>
    public int[][] SheetsIn(Complex center, double radius) =>
        Sheets(t => run.Options.AllSheets || !Cuts.AvoidDisc(form.Terms[t], BranchPoints[t], center, radius));

    /// <summary>The combinations of all sheets of some terms with the principal sheets of the others.</summary>
    public int[][] Sheets(Func<int, bool> takesAll)
    {
        IEnumerable<int[]> tuples = [[]];
        foreach (var (t, term) in form.Terms.Index())
        {
            var sheets = Enumerable.Range(0, term.Sheets > 1 && takesAll(t) ? term.Sheets : 1);
            tuples = tuples.SelectMany(tuple => sheets.Select(int[] (sheet) => [.. tuple, sheet]));
        }

        return [.. tuples];
    }

    /// <summary>Whether a cut of any term meets a disc.</summary>
    public bool IsCut(Complex center, double radius) =>
        form.Terms.Where((term, t) => term.Sheets > 1 && !Cuts.AvoidDisc(term, BranchPoints[t], center, radius)).Any();

    /// <summary>The μ on each of the given sheets, or on each branch of the second equation that is no curve of solutions.</summary>
    public Complex[][] At(Complex lambda, int[][] sheets) => form.HasOneEquation
        ? OnSheets(lambda, sheets)
        : HasSeveral ? JointValues(lambda)
        : [.. Isolated(lambda, SecondValues(lambda)).Select(mu => new[] { mu })];

    /// <summary>All finite μ of the second equation; a NaN exactly at a pole.</summary>
    public Complex[] SecondValues(Complex lambda)
    {
        run.Spend(ValuesCost);
        if (Pencils[0].IsDegenerate)
            return Roots(form.Pencils[0], lambda).Values;
        return Pencils[0].Eliminate(lambda) is { } elimination ? Eigensolver.Of(elimination.G, vectors: false).Values : [Complex.NaN];
    }

    /// <summary>Those of the second equation's values that lie on no curve of solutions.</summary>
    public IEnumerable<Complex> Isolated(Complex lambda, Complex[] values) =>
        SharedBranches == 0 ? values : values.OrderBy(mu => NullError(0, lambda, mu)).Skip(SharedBranches);

    /// <summary>Whether a curve of solutions passes through (λ, μ); without a μ, whether another branch crosses one at λ.</summary>
    public bool IsOnCurve(Complex lambda, Complex? mu)
    {
        if (SharedBranches == 0)
            return false;
        var beside = lambda + (Aside * form.Scale.At(lambda) * Anywhere);
        var values = SecondValues(beside).OrderBy(value => NullError(0, beside, value)).ToArray();
        return values[..SharedBranches].Any(onCurve => (mu is { } given ? [given] : values[SharedBranches..]).Any(
            value => (value - onCurve).Magnitude <= Meets * (onCurve.Magnitude + (1e3 * form.MuScale(lambda, 0)))));
    }

    /// <summary>Whether the second equation is singular at λ whatever μ is.</summary>
    public bool HoldsForEveryMu(Complex lambda) => form.Equations.Length == 2
        && Array.TrueForAll([1e3, 1], size => NullError(1, lambda, size * Anywhere * form.MuScale(lambda, 0)) < Identically);

    /// <summary>The finite μ at which an equation in two parameters is singular, with their vectors.</summary>
    public static FiniteSpectrum Roots(Equation equation, Complex lambda) =>
        FiniteSpectrum.Of(equation.Assemble(equation.At(lambda, 0)).ToDense<Complex>(), equation.Assemble(equation.Along(0, -1))
            .ToDense<Complex>());

    private Complex[][] OnSheets(Complex lambda, int[][] sheets)
    {
        var principal = Array.ConvertAll(form.Terms, term => term.Value(lambda));
        return Array.ConvertAll(sheets, Complex[] (tuple) => [.. principal.Select((value, t) => form.Terms[t].Rotation(tuple[t]) * value)]);
    }

    /// <summary>The eigenvalues of all equations but the first, at a fixed λ; NaN if those are singular.</summary>
    private Complex[][] JointValues(Complex lambda)
    {
        run.Spend(ValuesCost);
        var rest = new OperatorProblem([.. form.Equations.Skip(1).Select(
            Coefficient[] (equation) => [equation.Assemble(equation.At(lambda)), .. equation.Collected.Matrices[2..]])]);
        return rest.Eigenvalues() ?? [[.. form.Equations.Skip(1).Select(_ => Complex.NaN)]];
    }

    private int CountShared()
    {
        if (form.Equations.Length != 2 || !(LeastCost <= CurveBudget)
            || ValuesCost + (Pencils[0].Branches * form.Large.Analysis.FactorCost(real: false)) > CurveBudget)
            return 0;
        Complex[] points = [form.Scale.High * Anywhere, form.Scale.Low * Anywhere * Anywhere];
        return points.Min(lambda => SecondValues(lambda).Count(mu => NullError(0, lambda, mu) < OnBranch));
    }

    private double NullError(int equation, Complex lambda, Complex mu) => form.NullError(equation, lambda, [mu], run);
}
