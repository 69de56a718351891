using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Refinement;

/// <summary>
/// The eigenvectors of a multiple eigenvalue: all products x_1 ⊗ x_2 ⊗ … of the equations' null vectors. Each equation gets
/// orthonormal right vectors, and the left ones that are dual to them.
/// </summary>
internal static class Eigenspace
{
    /// <summary>The part of a unit vector outside the known ones from which it is a further one, and no noisy copy.</summary>
    private const double Distinct = 1e-3;

    /// <summary>The steps that take a random vector into the null space, if that has room for it.</summary>
    private const int MostSteps = 4;

    /// <summary>
    /// The relative gap below which the vectors of neighbouring eigenvalues are not orthogonal to working precision by themselves.
    /// </summary>
    private const double Neighbouring = 1e-3;

    /// <summary>The pairs whose eigenvectors are independent of the earlier ones, by Cholesky's method on their Gram matrix.</summary>
    public static List<JudgedPair> Independent(Form form, IEnumerable<JudgedPair> pairs)
    {
        var (kept, rows) = (new List<JudgedPair>(), new List<Complex[]>());
        foreach (var pair in pairs)
        {
            var row = new Complex[kept.Count + 1];
            for (var j = 0; j < kept.Count; j++)
                row[j] = (Overlap(kept[j].Estimate, pair.Estimate) - Vectors.Dot<Complex>(rows[j]
                    .AsSpan(0, j), row.AsSpan(0, j))) / rows[j][j];
            row[^1] = Math.Sqrt(1 - row.Sum(Scalar.AbsSquared));
            if (!(row[^1].Real > Distinct))
                continue;
            kept.Add(pair);
            rows.Add(row);
        }

        return kept;

        Complex Overlap(Estimate a, Estimate b) =>
            form.Equations.Select((_, i) => a.Right(i)!.Dot(b.Right(i)!)).Aggregate(Complex.Multiply);
    }

    /// <summary>Pairs with orthogonal eigenvectors for the eigenvalue that some pairs share: as many as exist, up to a number.</summary>
    public static List<JudgedPair> Basis(Refiner refiner, IReadOnlyList<JudgedPair> members, int most)
    {
        var (form, sharpest) = (refiner.Form, members.MinBy(pair => (pair.IsDefective, pair.ErrorBound))!.Estimate);
        var at = new Residuals(new LocalModel(form, sharpest));
        using var corrector = refiner.CorrectorAt(sharpest);
        var spaces = form.Equations.Select((equation, i) =>
            Extended(new(equation.Size), i, Op.None, members.Select(p => p.Estimate.Right(i)!), 0)).ToArray();
        for (var i = spaces.Length - 1; i >= 0; i--)
            Extended(spaces[i], i, Op.None, [],
                (int)Math.Ceiling(most / spaces.Where((_, j) => j != i).Aggregate(1.0, (n, s) => n * Math.Max(s.Count, 1))));

        IEnumerable<Estimate> estimates = [sharpest];
        foreach (var (i, rights) in spaces.Index())
        {
            var lefts = Extended(new(form.Equations[i].Size), i, Op.Adjoint, members.Select(pair => pair.Estimate.Left(i)!), rights.Count);
            var pairs = Dual(form.Equations[i], at.Model.Direction(i), rights, lefts);
            estimates = estimates.SelectMany(estimate => pairs.Select(pair => estimate.With(i, pair.Right, pair.Left)));
        }

        return [.. estimates.Take(most).Select(estimate => refiner.Refine(estimate, mostRounds: 0))
            .OfType<JudgedPair>().Where(pair => pair.IsConverged)];

        // Takes in the given vectors, and then random ones until the space has a size or no room is left.
        Subspace Extended(Subspace space, int i, Op op, IEnumerable<Vec> given, int size)
        {
            foreach (var vector in given)
                if (space.Outside(vector) is { Norm: > Distinct } rest)
                    TryAdd(space, i, op, rest);
            while (space.Count < Math.Min(size, form.Equations[i].Size)
                && TryAdd(space, i, op, space.Outside(Vec.Random(form.Equations[i].Size, seed: 100 + space.Count))))
            {
                Compute.ThrowIfCancelled();
            }

            return space;
        }

        bool TryAdd(Subspace space, int i, Op op, Vec vector)
        {
            for (var step = 0; double.IsNormal(vector.Normalize().Norm); step++)
            {
                vector = space.Outside(vector).Normalize();
                if (form.Equations[i]
                    .Apply(at.Model.Weights[i], vector, op).Norm <= Math.Max(2 * refiner.Run.Goal * at.Theta(i), 2 * at.Right(i)))
                    return space.TryExtend(vector);
                if (step == MostSteps)
                    break;
                vector = space.Outside(corrector.TowardsNullSpace(at, i, vector, op));
            }

            return false;
        }
    }

    /// <summary>
    /// The real eigenpairs of a Hermitian pencil A − λB with vectors that are orthogonal in B, by Gram and Schmidt's method among
    /// neighbours. A pair stays as it is where that would spoil it, as it may if B is indefinite.
    /// </summary>
    public static List<JudgedPair> OrthogonalInMass(Form form, List<JudgedPair> pairs, Run run)
    {
        if (form is not { HasOneEquation: true, Terms: [], Large.IsHermitian: true })
            return pairs;
        var done = new List<(JudgedPair Pair, Lazy<Vec> Image)>();
        foreach (var pair in pairs)
        {
            var neighbours = done.FindAll(other => AreNeighbours(other.Pair, pair));
            var x = pair.Estimate.X.Copy();
            foreach (var (other, image) in neighbours.Concat(neighbours))
                x.Add(-image.Value.Dot(x) / image.Value.Dot(other.Estimate.X), other.Estimate.X);
            var turned = neighbours.Count > 0 ? JudgedPair.Of(form, pair.Estimate.With(0, x.Normalize(), x), run) : pair;
            var kept = turned.IsConverged && !turned.IsDefective ? turned : pair;
            done.Add((kept, new(() => form.Large.Apply(form.Large.PartWeights(1), kept.Estimate.X))));
        }

        return done.ConvertAll(item => item.Pair);

        static bool AreNeighbours(JudgedPair a, JudgedPair b) => a.Lambda.Imaginary == 0 && b.Lambda.Imaginary == 0 && !a.IsDefective
            && !b.IsDefective && (a.Lambda - b.Lambda).Magnitude <= (Neighbouring * a.Lambda.Magnitude) + a.ErrorBound + b.ErrorBound;
    }

    /// <summary>
    /// Each right vector with the left one for which VᴴT′X is diagonal. That gives every copy a condition number of its own.
    /// </summary>
    private static (Vec Right, Vec Left)[] Dual(Equation equation, Complex[] direction, Subspace rights, Subspace lefts)
    {
        var size = Math.Min(rights.Count, lefts.Count);
        var images = Enumerable.Range(0, size).Select(j => lefts.Project(equation.Apply(direction, rights[j]))).ToArray();
        var duals = Dense<Complex>.Identity(size);
        if (!SmallSystems.TrySolve(Dense<Complex>.Create(size, size, (j, i) => Complex.Conjugate(images[j][i])), duals))
            duals = Dense<Complex>.Identity(size);
        return [.. Enumerable.Range(0, size).Select(j => (rights[j], lefts.Combine(duals.Column(j)).Normalize()))];
    }
}
