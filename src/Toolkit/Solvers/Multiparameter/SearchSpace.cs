using Twopar.Branches;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>
/// A growing basis V for one equation's eigenvectors, on which the equation is projected after its factors F at the target have been
/// divided out: F⁻¹T = I + Σ (λ_j − σ_j) F⁻¹A_j. Its residuals then measure the error of a vector, however fine the mesh is.
/// </summary>
internal sealed class SearchSpace : IDisposable
{
    /// <summary>How many times nearer than the next an eigenvalue may be to F's point. A nearer one would swamp all images.</summary>
    private const double Swamps = 1e3;

    /// <summary>The share of the way to that next eigenvalue by which F then moves, and the most that it may change by.</summary>
    private const double Aside = 0.37, MostChange = 1e-2;

    /// <summary>The share of a vector outside the basis below which it is rounding.</summary>
    private const double Negligible = 1e-9;

    private readonly Equation equation;
    private readonly Complex[] point;
    private readonly Subspace basis;

    /// <summary>For each parameter, the columns of C in F⁻¹A_j V = F⁻¹U C.</summary>
    private readonly List<Complex[]>[] images;

    /// <summary>
    /// For each parameter, a basis U of A_j V, with F⁻¹U. A solve for each vector of V would give an A_j of low rank the full rank of
    /// its rounding errors, and the projected problem many false eigenvalues.
    /// </summary>
    private readonly (Subspace Loads, List<Vec> Solved)[] ranges;

    /// <summary>How many of the images have been offered to the basis.</summary>
    private int offered;
    private int seed;

    /// <param name="form">The problem, linear in its parameters.</param>
    /// <param name="index">The equation.</param>
    /// <param name="target">A value for each parameter.</param>
    /// <param name="run">The call.</param>
    public SearchSpace(Form form, int index, Complex[] target, Run run)
    {
        (equation, point, basis) = (form.Equations[index], target, new(form.Equations[index].Size));
        images = Array.ConvertAll(target, _ => new List<Complex[]>());
        ranges = Array.ConvertAll(target, _ => (new Subspace(equation.Size), new List<Vec>()));
        Factors = run.Factor(form, index, Weights);

        Complex[] direction = [.. target.Select((_, j) =>
            OperatorProblem.Generic(j) * SmallSystems.Reciprocal(equation.Magnitude(equation.PartWeights(1 + j))))];
        var along = equation.Along(direction[0], direction.AsSpan(1));
        var nearest = Image(along, Image(along, Random()).Normalize()).Normalize();
        var next = Apart(Image(along, Apart(Image(along, Apart(Random()).Normalize())).Normalize())).Norm;
        if (Image(along, nearest).Norm < Swamps * next)
            return;
        var step = Math.Min(Aside / next, MostChange * (equation.Magnitude(Weights) is > 0 and var theta ? theta : 1));
        point = [.. target.Zip(direction, (value, slope) => value + (step * slope))];
        Factors.Dispose();
        Factors = run.Factor(form, index, Weights);

        Vec Apart(Vec vector) => vector.Add(-nearest.Dot(vector), nearest);
    }

    /// <summary>F.</summary>
    public IFactorization Factors { get; }

    /// <summary>The equation's weights in F.</summary>
    public Complex[] Weights => equation.At(point[0], point.AsSpan(1));

    public int Count => basis.Count;

    /// <summary>The projected problem, which is of the same kind as the large one.</summary>
    public static Form Projected(Form form, SearchSpace[] spaces) => form.With(spaces.Select(space => space.Projected()));

    /// <summary>An eigenpair of the projected problem as an estimate for the large one.</summary>
    public static Estimate Lifted(SearchSpace[] spaces, Estimate ritz) => spaces.Index().Aggregate(
        new Estimate(ritz.Lambda, ritz.Mu), (estimate, space) =>
            estimate.With(space.Index, space.Item.Lifted(ritz.Right(space.Index)!), null));

    /// <summary>V c.</summary>
    public Vec Lifted(Vec coordinates) => basis.Combine(coordinates.As<Complex>().Column(0));

    /// <summary>Vᴴx.</summary>
    public Vec Project(Vec vector) => basis.Project(vector);

    /// <summary>F⁻¹T V c at an estimate's parameters.</summary>
    public Vec Residual(Estimate ritz, Vec coordinates)
    {
        var x = Lifted(coordinates);
        Complex[] step = [.. point.Select((value, j) => ritz.Coordinate(j) - value)];
        return Image(equation.Along(step[0], step.AsSpan(1)), x).Add(1, x);
    }

    /// <summary>Extends the basis by what is new in a vector, and says whether anything was.</summary>
    public bool TryExtend(Vec vector)
    {
        if (!(basis.Outside(vector).Norm > Negligible * vector.Norm) || !basis.TryExtend(vector))
            return false;
        foreach (var (j, (loads, solved)) in ranges.Index())
        {
            images[j].Add(loads.Add(equation.Apply(equation.PartWeights(1 + j), basis[Count - 1])));
            if (loads.Count > solved.Count)
                solved.Add(Factors.SolveInPlace(loads[solved.Count]));
        }

        return true;
    }

    /// <summary>Extends the basis by the longest parts that some vectors have outside it, up to a size and while they matter.</summary>
    public void Extend(IEnumerable<Vec> vectors, int size, double least)
    {
        // A real basis keeps a real problem's projection real.
        var rests = vectors.SelectMany(vector => equation.IsReal && Factors.IsReal && !vector.IsReal
            ? [Part(vector, entry => entry.Real), Part(vector, entry => entry.Imaginary)]
            : new[] { vector }).Select(basis.Outside).ToList();
        while (Count < size && rests.MaxBy(rest => rest.Norm) is { } longest && longest.Norm > least && TryExtend(longest))
        {
            var added = basis[Count - 1];
            rests.ForEach(rest => rest.Add(-added.Dot(rest), added));
        }

        static Vec Part(Vec vector, Converter<Complex, double> part) => Vec.Of(Array.ConvertAll(vector.As<Complex>().Data, part));
    }

    /// <summary>Extends the basis by a random vector, after steps of inverse iteration have favoured what is near the target.</summary>
    public bool TryFresh() => TryExtend(Enumerable.Range(0, 2 * images.Length).Aggregate(Random(), (vector, step) =>
        Image(equation.PartWeights(1 + (step % images.Length)), vector) is { Norm: > 0 } image ? image.Normalize() : vector));

    /// <summary>Extends the basis to a size, as a Krylov space of all F⁻¹A_j, and at random where that ends.</summary>
    public void Fill(int size)
    {
        while (Count < Math.Min(size, equation.Size))
        {
            Compute.ThrowIfCancelled();
            if (offered < Count * images.Length)
            {
                var (column, j) = Math.DivRem(offered++, images.Length);
                TryExtend(Combined(images[j][column], ranges[j].Solved, equation.Size));
            }
            else if (!TryFresh())
            {
                TryExtend(Random());
            }
        }
    }

    /// <summary>Empties the basis.</summary>
    public void Clear()
    {
        basis.Truncate(offered = 0);
        Array.ForEach(images, image => image.Clear());
        foreach (var (loads, solved) in ranges)
        {
            loads.Truncate(0);
            solved.Clear();
        }
    }

    public void Dispose() => Factors.Dispose();

    private static Vec Combined(Complex[] weights, List<Vec> vectors, int length) =>
        weights is [] ? Vec.Zero(length) : Vec.Combine(weights, [.. vectors.Take(weights.Length)]);

    private Equation Projected()
    {
        // Projecting before combining keeps the rank also in rows that are tiny, and that balancing will enlarge.
        List<Vec>[] parts = [.. ranges.Select(range => range.Solved.ConvertAll(Cleaned))
            .Zip(images, (projected, columns) => columns.ConvertAll(column => Combined(column, projected, Count)))];
        return Equation.OfParts(equation.Letter,
        [
            Matrix((i, j) => parts.Zip(point).Aggregate(i == j ? Complex.One : 0, (sum, part) => sum - (part.Second * part.First[j][i]))),
            .. parts.Select(part => Matrix((i, j) => part[j][i])),
        ]);

        Coefficient Matrix(Func<int, int, Complex> entry) => Coefficient.Of(Dense<Complex>.Create(Count, Count, entry));
    }

    /// <summary>Vᴴx, with exact zeros where the basis has made it vanish.</summary>
    private Vec Cleaned(Vec vector)
    {
        var (least, entries) = (Negligible * vector.Norm, basis.Project(vector).As<Complex>().Data);
        return Vec.CopyOf<Complex>(Array.ConvertAll(entries, entry => entry.Magnitude > least ? entry : 0));
    }

    private Vec Image(Complex[] weights, Vec vector) => Factors.SolveInPlace(equation.Apply(weights, vector));

    private Vec Random() => Vec.Random(equation.Size, 200 + seed++);
}
