using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// <see cref="EarlyDeflation"/> for a pencil (Kågström and Kressner). The iteration on the window leaves the eigenvalues that converge
/// first at its bottom, so the window is not reordered: that would find few more, and exchanging blocks of a pencil can be unstable.
/// </summary>
internal static unsafe class PencilDeflation
{
    /// <summary>
    /// Deflates what it can of the last rows of a block, and returns the window's other eigenvalues, from the bottom up.
    /// The matrices are those of <see cref="QzIteration{T}"/>, and entries of P's diagonal up to <paramref name="zero"/> are negligible.
    /// </summary>
    public static Complex[] Run<T>(Panel<T> h, Panel<T> p, Panel<T> q, Panel<T> z, int first, int last, int size, double zero)
        where T : unmanaged, INumberBase<T>
    {
        // The window has a border, for the spike.
        int start = last + 1 - size, order = size + 1;
        using var scratch = new Scratch<T>(order, 4 * order);
        scratch.Matrix.Clear();
        fixed (T* entries = scratch.Matrix)
        {
            Panel<T> s = new(entries, order, order, order), t = s.ColumnRange(order, order);
            Panel<T> u = s.ColumnRange(2 * order, order), v = s.ColumnRange(3 * order, order);
            for (var i = 0; i < order; i++)
                u[i, i] = v[i, i] = T.One;
            h.Block(start, start, size, size).CopyTo(Inner(s));
            p.Block(start, start, size, size).CopyTo(Inner(t));
            var (alphas, betas) = (new Complex[size], new double[size]);
            new QzIteration<T>(Inner(s), Inner(t), Inner(u), Inner(v)).Iterate(alphas, betas, zero);

            for (var i = 1; i < order; i++)
                s[i, 0] = h[start, start - 1] * Scalar.Conj(u[1, i]);
            var shifts = new Complex[DropConverged(s, alphas)];
            for (var k = 0; k < shifts.Length; k++)
                shifts[^(k + 1)] = Scalar.Over(alphas[k], betas[k]);
            if (shifts.Length == size)
                return shifts;

            TransformLog<Rotation<T>, T> left = new(u), right = new(v);
            HessenbergTriangular.Reduce(s, t, left, right);
            left.UpdateVectors();
            right.UpdateVectors();
            s.RowRange(1, size).CopyTo(h.Block(start, start - 1, size, order));
            Inner(t).CopyTo(p.Block(start, start, size, size));

            var (lowest, highest) = q.Rows + z.Rows > 0 ? (0, h.Rows - 1) : (first, last);
            Panel<T> Beside(Panel<T> a) => a.Block(start, last + 1, size, highest - last);
            Panel<T> Above(Panel<T> a) => a.Block(lowest, start, start - lowest, size);
            EarlyDeflation.Transform(Inner(u), Beside(h), q.ColumnRange(start, size), default);
            EarlyDeflation.Transform(Inner(u), Beside(p), default, default);
            EarlyDeflation.Transform(Inner(v), default, Above(h), Above(p));
            EarlyDeflation.Transform(Inner(v), default, default, z.ColumnRange(start, size));
            return shifts;
        }

        Panel<T> Inner(Panel<T> bordered) => bordered.Block(1, 1, size, size);
    }

    /// <summary>Sets the negligible end of the spike to zero, block by block, and returns how many of its entries are left.</summary>
    [MethodImpl(Simd.Hot)]
    private static int DropConverged<T>(Panel<T> bordered, Complex[] alphas)
        where T : unmanaged, INumberBase<T>
    {
        var end = alphas.Length;
        while (end > 0)
        {
            var top = end > 1 && bordered[end, end - 1] != T.Zero ? end - 1 : end;
            if (Math.Max(Scalar.Abs1(bordered[top, 0]), Scalar.Abs1(bordered[end, 0])) > 2 * Scalar.Roundoff * Scalar.Abs1(alphas[end - 1]))
                break;
            bordered[top, 0] = bordered[end, 0] = T.Zero;
            end = top - 1;
        }

        return end;
    }
}
