using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// The QR algorithm, from Hessenberg to Schur form. Small blocks get Francis's double shifts. Large ones get aggressive early deflation
/// and chains of small bulges (Braman, Byers and Mathias). Real and complex matrices take the same steps.
/// </summary>
internal sealed unsafe class QrIteration<T>
    where T : unmanaged, INumberBase<T>
{
    /// <summary>The order up to which one bulge at a time is faster.</summary>
    private const int Small = 75;

    /// <summary>The bulges that travel together.</summary>
    private const int ChainLength = 12;

    private const int MostStalls = 300;

    /// <summary>After so many sweeps without a deflation, an entry need only be negligible beside the whole matrix.</summary>
    private const int Patience = 30;

    private const double Precision = 2 * Scalar.Roundoff;
    private const double Tiny = 1e-305;

    private readonly SchurForm<T> form;
    private readonly Panel<T> h;
    private readonly TransformLog<ShortReflector<T>, T> log;

    private QrIteration(SchurForm<T> form) => (this.form, h, log) = (form, form.H, new(form.Z));

    /// <summary>Finishes the Schur form of a Hessenberg matrix, part of one whose largest entries were about one.</summary>
    public static void Run(SchurForm<T> form) => new QrIteration<T>(form).Iterate();

    [MethodImpl(Simd.Hot)]
    private void Iterate()
    {
        for (int last = h.Rows - 1, stalls = 0, previous = -1; last >= 0;)
        {
            var first = Split(last, stalls >= Patience ? Precision : Tiny);
            (stalls, previous) = (first == previous ? stalls + 1 : 0, first);
            if (stalls > MostStalls)
                throw new NoConvergenceException("The QR iteration for the eigenvalues of a dense matrix did not converge.");
            if (last - first < 2)
            {
                log.UpdateVectors();
                if (first < last)
                    form.Standardize(first);
                (last, stalls) = (first - 1, 0);
            }
            else if (last - first < Small || stalls >= Patience)
            {
                var shifts = FrancisShifts(last, stalls);
                Sweep(first, last, new(in shifts));
            }
            else if (DeflateAndSweep(first, last, stalls))
            {
                stalls = 0;
            }
        }
    }

    /// <summary>Finds the start of the unreduced block that ends at <paramref name="last"/>, by the test of Ahues and Tisseur.</summary>
    [MethodImpl(Simd.Hot)]
    private int Split(int last, double floor)
    {
        for (var k = last; k > 0; k--)
        {
            double below = Scalar.Abs1(h[k, k - 1]), scale = Scalar.Abs1(h[k - 1, k - 1]) + Scalar.Abs1(h[k, k]);
            if (scale == 0)
                scale = (k > 1 ? Scalar.Abs1(h[k - 1, k - 2]) : 0) + (k < last ? Scalar.Abs1(h[k + 1, k]) : 0);
            if (below > floor && (below > Precision * scale || below / scale * Scalar.Abs1(h[k - 1, k]) >
                Math.Max(Tiny, Precision * Scalar.Abs1(h[k, k]) / scale * Scalar.Abs1(h[k - 1, k - 1] - h[k, k]))))
            {
                continue;
            }

            h[k, k - 1] = T.Zero;
            return k;
        }

        return 0;
    }

    [MethodImpl(Simd.Hot)]
    private (Complex, Complex) FrancisShifts(int last, int stalls)
    {
        if (stalls % 10 == 9)
            return ExceptionalShifts(last, stalls);

        // Two different real shifts can cycle for ever where the spectrum is symmetric.
        var (far, near, _) = TwoByTwo.At(h, last - 1).Eigenvalues();
        return (Scalar.IsComplex<T>() ? stalls > 4 : near.Imaginary == 0) ? (near, near) : (far, near);
    }

    private (Complex, Complex) ExceptionalShifts(int last, int attempt)
    {
        var shift = TwoByTwo.At(h, last - 1).ExceptionalShift(attempt, Scalar.Abs1(h[last - 1, last - 2]));
        return (shift, Scalar.IsComplex<T>() ? shift : Complex.Conjugate(shift));
    }

    /// <returns>Whether any eigenvalue was deflated.</returns>
    private bool DeflateAndSweep(int first, int last, int stalls)
    {
        Compute.ThrowIfCancelled();
        var order = last - first + 1;
        var bulges = Math.Clamp(h.Rows / 32, 6, 96);
        var window = Math.Min(3 * bulges << Math.Min(stalls / 4, 2), order / 2);
        log.UpdateVectors();
        var undeflated = EarlyDeflation.Run(form, first, last, window);
        var deflated = window - undeflated.Length;
        if (EarlyDeflation.IsWorthRepeating(deflated, window))
            return true;
        last -= deflated;
        var shifts = EarlyDeflation.Pairs(undeflated, !Scalar.IsComplex<T>(), bulges);
        for (var i = 0; i < shifts.Length && stalls % 6 == 5; i++)
            shifts[i] = ExceptionalShifts(last - (2 * i), stalls + i);
        for (int i = 0, step = Chunks.Even(shifts.Length, ChainLength, 1); i < shifts.Length; i += step)
            Sweep(first, last, shifts.AsSpan(i, Math.Min(step, shifts.Length - i)));
        return deflated > 0;
    }

    /// <summary>Chases a bulge for each pair of shifts down the block, three rows apart, in a window that moves with them.</summary>
    [MethodImpl(Simd.Hot)]
    private void Sweep(int first, int last, ReadOnlySpan<(Complex, Complex)> shifts)
    {
        var start = stackalloc T[3];
        int trail = 3 * (shifts.Length - 1), stride = shifts.Length == 1 ? Small : 3 * ChainLength;
        for (var from = first; from < last + trail; from += stride)
        {
            int to = Math.Min(from + stride, last + trail), top = Math.Max(first, from - trail), end = Math.Min(to + 2, last + 1);
            for (var lead = from; lead < to; lead++)
            {
                for (int bulge = 0, k = lead; bulge < shifts.Length && k >= first; bulge++, k -= 3)
                {
                    if (k >= last)
                        continue;
                    if (k == first)
                        TwoByTwo.At(h, k).StartBulge(h[k + 2, k + 1], shifts[bulge].Item1, shifts[bulge].Item2, start);
                    var reflector = ShortReflector<T>.Annihilating(k, k == first ? start : h.At(k, k - 1), Math.Min(3, last + 1 - k));
                    reflector.Left(h.ColumnRange(k, end - k));
                    reflector.Right(h.RowRange(top, Math.Min(k + 3, last) + 1 - top));
                    log.Add(reflector);
                }
            }

            var (lowest, highest) = form.Z.Rows > 0 ? (0, h.Rows - 1) : (first, last);
            log.Left(h.ColumnRange(end, highest + 1 - end));
            log.Right(h.RowRange(lowest, top - lowest));
            log.EndWindow();
        }
    }
}
