using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// The finite eigenvalues of any square pencil, a z = λ b z. Infinite eigenvalues are deflated by a staircase of rank decisions.
/// A singular pencil is first made regular by the rank-completing perturbation of Hochstenbach, Mehl and Plestenjak.
/// </summary>
/// <param name="Values">The eigenvalues.</param>
/// <param name="Right">Their right eigenvectors.</param>
/// <param name="Left">Their left eigenvectors, if they were asked for.</param>
internal sealed record FiniteSpectrum(Complex[] Values, Dense<Complex> Right, Dense<Complex>? Left)
{
    /// <summary>Whether det(a − λ b) vanishes for every λ. The eigenvalues are then the λ at which the rank drops further.</summary>
    public bool IsSingular { get; private init; }

    /// <summary>Solves the pencil, and overwrites it.</summary>
    /// <param name="a">The pencil's first matrix.</param>
    /// <param name="b">The pencil's second matrix.</param>
    /// <param name="left">Whether to compute left eigenvectors.</param>
    /// <param name="quick">
    /// Whether b⁻¹a may stand in for QZ. That is several times faster, and loses as many digits as b's condition has.
    /// </param>
    public static FiniteSpectrum Of<T>(Dense<T> a, Dense<T> b, bool left = false, bool quick = false)
        where T : unmanaged, INumberBase<T>
    {
        var (rows, columns) = Balancing.Pencil(a, b);
        var unit = Scale(b, rows, columns) / Scale(a, rows, columns);
        var spectrum = quick ? Standard(a, b, left) : null;
        var deficiency = spectrum is null ? RankDeficiency(a, b) : 0;
        if (deficiency > 0 && Unbalanced(a, b, rows, columns, deficiency) is { } plain)
            return plain with { Values = Array.ConvertAll(plain.Values, value => value * unit) };
        spectrum ??= deficiency > 0 ? Completed(a, b, deficiency) : Staircase(a, b, left, quick, Tolerance(a.Rows));

        for (var j = 0; j < spectrum.Values.Length; j++)
        {
            spectrum.Values[j] *= unit;
            Unscale(spectrum.Right.Column(j), columns);
            if (spectrum.Left is { } vectors)
                Unscale(vectors.Column(j), rows);
        }

        return spectrum;
    }

    /// <summary>
    /// The rectangular blocks of a singular pencil cannot be balanced, and the attempt lets them swamp the eigenvectors.
    /// So the balancing is undone, unless the normal rank shows only with it.
    /// </summary>
    private static FiniteSpectrum? Unbalanced<T>(Dense<T> a, Dense<T> b, double[] rows, double[] columns, int deficiency)
        where T : unmanaged, INumberBase<T>
    {
        (a, b, rows, columns) = (a.Copy(), b.Copy(), Array.ConvertAll(rows, r => 1 / r), Array.ConvertAll(columns, c => 1 / c));
        var unit = Scale(b, rows, columns) / Scale(a, rows, columns);
        return RankDeficiency(a, b) == deficiency && Completed(a, b, deficiency) is var spectrum
            ? spectrum with { Values = Array.ConvertAll(spectrum.Values, value => value * unit) }
            : null;
    }

    private static double Tolerance(int size) => 4 * Math.Max(size, 16) * Scalar.Roundoff;

    /// <summary>Balances, scales the largest column to about 1, and returns that factor.</summary>
    [MethodImpl(Simd.Hot)]
    private static double Scale<T>(Dense<T> a, double[] rows, double[] columns)
        where T : unmanaged, INumberBase<T>
    {
        var largest = 0.0;
        for (var j = 0; j < a.Columns; j++)
        {
            var column = a.Column(j);
            for (var i = 0; i < column.Length; i++)
                column[i] = Scalar.Times(column[i], rows[i] * columns[j]);
            largest = Math.Max(largest, Vectors.Norm<T>(column));
        }

        var factor = SmallSystems.Reciprocal(largest);
        for (var j = 0; j < a.Columns; j++)
            Vectors.Scale(Scalar.From<T>(factor), a.Column(j));
        return factor;
    }

    [MethodImpl(Simd.Hot)]
    private static void Unscale(Span<Complex> vector, double[] scales)
    {
        for (var i = 0; i < vector.Length; i++)
            vector[i] = Scalar.Times(vector[i], scales[i]);
    }

    private static FiniteSpectrum? Standard<T>(Dense<T> a, Dense<T> b, bool left)
        where T : unmanaged, INumberBase<T>
    {
        using var factors = new DenseLu<T>(b.Copy());
        if (factors.IsSingular || !(factors.ReciprocalCondition() > 1e-11))
            return null;
        var quotient = a.Copy();
        factors.Solve(quotient);
        var system = Eigensolver.Of(quotient);
        if (!left)
            return new(system.Values, system.Right, null);

        var duals = Dense<Complex>.Identity(a.Rows);
        using var vectors = new DenseLu<Complex>(system.Right.Copy());
        vectors.Solve(duals, Op.Adjoint);
        factors.Solve(duals, Op.Adjoint);
        return new(system.Values, system.Right, duals);
    }

    /// <summary>The size less the normal rank. Rank can only drop at a point, so the largest of a few is taken.</summary>
    private static int RankDeficiency<T>(Dense<T> a, Dense<T> b)
        where T : unmanaged, INumberBase<T>
    {
        var rank = 0;
        foreach (var angle in (ReadOnlySpan<double>)[0.6457, 2.2143, 1.4897, 3.0619])
        {
            var (cosine, sine) = (Math.Cos(angle), Math.Sin(angle));
            var value = Dense<T>.Create(a.Rows, a.Rows, (i, j) => Scalar.Times(a[i, j], cosine) - Scalar.Times(b[i, j], sine));
            if ((rank = Math.Max(rank, Rank(new Qr<T>(value, pivot: true), Tolerance(a.Rows)))) == a.Rows)
                break;
        }

        return a.Rows - rank;
    }

    /// <summary>The number of diagonal entries of a pivoted QR that exceed a tolerance.</summary>
    public static int Rank<T>(Qr<T> qr, double tolerance)
        where T : unmanaged, INumberBase<T>
    {
        var (r, rank) = (qr.R, 0);
        while (rank < Math.Min(r.Rows, r.Columns) && Scalar.Abs(r[rank, rank]) > tolerance)
            rank++;
        return rank;
    }

    /// <summary>Adds U (Da − λ Db) Vᴴ. Only the true eigenvalues then have both Vᴴz = 0 on the right and Uᴴz = 0 on the left.</summary>
    private static FiniteSpectrum Completed<T>(Dense<T> a, Dense<T> b, int deficiency)
        where T : unmanaged, INumberBase<T>
    {
        var noise = new Noise(seed: 3);
        var u = new Qr<T>(noise.Matrix<T>(a.Rows, deficiency)).Q(deficiency);
        var v = new Qr<T>(noise.Matrix<T>(a.Rows, deficiency)).Q(deficiency);
        foreach (var matrix in (ReadOnlySpan<Dense<T>>)[a, b])
        {
            var diagonal = noise.Matrix<double>(deficiency, 1);
            var scaled = Dense<T>.Create(a.Rows, deficiency, (i, j) => Scalar.Times(u[i, j], 0.2 + (0.1 * diagonal[j, 0])));
            Products.Multiply(T.One, scaled, Op.None, v, Op.Adjoint, T.One, matrix);
        }

        var all = Staircase(a, b, left: true, quick: false, Tolerance(a.Rows));
        var (left, onV, onU) = (all.Left!.Value, Times(v, all.Right, Op.Adjoint), Times(u, all.Left.Value, Op.Adjoint));
        return all.Where(j => Vanishes(onV, all.Right, j) && Vanishes(onU, left, j)) with { IsSingular = true };

        static bool Vanishes(Dense<Complex> part, Dense<Complex> whole, int j) =>
            Vectors.Norm<Complex>(part.Column(j)) < 1e-7 * Vectors.Norm<Complex>(whole.Column(j));
    }

    /// <summary>
    /// Where b has a left null space, those rows of a constrain z. Unitary Q and Z bring the pencil to
    /// [A1 − λB1, A2 − λB2; Rᴴ, 0], whose finite eigenvalues are those of the smaller A2 − λB2.
    /// </summary>
    private static FiniteSpectrum Staircase<T>(Dense<T> a, Dense<T> b, bool left, bool quick, double tolerance)
        where T : unmanaged, INumberBase<T>
    {
        var size = a.Rows;
        var q = size == 0 ? null : new Qr<T>(b, pivot: true);
        var rank = q is null ? 0 : Rank(q, tolerance);
        if (rank == 0)
            return new([], new(size, 0), new Dense<Complex>(size, 0));
        if (rank == size)
            return (quick ? Standard(a, b, left) : null) ?? Generalized(a, b, left);

        var nullity = size - rank;
        q!.ApplyQ(Op.Adjoint, a);
        q.ApplyQ(Op.Adjoint, b);
        var z = new Qr<T>(a.Block(rank, 0, nullity, size).Adjoint());
        z.ApplyQRight(Op.None, a.Block(0, 0, rank, size));
        z.ApplyQRight(Op.None, b.Block(0, 0, rank, size));
        var inner = Staircase(a.Block(0, nullity, rank, rank), b.Block(0, nullity, rank, rank), left, quick, 30 * Tolerance(size));
        var right = Times(z.Q(size).ColumnRange(nullity, rank), inner.Right);
        if (!left)
            return inner with { Right = right };

        var lifted = new Dense<Complex>(size, inner.Values.Length);
        var (top, bottom) = (inner.Left!.Value, lifted.Block(rank, 0, nullity, lifted.Columns));
        top.CopyTo(lifted.Block(0, 0, rank, lifted.Columns));
        var (onA, onB) = (Times(a.Block(0, 0, rank, nullity), top, Op.Adjoint), Times(b.Block(0, 0, rank, nullity), top, Op.Adjoint));
        Dense<Complex>.Create(nullity, lifted.Columns, (i, j) => (Complex.Conjugate(inner.Values[j]) * onB[i, j]) - onA[i, j])
            .CopyTo(bottom);
        Triangular.Solve(z.R.Block(0, 0, nullity, nullity).To<Complex>(), upper: true, unitDiagonal: false, Op.None, bottom);
        return new(inner.Values, right, Times(q.Q(size), lifted));
    }

    private static FiniteSpectrum Generalized<T>(Dense<T> a, Dense<T> b, bool left)
        where T : unmanaged, INumberBase<T>
    {
        var system = Eigensolver.Of(a, b, right: true, left);
        var values = system.Values;
        return new FiniteSpectrum(values, system.Right, left ? system.Left : null).Where(j => Complex.IsFinite(values[j]));
    }

    private static Dense<Complex> Times<T>(Dense<T> a, Dense<Complex> b, Op op = Op.None)
        where T : unmanaged, INumberBase<T> => Products.Times(a.To<Complex>(), b, op);

    private FiniteSpectrum Where(Func<int, bool> keep)
    {
        var kept = Enumerable.Range(0, Values.Length).Where(keep).ToArray();
        return kept.Length == Values.Length
            ? this
            : new(Array.ConvertAll(kept, j => Values[j]), Pick(Right), Left is { } left ? Pick(left) : null);

        Dense<Complex> Pick(Dense<Complex> vectors) => Dense<Complex>.Create(vectors.Rows, kept.Length, (i, j) => vectors[i, kept[j]]);
    }
}
