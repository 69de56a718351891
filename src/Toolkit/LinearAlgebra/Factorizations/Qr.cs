using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>Householder's factorization A P = Q R of a matrix of any shape.</summary>
internal sealed unsafe class Qr<T>
    where T : unmanaged, INumberBase<T>
{
    private readonly Dense<T> factors;
    private readonly T[] taus;
    private Dense<T>? triangle;

    /// <summary>Factors a copy of <paramref name="a"/>. With <paramref name="pivot"/>, the diagonal of R descends in modulus.</summary>
    public Qr(Dense<T> a, bool pivot = false)
    {
        (factors, taus, Permutation) = (a.Copy(), new T[Math.Min(a.Rows, a.Columns)], new int[a.Columns]);
        for (var j = 0; j < a.Columns; j++)
            Permutation[j] = j;
        if (pivot)
            FactorWithPivots();
        else
            Factor(0, a.Columns, Reflectors<T>.Width);
    }

    /// <summary>Column j of Q R is column Permutation[j] of A.</summary>
    public int[] Permutation { get; }

    /// <summary>The upper triangle, with min(rows, columns) rows.</summary>
    public Dense<T> R => triangle ??= UpperTriangle();

    /// <summary>The leading columns of the square unitary Q.</summary>
    public Dense<T> Q(int columns)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(columns, factors.Rows);
        var q = new Dense<T>(factors.Rows, columns);
        new Reflectors<T>(factors, taus).Form(q);
        return q;
    }

    /// <summary>b ← op(Q) b, with the square Q.</summary>
    public void ApplyQ(Op op, Dense<T> b) => new Reflectors<T>(factors, taus).Apply(left: true, op, b);

    /// <summary>b ← b op(Q), with the square Q.</summary>
    public void ApplyQRight(Op op, Dense<T> b) => new Reflectors<T>(factors, taus).Apply(left: false, op, b);

    private Dense<T> UpperTriangle()
    {
        var r = factors.Block(0, 0, taus.Length, factors.Columns).Copy();
        for (var j = 0; j < taus.Length; j++)
            r.Column(j)[(j + 1)..].Clear();
        return r;
    }

    private void Factor(int first, int end, int width)
    {
        for (int k = first, steps = Math.Min(end, taus.Length); k < steps;)
        {
            if (width < 8 || factors.Rows - k <= 2 * Reflectors<T>.Width || steps - k <= width)
            {
                Eliminate(k++, end);
                continue;
            }

            Factor(k, k + width, width / 4);
            var panel = factors.Block(k, k, factors.Rows - k, width);
            var rest = factors.Block(k, k + width, panel.Rows, end - k - width);
            BlockReflector<T>.Apply(panel, taus.AsSpan(k, width), left: true, adjoint: true, rest);
            k += width;
        }
    }

    /// <summary>Finds reflector k, and applies it to the columns before <paramref name="end"/>.</summary>
    private void Eliminate(int k, int end)
    {
        taus[k] = Householder.Annihilate(factors.Column(k)[k..]);
        fixed (T* entries = factors)
        {
            var a = new Panel<T>(entries, factors);
            (var beta, a[k, k]) = (a[k, k], T.One);
            Householder.Left(Scalar.Conj(taus[k]), a.At(k, k), a.Block(k, k + 1, a.Rows - k, end - k - 1));
            a[k, k] = beta;
        }
    }

    private void FactorWithPivots()
    {
        double[] norms = new double[factors.Columns], computed = new double[factors.Columns];
        for (var j = 0; j < norms.Length; j++)
            norms[j] = computed[j] = Vectors.Norm<T>(factors.Column(j));
        for (var k = 0; k < taus.Length; k++)
        {
            BringLargestTo(k, norms, computed);
            Eliminate(k, norms.Length);
            Downdate(k, norms, computed);
        }
    }

    [MethodImpl(Simd.Hot)]
    private void BringLargestTo(int k, double[] norms, double[] computed)
    {
        var best = k;
        for (var j = k + 1; j < norms.Length; j++)
            best = norms[j] > norms[best] ? j : best;
        factors.ExchangeColumns(k, best);
        (Permutation[k], Permutation[best]) = (Permutation[best], Permutation[k]);
        (norms[best], computed[best]) = (norms[k], computed[k]);
    }

    /// <summary>Takes row k out of the norms, and computes afresh those that cancellation has robbed of half their digits.</summary>
    [MethodImpl(Simd.Hot)]
    private void Downdate(int k, double[] norms, double[] computed)
    {
        for (var j = k + 1; j < norms.Length; j++)
        {
            if (norms[j] == 0)
                continue;
            norms[j] *= Math.Sqrt(Math.Max(0, 1 - Scalar.AbsSquared(Scalar.Over(factors[k, j], norms[j]))));
            if (norms[j] <= 1e-4 * computed[j])
                norms[j] = computed[j] = Vectors.Norm<T>(factors.Column(j)[(k + 1)..]);
        }
    }
}
