using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>An operator that a Krylov method can work on.</summary>
internal interface IOperator
{
    int Size { get; }

    /// <summary>Writes the operator times <paramref name="x"/> to <paramref name="y"/>.</summary>
    void Apply<T>(Dense<T> x, Dense<T> y)
        where T : unmanaged, INumberBase<T>;

    /// <summary>Writes a random start vector.</summary>
    void Randomize<T>(Dense<T> x, Noise noise)
        where T : unmanaged, INumberBase<T>;
}

/// <summary>A Ritz value, with the residual of its Schur vector.</summary>
internal readonly record struct Ritz(Complex Value, double Residual)
{
    public double RelativeResidual => Residual / Value.Magnitude;
}

/// <summary>
/// Stewart's Krylov–Schur decomposition, Op V = V H + v bᵀ, with its moves: extend, analyse, truncate and lock.
/// When to make them is the caller's policy.
/// </summary>
internal abstract class KrylovSchur
{
    /// <summary>The number of columns of V.</summary>
    public int Length { get; protected set; }

    /// <summary>The length that there is room for.</summary>
    public int Capacity { get; protected set; }

    /// <summary>The Frobenius norm of H: a lower estimate of the operator's.</summary>
    public abstract double Norm { get; }

    /// <summary>Whether, but for a chance of about 1e-5, no value watched since <see cref="Lock"/> is an eigenvalue once more.</summary>
    public abstract bool ExcludesWatched { get; }

    /// <summary>
    /// Starts from a random vector. The basis is kept orthogonal well beyond the tolerance that its residuals are to reach.
    /// </summary>
    public static KrylovSchur Start(IOperator op, bool real, int capacity, double tolerance = 0) =>
        real ? new KrylovSchur<double>(op, capacity, tolerance) : new KrylovSchur<Complex>(op, capacity, tolerance);

    /// <summary>One Arnoldi step.</summary>
    public abstract void Extend();

    /// <summary>The Ritz values by ascending key. The moves below refer to this order, until the next step.</summary>
    public abstract Ritz[] Analyse(Func<Complex, double> key);

    /// <summary>The first Ritz vectors.</summary>
    public abstract Vec[] RitzVectors(int count);

    /// <summary>Keeps the first Schur vectors, and makes room for a given length.</summary>
    public abstract void Truncate(int keep, int capacity);

    /// <summary>Keeps the first Schur vectors as exact, and goes on from a fresh random vector, watching for the given values.</summary>
    public abstract void Lock(int keep, Complex[] watched);

    /// <summary>Lets go of the basis, which a caller's stack frame might otherwise keep alive. No move may follow.</summary>
    public abstract void Release();
}

/// <inheritdoc/>
internal sealed class KrylovSchur<T> : KrylovSchur
    where T : unmanaged, INumberBase<T>
{
    private const double Chance = 1e-5;

    private readonly IOperator op;
    private readonly double orthogonal;
    private readonly Noise noise = new(seed: 1);
    private Dense<T> basis;
    private Dense<T> h;
    private Schur<T>? schur;

    // A further copy of the watched value θ would have a left eigenvector ℓ orthogonal to the locked vectors. Row i holds
    // ℓᴴV for θ_i, relative to ℓᴴ(fresh start), as Arnoldi's recurrence fixes it. V is orthonormal, so if the row grows
    // large, ℓᴴ(fresh start) is tiny, and a random vector is unlikely to be that.
    private Dense<Complex> shadows;
    private Complex[] watched = [];

    public KrylovSchur(IOperator op, int capacity, double tolerance)
    {
        (this.op, orthogonal) = (op, Math.Max(16 * Scalar.Roundoff, 1e-5 * tolerance));
        Reserve(capacity);
        op.Randomize(basis.ColumnRange(1, 1), noise);
        op.Apply(basis.ColumnRange(1, 1), basis.ColumnRange(0, 1));
        if (!Normalize(basis.Column(0), Vectors.Norm<T>(basis.Column(0))))
            Restart();
    }

    public override double Norm => SmallSystems.Norm(h.Block(0, 0, Length + 1, Length));

    public override bool ExcludesWatched => watched.Length == 0 || Length == op.Size;

    public override void Extend()
    {
        Compute.ThrowIfCancelled();
        var next = basis.ColumnRange(Length + 1, 1);
        op.Apply(basis.ColumnRange(Length, 1), next);
        var column = h.Column(Length)[..(Length + 1)];
        var norm = Orthogonalization.Against(basis.ColumnRange(0, Length + 1), next.Column(0), column, orthogonal);
        if (!double.IsFinite(norm))
            throw new NoConvergenceException("The shifted problem overflowed.");

        // After a breakdown the space is invariant, and any new direction continues it.
        var noiseLevel = 4 * Scalar.Roundoff * Vectors.Norm<T>(column);
        var brokeDown = norm <= noiseLevel || Length + 1 == op.Size || !Normalize(next.Column(0), norm);
        h[Length + 1, Length] = Scalar.From<T>(brokeDown ? 0 : norm);
        ExtendShadows(Math.Max(norm, noiseLevel));
        Length++;
        if (brokeDown && Length < op.Size)
            Restart();
    }

    public override Ritz[] Analyse(Func<Complex, double> key)
    {
        schur = new Schur<T>(h.Block(0, 0, Length, Length));
        schur.Sort(key);
        var b = Products.Times(h.Block(Length, 0, 1, Length), schur.Vectors);
        var values = schur.Values;
        var ritz = new Ritz[Length];
        for (var i = 0; i < Length; i++)
        {
            var partner = Scalar.IsComplex<T>() ? i : i + Math.Sign(values[i].Imaginary);
            ritz[i] = new(values[i], Math.Max(Scalar.Abs(b[0, i]), Scalar.Abs(b[0, partner])));
        }

        return ritz;
    }

    public override Vec[] RitzVectors(int count)
    {
        var coordinates = schur!.Eigenvectors();
        var vectors = new Vec[count];
        for (var i = 0; i < count; i++)
            vectors[i] = Vec.Uninitialized(op.Size, real: !Scalar.IsComplex<T>() && coordinates.ColumnRange(i, 1).HasRealEntries());

        // Each block of the basis serves all vectors while it is in the cache.
        Chunks.For(op.Size, Math.Max(1024, 2 * Chunks.CacheBytes / Unsafe.SizeOf<T>() / Length), (first, rows) =>
        {
            var block = basis.Block(first, 0, rows, Length);
            for (var i = 0; i < count; i++)
            {
                var z = coordinates.ColumnRange(i, 1);
                if (block is Dense<double> real && !vectors[i].IsReal)
                    Products.MultiplyMixed(1, real, Op.None, z, 0, vectors[i].As<Complex>().Block(first, 0, rows, 1));
                else
                    Products.Multiply(T.One, block, Op.None, z.To<T>(), Op.None, T.Zero, vectors[i].As<T>().Block(first, 0, rows, 1));
            }
        });
        return vectors;
    }

    public override void Truncate(int keep, int capacity)
    {
        keep = WithPartner(keep);
        var z = schur!.Vectors.ColumnRange(0, keep);
        var b = Products.Times(h.Block(Length, 0, 1, Length), z);
        Orthogonalization.Rotate(basis.ColumnRange(0, Length), z);
        basis.Column(Length).CopyTo(basis.Column(keep));
        Products.Times(shadows.Block(0, 0, watched.Length, Length), z.To<Complex>()).CopyTo(shadows.Block(0, 0, watched.Length, keep));
        shadows.Column(Length).CopyTo(shadows.Column(keep));
        h.Clear();
        schur.Form.Block(0, 0, keep, keep).CopyTo(h.Block(0, 0, keep, keep));
        b.CopyTo(h.Block(keep, 0, 1, keep));
        Length = keep;
        Reserve(Math.Max(capacity, keep + 2));
    }

    public override void Lock(int keep, Complex[] watched)
    {
        Truncate(keep, Capacity);
        h.Block(Length, 0, 1, Length).Clear();
        this.watched = watched;
        shadows = new Dense<Complex>(watched.Length, Capacity + 1);
        shadows.Column(Length).Fill(1);
        if (Length < op.Size)
            Restart();
    }

    public override void Release() => basis = default;

    private static bool Normalize(Span<T> x, double norm)
    {
        if (double.IsNormal(norm))
            Vectors.Scale(Scalar.From<T>(1 / norm), x);
        return double.IsNormal(norm);
    }

    /// <summary>A count that does not split a conjugate pair of a real Schur form.</summary>
    private int WithPartner(int count) => count > 0 && !Scalar.IsComplex<T>() && schur!.Values[count - 1].Imaginary > 0 ? count + 1 : count;

    /// <summary>Makes the next vector a random one, orthogonal to the basis.</summary>
    private void Restart()
    {
        var next = basis.Column(Length);
        op.Randomize(basis.ColumnRange(Length, 1), noise);
        var before = Vectors.Norm<T>(next);
        var norm = Orthogonalization.Against(basis.ColumnRange(0, Length), next, new T[Length]);
        if (norm < 1e-8 * before)
        {
            noise.Fill(next);
            norm = Orthogonalization.Against(basis.ColumnRange(0, Length), next, new T[Length]);
        }

        Normalize(next, norm);
    }

    private void ExtendShadows(double norm)
    {
        var open = 0;
        for (var i = 0; i < watched.Length; i++)
        {
            var shadow = watched[i] * shadows[i, Length];
            for (var j = 0; j <= Length; j++)
                shadow -= shadows[i, j] * Scalar.ToComplex(h[j, Length]);
            shadows[i, Length + 1] = shadow / norm;
            if (shadow.Magnitude > norm * Math.Sqrt(op.Size) / Chance)
                continue;
            watched[open] = watched[i];
            shadows.Block(i, 0, 1, Length + 2).CopyTo(shadows.Block(open++, 0, 1, Length + 2));
        }

        watched = watched[..open];
    }

    private void Reserve(int capacity)
    {
        capacity = Math.Min(capacity, op.Size);
        if (capacity <= Capacity)
            return;
        var (oldBasis, oldH, oldShadows) = (basis, h, shadows);
        basis = Dense<T>.Uninitialized(op.Size, capacity + 1);
        (h, shadows) = (new(capacity + 1, capacity), new(watched.Length, capacity + 1));
        if (Capacity > 0)
        {
            oldBasis.ColumnRange(0, Length + 1).CopyTo(basis.ColumnRange(0, Length + 1));
            oldH.CopyTo(h.Block(0, 0, Capacity + 1, Capacity));
            oldShadows.Block(0, 0, watched.Length, Capacity + 1).CopyTo(shadows.ColumnRange(0, Capacity + 1));
        }

        Capacity = capacity;
    }
}
