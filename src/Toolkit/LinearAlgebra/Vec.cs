using MathNetVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Twopar.LinearAlgebra;

/// <summary>
/// A vector that is real until something complex touches it. Solvers are written once over it, and real data keeps real arithmetic.
/// Operators give new vectors; <see cref="Add"/>, <see cref="Scale"/> and <see cref="Normalize"/> work in place and return this one.
/// </summary>
internal sealed class Vec
{
    private const int PieceLength = 8192;

    private Array entries;

    private Vec(Array entries) => this.entries = entries;

    public int Length => entries.Length;

    public bool IsReal => entries is double[];

    public double Norm => entries is double[] real ? Vectors.Norm<double>(real) : Vectors.Norm<Complex>((Complex[])entries);

    public Complex this[int index] => entries is double[] real ? real[index] : ((Complex[])entries)[index];

    public static Vec operator *(Complex factor, Vec x) => x.Copy().Scale(factor);

    public static Vec operator +(Vec x, Vec y) => x.Copy().Add(1, y);

    public static Vec operator -(Vec x, Vec y) => x.Copy().Add(-1, y);

    /// <summary>Takes over an array.</summary>
    public static Vec Of<T>(T[] entries)
        where T : unmanaged, INumberBase<T> => new(entries);

    /// <summary>A copy of the entries, real if they all are.</summary>
    public static Vec CopyOf<T>(ReadOnlySpan<T> entries)
        where T : unmanaged, INumberBase<T>
    {
        var copy = Memory.Uninitialized<T>(entries.Length);
        entries.CopyTo(copy);
        var column = new Dense<T>(copy, copy.Length, 1);
        return Scalar.IsComplex<T>() && column.HasRealEntries() ? new(column.To<double>().Data) : new(copy);
    }

    public static Vec From(MathNetVector vector) => CopyOf<Complex>(vector.ToArray());

    public static Vec Zero(int length) => new(new double[length]);

    /// <summary>A vector that the caller fills entirely.</summary>
    public static Vec Uninitialized(int length, bool real) =>
        new(real ? Memory.Uninitialized<double>(length) : Memory.Uninitialized<Complex>(length));

    /// <summary>A real unit vector in a random direction, the same for the same seed.</summary>
    public static Vec Random(int length, int seed)
    {
        var entries = Memory.Uninitialized<double>(length);
        new Noise(seed).Fill<double>(entries);
        return new Vec(entries).Normalize();
    }

    /// <summary>Σ weights[j] · vectors[j].</summary>
    public static Vec Combine(ReadOnlySpan<Complex> weights, ReadOnlySpan<Vec> vectors)
    {
        Vec? sum = null;
        for (var j = 0; j < vectors.Length; j++)
            if (weights[j] != 0)
                sum = sum?.Add(weights[j], vectors[j]) ?? weights[j] * vectors[j];
        return sum ?? Zero(vectors[0].Length);
    }

    /// <summary>The norm of <see cref="Combine"/>. A long combination is summed piece by piece in the cache, and never stored.</summary>
    public static double NormOfCombination(Complex[] weights, Vec[] vectors)
    {
        var isLong = vectors[0].Length > 4 * PieceLength;
        if (isLong && Array.TrueForAll(vectors, vector => !vector.IsReal))
            return NormOfCombination<Complex>(weights, vectors);
        if (isLong && Array.TrueForAll(vectors, vector => vector.IsReal) && Array.TrueForAll(weights, weight => weight.Imaginary == 0))
            return NormOfCombination<double>(weights, vectors);
        return Combine(weights, vectors).Norm;
    }

    /// <summary>The entries as a column: a view if <typeparamref name="T"/> is their type, and a converted copy otherwise.</summary>
    public Dense<T> As<T>()
        where T : unmanaged, INumberBase<T> => entries switch
        {
            T[] same => new Dense<T>(same, Length, 1),
            double[] real => new Dense<double>(real, Length, 1).To<T>(),
            _ => new Dense<Complex>((Complex[])entries, Length, 1).To<T>(),
        };

    public MathNetVector ToMathNet() => MathNetVector.Build.Dense(IsReal ? As<Complex>().Data : As<Complex>().Copy().Data);

    public Vec Copy() => IsReal ? new(As<double>().Copy().Data) : new(As<Complex>().Copy().Data);

    /// <summary>The conjugate; a real vector is its own.</summary>
    public Vec Conjugate() => entries is Complex[] complex ? new(Array.ConvertAll(complex, Complex.Conjugate)) : this;

    /// <summary>thisᴴ · other.</summary>
    public Complex Dot(Vec other) => IsReal && other.IsReal
        ? Vectors.Dot<double>(As<double>().Data, other.As<double>().Data)
        : Vectors.Dot<Complex>(As<Complex>().Data, other.As<Complex>().Data);

    /// <summary>this += factor · x.</summary>
    public Vec Add(Complex factor, Vec x)
    {
        if (IsReal && x.IsReal && factor.Imaginary == 0)
            Vectors.Axpy<double>(factor.Real, x.As<double>().Data, As<double>().Data);
        else
            Vectors.Axpy<Complex>(factor, x.As<Complex>().Data, Widen().As<Complex>().Data);
        return this;
    }

    public Vec Scale(Complex factor)
    {
        if (factor == 1)
            return this;
        if (IsReal && factor.Imaginary == 0)
            Vectors.Scale<double>(factor.Real, As<double>().Data);
        else
            Vectors.Scale<Complex>(factor, Widen().As<Complex>().Data);
        return this;
    }

    /// <summary>Scales to unit length. A zero vector stays as it is.</summary>
    public Vec Normalize() => Norm is > 0 and var norm ? Scale(1 / norm) : this;

    /// <summary>Makes the storage complex.</summary>
    public Vec Widen()
    {
        entries = As<Complex>().Data;
        return this;
    }

    /// <summary>The entries times those of a diagonal matrix.</summary>
    public Vec ScaledBy(double[] diagonal) => IsReal ? ScaledBy<double>(diagonal) : ScaledBy<Complex>(diagonal);

    /// <summary>The unit vector along the entries times powers of two, which may lie past the range of doubles.</summary>
    public Vec DirectionScaledBy(int[] exponents)
    {
        var sizes = Enumerable.Range(0, Length).Where(i => this[i] != 0).Select(i => exponents[i] + Math.ILogB(Scalar.Abs1(this[i])));
        var largest = sizes.DefaultIfEmpty(0).Max();
        return ScaledBy(Array.ConvertAll(exponents, exponent => Math.ScaleB(1, Math.Min(exponent - largest, 1023)))).Normalize();
    }

    /// <summary>|this|ᵀ|other|.</summary>
    public double DotOfModuli(Vec other)
    {
        var sum = 0.0;
        for (var i = 0; i < Length; i++)
            sum += Mixed.Abs(this[i]) * Mixed.Abs(other[i]);
        return sum;
    }

    /// <summary>The real unit vector nearest to the line through this one.</summary>
    public Vec NearestReal()
    {
        if (entries is not Complex[] complex)
            return this;
        var phase = Complex.FromPolarCoordinates(1, -Vectors.DotPlain<Complex>(complex, complex).Phase / 2);
        return Of((phase * this).As<double>().Data).Normalize();
    }

    private static double NormOfCombination<T>(Complex[] weights, Vec[] vectors)
        where T : unmanaged, INumberBase<T>
    {
        var norms = new double[Chunks.Count(vectors[0].Length, PieceLength)];
        Chunks.For(vectors[0].Length, PieceLength, (first, count) =>
        {
            using var scratch = new Scratch<T>(count, 1);
            var sum = scratch.Matrix.Column(0);
            sum.Clear();
            for (var j = 0; j < vectors.Length; j++)
                if (weights[j] != 0)
                    Vectors.Axpy(Scalar.From<T>(weights[j]), ((T[])vectors[j].entries).AsSpan(first, count), sum);
            norms[first / PieceLength] = Vectors.Norm<T>(sum);
        });
        return Vectors.Norm<double>(norms);
    }

    private Vec ScaledBy<T>(double[] diagonal)
        where T : unmanaged, INumberBase<T>
    {
        var scaled = As<T>().Copy().Data;
        for (var i = 0; i < scaled.Length; i++)
            scaled[i] = Scalar.Times(scaled[i], diagonal[i]);
        return new(scaled);
    }
}
