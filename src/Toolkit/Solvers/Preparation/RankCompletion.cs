using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>
/// A singular problem made regular by a constant term S of low rank, after Hochstenbach, Mehl and Plestenjak. The eigenvalues at which
/// its rank drops further stay, with S x = 0 and vᴴS = 0. Those that the term adds lack one of the two.
/// </summary>
internal sealed record RankCompletion(Form Form, Coefficient?[] Terms)
{
    /// <summary>The backward error below which an equation is singular at a point that has no reason to be an eigenvalue.</summary>
    private const double Singular = 1e-14;

    /// <summary>The entries of each factor of a term. So few keep a large problem sparse, and are enough to be generic.</summary>
    private const int Support = 64;

    /// <summary>The share of its largest entry from which an entry of a null vector is no noise.</summary>
    private const double Significant = 1e-9;

    /// <summary>The size of S x, relative to S, below which it vanishes: for a pair with a bound, and for a defective one.</summary>
    private const double Vanishes = 1e-7, VanishesRoughly = 1e-3;

    /// <summary>The modelled seconds that finding the null vectors may take, one factorization for each.</summary>
    private const double Budget = 60;

    /// <summary>The completion; null if the problem is regular, or has too many null vectors.</summary>
    public static RankCompletion? Of(Form form, Complex target, Run run)
    {
        var (terms, deadline) = (new Coefficient?[form.Equations.Length], run.Cost + Budget);
        var near = Math.Clamp(target.Magnitude, form.Scale.Low, form.Scale.High);
        Estimate[] points =
            [.. new[] { 0.6180 * near, -1.4142 * form.Scale.High, 0.0271 * form.Scale.Low }.Select(lambda => Anywhere(form, lambda))];
        var completed = form;
        foreach (var (i, equation) in form.Equations.Index())
        {
            var size = equation.Magnitude(equation.At(points[0].Lambda, points[0].Mu)) is > 0 and var theta ? theta : 1;
            var (step, rank) = (EmptyLines(equation), 0);
            do
            {
                if (run.Cost > deadline || ++rank > equation.Size + 1)
                    return null;
                if (step is null)
                    continue;
                terms[i] =
                    Coefficient.Sum([(size, step), .. terms[i] is { } earlier ? [(1, earlier)] : Array.Empty<(Complex, Coefficient)>()]);
                var term = new Summand("the rank completion", terms[i]!, 1, 0, new Complex[equation.PartCount - 2]);
                completed = form.With(completed.Equations.Select((other, j) => j == i ? new([.. equation.Summands, term]) : other));
            }
            while ((step = NullDirection(completed, i, points, rank, run)) is not null);
        }

        return completed == form ? null : new(completed, terms);
    }

    public bool IsGenuine(JudgedPair pair) => Terms.Index().All(term => term.Item is not { } s
        || Math.Max(s.Times(pair.Estimate.Right(term.Index)!).Norm, s.Times(pair.Estimate.Left(term.Index)!, Op.Adjoint).Norm)
            <= (pair.IsDefective ? VanishesRoughly : Vanishes) * s.Norm);

    /// <summary>A point is real, so that a real problem gets a real term.</summary>
    private static Estimate Anywhere(Form form, double lambda) => new(lambda, form.HasOneEquation
        ? Array.ConvertAll(form.Terms, term => term.Value(lambda))
        : [.. form.Equations.Skip(1).Select((_, t) => 731.5 / (t + 1) * form.MuScale(lambda, t))]);

    /// <summary>Ones that join the rows that are zero in every matrix with such columns; null if there are none.</summary>
    private static SparseCoefficient<double>? EmptyLines(Equation equation)
    {
        if (Array.Exists(equation.Matrices, matrix => matrix.Magnitudes.Rows.Least > 0))
            return null;
        var all = Enumerable.Range(0, equation.Size);
        var (rows, columns) =
            (all.Except(equation.Matrices.SelectMany(m => m.NonzeroRows)), all.Except(equation.Matrices.SelectMany(m => m.NonzeroColumns)));
        var ones = rows.Zip(columns).ToDictionary(pair => pair.First, pair => new Dictionary<int, double> { [pair.Second] = 1 });
        return ones.Count == 0 ? null : Matrix(equation.Size, ones);
    }

    /// <summary>A term of rank one along a right and a left null vector that the equation has at all points; null if it has none.</summary>
    private static SparseCoefficient<double>? NullDirection(Form form, int i, Estimate[] points, int seed, Run run)
    {
        if (!Array.TrueForAll(points, point => form.NullError(i, point.Lambda, point.Mu, run) <= Singular))
            return null;
        using var factors = run.Factor(form, i, form.Equations[i].At(points[0].Lambda, points[0].Mu));
        var (right, left) = factors.SingularPair(Vec.Random(form.Equations[i].Size, seed));
        var (u, w) = (Generic(left, 2 * seed), Generic(right, (2 * seed) + 1));
        return Matrix(
            right.Length, u.ToDictionary(row => row.Key, row => w.ToDictionary(column => column.Key, column => row.Value * column.Value)));
    }

    /// <summary>A real unit vector on the largest entries of a null vector, with random sizes, and with signs that agree with it.</summary>
    private static Dictionary<int, double> Generic(Vec vector, int seed)
    {
        var (real, random) = (vector.NearestReal(), Vec.Random(vector.Length, seed + 1000));
        var least = Significant * Enumerable.Range(0, vector.Length).Max(i => vector[i].Magnitude);
        var entries = Enumerable.Range(0, vector.Length).Where(i => vector[i].Magnitude >= least)
            .OrderByDescending(i => vector[i].Magnitude).Take(Support)
            .ToDictionary(i => i, i => Math.CopySign(1 + (random[i].Magnitude * Math.Sqrt(vector.Length)), real[i].Real));
        var norm = Vectors.Norm<double>([.. entries.Values]);
        return entries.ToDictionary(entry => entry.Key, entry => entry.Value / norm);
    }

    private static SparseCoefficient<double> Matrix(int size, Dictionary<int, Dictionary<int, double>> rows)
    {
        var matrix = new SparseBuilder<double>(size, size, rows.Count);
        for (var i = 0; i < size; i++)
        {
            foreach (var (j, entry) in rows.GetValueOrDefault(i) ?? [])
                matrix.Add(j, entry);
            matrix.EndRow();
        }

        return matrix.Build();
    }
}
