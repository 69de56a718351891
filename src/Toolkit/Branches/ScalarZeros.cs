using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Branches;

/// <summary>
/// The zeros and poles of a scalar function. The moments of z′/z on a circle are their power sums, so a square is divided until the
/// circle round it holds none or one.
/// </summary>
internal static class ScalarZeros
{
    private const int Points = 32;

    /// <summary>The circle's radius over half the square's side. Even at a corner, a point is then far enough from it.</summary>
    private const double Reach = 2.5;

    /// <summary>The size of the moments below which a circle is empty, and their error up to which it holds one point.</summary>
    private const double Empty = 0.03, Single = 1e-6;

    /// <summary>The share of the first square, and of the point, at which division ends. A root's zero is never whole.</summary>
    private const double Smallest = 1e-15, LastBits = 1e-13;

    private const int MostSquares = 200_000;

    /// <summary>The points in and round a disc with their orders, negative for poles; null if they are too many to find.</summary>
    public static List<(Complex Point, double Order)>? In(ScalarFunction z, Complex center, double radius)
    {
        var (found, squares) = (new List<(Complex Point, double Order)>(), new Stack<(Complex Center, double Half)>([(center, radius)]));
        for (var count = 0; squares.TryPop(out var square); count++)
        {
            Compute.ThrowIfCancelled();
            if (count == MostSquares)
                return null;
            var (middle, reach) = (square.Center, Reach * square.Half);
            if ((middle - center).Magnitude - reach > radius || Moments(z, middle, reach) is not var (order, first, second)
                || order.Magnitude + first.Magnitude + second.Magnitude < Empty)
            {
                continue;
            }

            var (whole, mean) = (Math.Round(order.Real), first / order);
            if (whole != 0 && (order - whole).Magnitude + (second - (first * mean)).Magnitude < Single)
                Add(Centered(z, middle + (reach * mean), reach * (1 - mean.Magnitude) / 4), whole, Math.Sqrt(Single) * reach);
            else if (square.Half < (Smallest * radius) + (LastBits * middle.Magnitude))
                Add(Snapped(middle, 4 * reach), order.Real, 8 * reach);
            else
                Array.ForEach<Complex>([new(1, 1), new(1, -1), new(-1, 1), new(-1, -1)], corner =>
                    squares.Push((middle + (corner * square.Half / 2), square.Half / 2)));
        }

        return found;

        void Add(Complex point, double order, double error)
        {
            if (!found.Exists(known => (known.Point - point).Magnitude <= error))
                found.Add((point, order));
        }
    }

    /// <summary>Σ m_j w_jᵏ for k = 0, 1, 2 and the points center + radius·w_j; null where the function is out of range.</summary>
    private static (Complex, Complex, Complex)? Moments(ScalarFunction z, Complex center, double radius)
    {
        var samples = Cauchy.Samples(lambda => radius * z.Derivative(lambda) / z.Value(lambda), center, radius, Points);
        return samples.Count(Complex.IsFinite) <= Points / 2
            ? null
            : (Cauchy.Coefficient(samples, -1), Cauchy.Coefficient(samples, -2), Cauchy.Coefficient(samples, -3));
    }

    /// <summary>A circle round the point itself gives all its digits, even if it is a multiple one.</summary>
    private static Complex Centered(ScalarFunction z, Complex point, double radius) => Moments(z, point, radius) is var (order, first, _)
        ? Snapped(point + (radius * first / order), 8 * Scalar.Roundoff * (radius + point.Magnitude))
        : point;

    private static Complex Snapped(Complex point, double error) =>
        new(Math.Abs(point.Real) <= error ? 0 : point.Real, Math.Abs(point.Imaginary) <= error ? 0 : point.Imaginary);
}
