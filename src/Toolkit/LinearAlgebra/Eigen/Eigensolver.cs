namespace Twopar.LinearAlgebra;

/// <summary>The eigenvalues of a matrix, and unit right eigenvectors as columns if they were wanted.</summary>
internal sealed record EigenSystem(Complex[] Values, Dense<Complex> Right);

/// <summary>
/// The eigenvalues λ = α / β of A x = λ B x, with β real and not negative, and <see cref="Complex.Infinity"/> where β is zero.
/// The unit columns of Right and Left, where wanted, have β A x = α B x and β yᴴA = α yᴴB.
/// </summary>
internal sealed record PencilSystem(Complex[] Alpha, Complex[] Beta, Complex[] Values, Dense<Complex> Right, Dense<Complex> Left);

/// <summary>
/// All eigenvalues of dense matrices, which stay unchanged. Real data gives exactly real eigenvalues with real vectors, and adjacent,
/// exactly conjugate pairs with the upper one first. NaN, infinity and failure throw <see cref="NoConvergenceException"/>.
/// </summary>
internal static unsafe class Eigensolver
{
    /// <summary>A x = λ x, by the QR algorithm after balancing. The residuals are small for the balanced matrix.</summary>
    public static EigenSystem Of<T>(Dense<T> a, bool vectors = true)
        where T : unmanaged, INumberBase<T>
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(a.Columns, a.Rows);
        var form = a.Copy();
        var (order, scales) = Balancing.Similarity(form);
        var scale = PowerOfTwo.Normalize(form);
        var basis = Schur<T>.Decompose(form, vectors);
        var values = Schur<T>.EigenvaluesOf(form);
        var right = vectors ? new BackSubstitution<T>(form, values).Eigenvectors(Balancing.Undo(basis, order, scales)) : new(0, 0);
        for (var i = 0; i < values.Length; i++)
            values[i] /= scale;
        return new(values, right);
    }

    /// <summary>A x = λ B x, by the QZ algorithm without balancing. A singular pencil shows in some α and β that are both tiny.</summary>
    public static PencilSystem Of<T>(Dense<T> a, Dense<T> b, bool right = true, bool left = false)
        where T : unmanaged, INumberBase<T>
    {
        var n = a.Rows;
        if (a.Columns != n || b.Rows != n || b.Columns != n)
            throw new ArgumentException("A pencil needs two square matrices of one size.");
        Dense<T> s = Dense<T>.Uninitialized(n, n), p = b.Copy(), z = new(right ? n : 0, n);
        var scaleB = PowerOfTwo.Normalize(p);
        var qr = new Qr<T>(p, pivot: true);
        for (var j = 0; j < n; j++)
        {
            a.Column(qr.Permutation[j]).CopyTo(s.Column(j));
            if (right)
                z[qr.Permutation[j], j] = T.One;
        }

        var scaleA = PowerOfTwo.Normalize(s);
        qr.ApplyQ(Op.Adjoint, s);
        (p, var q) = (qr.R, left ? qr.Q(n) : new(0, n));
        var (alphas, betas) = (new Complex[n], new double[n]);
        fixed (T* sp = s, pp = p, qp = q, zp = z)
            new QzIteration<T>(new(sp, s), new(pp, p), new(qp, q), new(zp, z)).Run(alphas, betas);

        var system = new PencilSystem(
            new Complex[n],
            new Complex[n],
            new Complex[n],
            right ? new BackSubstitution<T>(s, alphas, p, betas).Eigenvectors(z) : new(0, 0),
            left ? LeftVectors(s, p, q, alphas, betas) : new(0, 0));
        var exponent = Math.ILogB(scaleB) - Math.ILogB(scaleA);
        for (var i = 0; i < n; i++)
        {
            var ratio = Scalar.Over(alphas[i], betas[i]);
            var value = new Complex(Math.ScaleB(ratio.Real, exponent), Math.ScaleB(ratio.Imaginary, exponent));
            (system.Alpha[i], system.Beta[i]) = (alphas[i] / scaleA, betas[i] / scaleB);
            system.Values[i] = Complex.IsFinite(value) ? value : Complex.Infinity;
        }

        return system;
    }

    /// <summary>They are the right vectors of the adjoint pencil, which is upper triangular again when its order is reversed.</summary>
    private static Dense<Complex> LeftVectors<T>(Dense<T> s, Dense<T> p, Dense<T> q, Complex[] alphas, double[] betas)
        where T : unmanaged, INumberBase<T>
    {
        (s, p, alphas, betas) = (s.Adjoint(), p.Adjoint(), Array.ConvertAll(alphas, Complex.Conjugate), [.. betas]);
        Array.Reverse(s.Data);
        Array.Reverse(p.Data);
        Array.Reverse(alphas);
        Array.Reverse(betas);
        return ReverseColumns(new BackSubstitution<T>(s, alphas, p, betas).Eigenvectors(ReverseColumns(q)));
    }

    private static Dense<T> ReverseColumns<T>(Dense<T> a)
        where T : unmanaged, INumberBase<T>
    {
        for (var j = 0; j < a.Columns / 2; j++)
            a.ExchangeColumns(j, a.Columns - 1 - j);
        return a;
    }
}
