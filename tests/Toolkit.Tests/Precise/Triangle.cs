using Twopar.LinearAlgebra;

namespace Twopar.Tests.Precise;

/// <summary>
/// A = L U R and B = L R, where L and R are whole with the determinant one, so that A − d B is singular just at U's diagonal.
/// Every entry is exactly a double. Large entries above U's diagonal make the eigenvalues ill-conditioned.
/// </summary>
internal sealed class Triangle
{
    /// <summary>Entries are multiples of two to the minus this.</summary>
    private const int Bits = 36;

    /// <param name="random">The source of all entries.</param>
    /// <param name="n">The size.</param>
    /// <param name="coupling">The largest entry above U's diagonal.</param>
    /// <param name="gap">The first two eigenvalues differ by this, if it is given.</param>
    /// <param name="isComplex">Whether the eigenvalues have imaginary parts.</param>
    public Triangle(Random random, int n, int coupling, double? gap, bool isComplex)
    {
        var slots = Enumerable.Range(1, 64 + n).ToArray();
        random.Shuffle(slots);
        Diagonal = [.. slots.Take(n).Select(slot => new Complex(slot / 16.0, isComplex ? random.Next(-8, 9) / 8.0 : 0))];
        Diagonal[1] = gap is { } distance ? Diagonal[0] + distance : Diagonal[1];
        var upper = Dense<Complex>.Create(n, n, (i, j) => i == j ? Diagonal[i] : i < j ? random.Next(-coupling, coupling + 1) : 0);
        var (left, right) = (Unimodular(), Unimodular());
        (A, B) = (Coefficient.Of(Times(left, Times(upper, right))), Coefficient.Of(Times(left, right)));

        Dense<Complex> Unimodular() => Dense<Complex>.Create(n, n, (i, j) => i == j ? 1 : i > j && i - j < 3 ? random.Next(-1, 2) : 0);
    }

    public Complex[] Diagonal { get; }

    public Coefficient A { get; }

    public Coefficient B { get; }

    private static Dense<Complex> Times(Dense<Complex> a, Dense<Complex> b) => Dense<Complex>.Create(a.Rows, a.Rows, (i, j) =>
    {
        var terms = Enumerable.Range(0, a.Rows).Select(k => a[i, k] * b[k, j]).ToArray();
        Assert.True(terms.Sum(term => term.Magnitude) < Math.ScaleB(1, 53 - Bits));
        return terms.Aggregate(Complex.Add);
    });
}
