using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Refinement;
using CreateMatrix = MathNet.Numerics.LinearAlgebra.CreateMatrix;

namespace Twopar.Sweeps;

/// <summary>
/// The problem at one value of the parameter, which gives its eigenpairs their slopes: C0 [dλ; dμ] = −[v_iᴴ (∂T_i/∂p) x_i] dp.
/// ∂T/∂p is a difference over two values close by. A scalar's factors are kept in double-double, so there it has every digit.
/// </summary>
internal sealed class Station
{
    /// <summary>The relative step of the difference: where factors have 32 digits, and where it balances rounding in 16.</summary>
    private const double PreciseStep = 1e-9, PlainStep = 1e-5;

    /// <summary>The relative difference below which the slopes of a multiple eigenvalue are one, so that any basis will do.</summary>
    private const double SameSlope = 1e-7;

    /// <summary>The share of its unit below which a defective coordinate is zero. Refinement nears zero without reaching it.</summary>
    private const double Zero = 1e-12;

    /// <summary>The overlap from which two unit vectors are the same.</summary>
    public const double Parallel = 1 - 1e-6;

    private readonly (Form Form, double Weight)[] stencil = [];
    private readonly double step;
    private readonly bool isPrecise;

    /// <exception cref="TwoparException">There is no problem at this value.</exception>
    public Station(Family family, Extent extent, double value)
    {
        (Value, Form) = (value, family.At(value));
        isPrecise = family.Sample is not null && Array.TrueForAll(Form.Terms, term => term.Precise is not null);
        step = extent.Step(value, isPrecise ? PreciseStep : PlainStep);
        var (near, far) = value - step < extent.Least ? (value + step, value + (2 * step))
            : value + step > extent.Most ? (value - step, value - (2 * step))
            : (value - step, value + step);
        var (a, b) = (near - value, far - value);
        if (Beside(near) is { } first && Beside(far) is { } second)
            stencil = [(first, b / (a * (b - a))), (second, a / (b * (a - b)))];

        Form? Beside(double other)
        {
            try
            {
                return family.At(other) is var form && Fits(form)
                    && form.Equations.Zip(Form.Equations).All(e => e.First.Size == e.Second.Size)
                    ? form
                    : null;
            }
            catch (TwoparException)
            {
                return null;
            }
        }
    }

    public double Value { get; }

    public Form Form { get; }

    /// <summary>The eigenpairs that are known here already.</summary>
    public IReadOnlyList<Node> Known { get; set; } = [];

    /// <summary>Whether another form has the same coordinates, so that modes can be followed between the two.</summary>
    public bool Fits(Form other) => other.Equations.Length == Form.Equations.Length && other.Large.PartCount == Form.Large.PartCount;

    /// <summary>The estimate without those vectors that have another size here.</summary>
    public Estimate Fitted(Estimate estimate) => Form.Equations.Index().Aggregate(estimate, (fitted, e) =>
        fitted.Right(e.Index)?.Length == e.Item.Size ? fitted : fitted.With(e.Index, null, null));

    /// <summary>The nodes of some pairs, in order. The copies of a multiple eigenvalue get the vectors along which it splits.</summary>
    public Node[] Nodes(IReadOnlyList<JudgedPair> pairs, LambdaScale scale, Run run)
    {
        var (nodes, places) = (new Node[pairs.Count], Places(pairs, scale));
        Compute.For(places.Count, g =>
        {
            foreach (var (place, pair) in places[g].Zip(Split(places[g].ConvertAll(place => pairs[place]), run)))
                nodes[place] = NodeOf(pair, scale);
        });
        return nodes;
    }

    /// <summary>The places of some pairs, in groups that have the same eigenvalue.</summary>
    public List<List<int>> Places(IReadOnlyList<JudgedPair> pairs, LambdaScale scale)
    {
        var places = pairs.Index().ToLookup(pair => (object)pair.Item, pair => pair.Index, ReferenceEqualityComparer.Instance);
        return Multiples.Groups(Form, pairs, pair => pair.Resolution(scale))
            .ConvertAll(group => group.SelectMany(pair => places[pair]).Distinct().ToList());
    }

    public Node NodeOf(JudgedPair pair, LambdaScale scale)
    {
        var slopes = pair.IsDefective ? null : Slopes(pair.Estimate);
        var point = new ModePoint
        {
            Value = Value,
            Lambda = pair.Lambda,
            Slope = slopes?[0] ?? Complex.NaN,
            TermValues = pair.Estimate.Mu,
            Sheets = pair.Sheets,
            BackwardError = pair.BackwardError,
            Condition = pair.IsDefective ? double.PositiveInfinity : pair.Condition,
            ErrorBound = pair.IsDefective ? double.PositiveInfinity : pair.ErrorBound,
            IsDefective = pair.IsDefective,
        };
        var resolution = pair.Resolution(scale);
        double[] resolutions = [resolution, .. pair.Estimate.Mu.Select((mu, t) =>
            Math.Min(pair.Bounds[1 + t], Node.Apart * (mu.Magnitude + (Form.HasOneEquation ? 0 : Form.MuScale(pair.Lambda, t)))))];
        if (pair.IsDefective)
        {
            Complex[] units = [scale.At(pair.Lambda), .. Form.ValuesNear(scale.At(pair.Lambda), pair.Estimate.Mu)];
            resolutions = [.. resolutions.Zip(units, (own, unit) => Complex.IsFinite(unit) ? Math.Max(own, Zero * unit.Magnitude) : own)];
        }

        var noise = Math.Min(pair.Noise, resolution);
        return new(point, pair.Estimate, slopes ?? new Complex[resolutions.Length], resolutions, noise, isPrecise ? 0 : noise / step);
    }

    private Complex[]? Slopes(Estimate estimate)
    {
        var (rates, determinant) = Rates(estimate);
        var slopes = Array.ConvertAll(rates, rate => rate / determinant);
        return stencil.Length > 0 && Complex.IsFinite(slopes[0]) ? Array.ConvertAll(slopes, s => Complex.IsFinite(s) ? s : 0) : null;
    }

    /// <summary>The slopes times det C0, and det C0. Both are linear in each vector.</summary>
    private (Complex[] Rates, Complex Determinant) Rates(Estimate estimate)
    {
        var model = new LocalModel(Form, estimate);
        var rates = new Complex[1 + estimate.Mu.Length];
        foreach (var (form, weight) in stencil)
        {
            var beside = form.Equations.Zip(Form.Equations).All(e => e.First.Matrices.SequenceEqual(e.Second.Matrices))
                ? new LocalModel(form, model.Estimate, model.Projected)
                : new LocalModel(form, model.Estimate);
            for (var c = 0; c < rates.Length; c++)
            {
                for (var i = 0; i < model.Values.Length; i++)
                    rates[c] -= weight * (beside.Values[i] - model.Values[i]) * model.Influence(i, c);
                if (c > 0)
                    rates[c] += weight * (beside.Estimate.Mu[c - 1] - model.Estimate.Mu[c - 1]) * model.Determinant;
            }
        }

        return (rates, model.Determinant);
    }

    /// <summary>The copies of an eigenvalue in the basis that makes the projection of ∂T/∂p diagonal, if there is one.</summary>
    private List<JudgedPair> Split(List<JudgedPair> copies, Run run)
    {
        if (copies.Count == 1 || copies.Exists(pair => pair.IsDefective))
            return copies;
        var (m, first) = (copies.Count, copies[0].Estimate);
        if (Enumerable.Range(0, Form.Equations.Length)
            .Where(i => copies.Exists(pair => pair.Estimate.Right(i)!.Dot(first.Right(i)!).Magnitude < Parallel)).ToList() is not [var e])
        {
            return copies;
        }

        Vec[] rights = [.. copies.Select(pair => pair.Estimate.Right(e)!)], lefts = [.. copies.Select(pair => pair.Estimate.Left(e)!)];
        var entries = lefts.Select(left => Array.ConvertAll(rights, right => Rates(first.With(e, right, left)))).ToArray();
        var gram = CreateMatrix.Dense(m, m, (i, j) => entries[i][j].Determinant);
        var slopes = gram.Solve(CreateMatrix.Dense(m, m, (i, j) => entries[i][j].Rates[0]));
        var spread = (slopes - (slopes.Trace() / m * CreateMatrix.DenseIdentity<Complex>(m))).FrobeniusNorm();
        if (!(spread > (SameSlope * slopes.FrobeniusNorm()) + (isPrecise ? 0 : copies[0].Noise / step)) || !double.IsFinite(spread))
            return copies;

        var basis = slopes.Evd().EigenVectors;
        var duals = (gram * basis).Inverse().ConjugateTranspose();
        var refiner = new Refiner(Form, run);
        var turned = Enumerable.Range(0, m).Select(j => refiner.Refine(
            first.With(e, Vec.Combine([.. basis.Column(j)], rights).Normalize(), Vec.Combine([.. duals.Column(j)], lefts).Normalize()),
            mostRounds: 0)).OfType<JudgedPair>().Where(pair => pair is { IsConverged: true, IsDefective: false }).ToList();
        return turned.Count == m ? turned : copies;
    }
}
