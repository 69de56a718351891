using Twopar.LinearAlgebra;

namespace Twopar.Solvers;

/// <summary>
/// Eigenvectors for one λ mix the branches. Multiplying by μ is X ↦ X Gᵀ, which commutes with the pencil,
/// so its eigenvectors within the cluster's span are the pure ones.
/// </summary>
/// <param name="linearization">The linearization.</param>
/// <param name="states">The cluster.</param>
/// <param name="eliminations">For each state, each term's elimination at its λ.</param>
internal sealed class Separation(Linearization linearization, List<State> states, IReadOnlyList<Elimination[]> eliminations)
{
    /// <summary>As many states as the cluster has.</summary>
    /// <param name="unit">The length against which distances in λ are judged.</param>
    /// <param name="anyBranch">Whether all branches are wanted alike.</param>
    public List<State> Of(double unit, bool anyBranch)
    {
        var (count, length) = (states.Count, linearization.Large.Size * linearization.Branches);
        var (span, images, mixed) = (new Dense<Complex>(length, count), new Dense<Complex>(length, count), false);
        for (var k = 0; k < count; k++)
        {
            X(k).CopyTo(linearization.X(span.ColumnRange(k, 1)));
            Products.Times(X(k), Multiplier(k)).CopyTo(linearization.X(images.ColumnRange(k, 1)));
            var (a, b) = (Vec.CopyOf<Complex>(span.Column(k)), Vec.CopyOf<Complex>(images.Column(k)));
            mixed |= b.Add(-a.Dot(b) / a.Dot(a), a).Norm > 1e-9 * a.Norm;
        }

        if (!mixed || count > length)
            return states;
        var qr = new Qr<Complex>(span);
        var (q, whole) = (qr.Q(count), SmallSystems.Norm(images));
        var action = Products.Times(q, images, Op.Adjoint);
        Products.Multiply(-Complex.One, q, Op.None, action, Op.None, Complex.One, images);
        if (anyBranch && SmallSystems.Norm(images) > 1e-6 * whole && Split() is { } parts)
            return parts;
        return SmallSystems.TrySolve(qr.R.Block(0, 0, count, count).Copy(), action) ? Recombined(action, unit) : states;
    }

    private Dense<Complex> X(int k) => linearization.X(states[k].Right.As<Complex>());

    /// <summary>The matrix that multiplies X from the right by a blend of the μ_t, which tells all branches apart.</summary>
    private Dense<Complex> Multiplier(int k)
    {
        var blend = new Dense<Complex>(linearization.Branches, linearization.Branches);
        for (var t = 0; t < linearization.Couplings.Length; t++)
        {
            var weight = SmallSystems.Reciprocal(SmallSystems.Norm(eliminations[0][t].G)) / Math.Sqrt(t + 1.5);
            Vectors.Axpy<Complex>(weight, linearization.Couplings[t].Along(eliminations[k][t].G).Data, blend.Data);
        }

        return blend;
    }

    private List<State> Recombined(Dense<Complex> action, double unit)
    {
        // λ joins in, so that states with the same μ stay apart if their λ differ.
        for (var k = 0; k < states.Count; k++)
            action[k, k] += (states[k].Lambda - states[0].Lambda) / unit;
        var mixtures = Eigensolver.Of(action).Right;
        Vec[] vectors = [.. states.Select(state => state.Right)];
        return [.. Enumerable.Range(0, states.Count).Select(j =>
        {
            var lambda = states[0].Lambda;
            for (var k = 0; k < states.Count; k++)
                lambda += Scalar.AbsSquared(mixtures[k, j]) * (states[k].Lambda - states[0].Lambda);
            return new State(lambda, Vec.Combine(mixtures.Column(j), vectors));
        })];
    }

    /// <summary>
    /// A search that needs only some copies of a λ finds a span with no pure states in it. But each branch's part of a state is one.
    /// These are the largest independent parts, without their Y; null if there are too few.
    /// </summary>
    private List<State>? Split()
    {
        var (basis, profiles) = (Eigensolver.Of(Multiplier(0)).Right, Dense<Complex>.Identity(linearization.Branches));
        if (!SmallSystems.TrySolve(basis.Copy(), profiles))
            return null;
        var (n, parts) = (linearization.Large.Size, new List<(double Size, Dense<Complex> X, int Branch)>());
        var resolved = Enumerable.Range(0, states.Count).Select(k => Products.Times(X(k), basis)).ToArray();
        for (var branch = 0; branch < basis.Columns; branch++)
        {
            var qr = new Qr<Complex>(Dense<Complex>.Create(n, states.Count, (i, k) => resolved[k][i, branch]), pivot: true);
            var (q, r) = (qr.Q(Math.Min(n, states.Count)), qr.R);
            parts.AddRange(Enumerable.Range(0, q.Columns).Select(j => (r[j, j].Magnitude, q.ColumnRange(j, 1), branch)));
        }

        parts = [.. parts.OrderByDescending(part => part.Size).Take(states.Count)];
        return parts[^1].Size < 1e-6 * parts[0].Size ? null : [.. parts.Select(part =>
        {
            var source = Enumerable.Range(0, states.Count)
                .MaxBy(k => Vectors.Dot<Complex>(part.X.Column(0), resolved[k].Column(part.Branch)).Magnitude);
            var state = new Dense<Complex>((int)linearization.Size, 1);
            Products.Times(part.X, profiles.Block(part.Branch, 0, 1, profiles.Columns)).CopyTo(linearization.X(state));
            return new State(states[source].Lambda, Vec.CopyOf<Complex>(state.Column(0)));
        })];
    }
}
