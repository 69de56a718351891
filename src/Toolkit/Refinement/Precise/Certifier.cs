using Twopar.LinearAlgebra;
using Twopar.Problems;
using static Twopar.LinearAlgebra.Outward;

namespace Twopar.Refinement;

/// <summary>
/// Proves that discs hold exactly one eigenvalue, and that it is simple, by the theorem in docs/certificates.md. It looks for a positive w
/// with |R| |r| + |I − R M| w &lt; w, where M ranges over discs that are wider than w's entries for the parameters.
/// </summary>
internal static class Certifier
{
    /// <summary>The most rows of all equations together. The proof inverts a dense matrix of that size, and holds five of them.</summary>
    public const int MostRows = 3000;

    public const string NotIsolated = "No disc could be proved to hold just one simple eigenvalue. "
        + "It may be multiple, very close to another, or too ill-conditioned.";

    private const int MostTries = 20;

    /// <summary>The factor by which each try widens w, so that it can come to hold its own image.</summary>
    private const double Inflation = 1.25;

    /// <summary>
    /// Uniqueness is proved on discs that are so many times w wide, plus so many roundings of the center. That leaves room for the discs
    /// that are handed out, whose centers and radii are rounded.
    /// </summary>
    private const double Room = 4, Roundings = 16;

    /// <summary>Why no eigenvalue of a problem can be certified; null if one may be.</summary>
    public static string? Obstacle(BallForm form)
    {
        if (form.Rounded is { } rounded)
            return $"No proof covers {rounded}, which is known only in double precision and without a bound on its error.";
        var rows = form.Form.Equations.Sum(equation => (long)equation.Size);
        return rows <= MostRows
            ? null
            : Wording.Invariant($"A proof inverts a dense matrix, and takes problems of up to {MostRows} rows. This one has {rows}.");
    }

    /// <summary>The certificate for the eigenvalue at a pair.</summary>
    /// <param name="pair">The pair.</param>
    /// <param name="sheets">The sheet of each nonlinear term.</param>
    /// <param name="digits">The digits that were asked for, if any.</param>
    public static Certificate Prove(PrecisePair pair, int[] sheets, int? digits)
    {
        var at = Over(Array.ConvertAll(pair.Parameters, Margin));
        if (at.Singular is { } singular)
            return new($"The disc touches a cut or a pole of {singular}, or that overflows there.");
        var residual = Over(new double[pair.Parameters.Length]).Values.Select((weights, i) => pair.Apply(i, weights))
            .SelectMany(part => part.Radii.Select((radius, row) => Up(radius + Modulus(part.Center[row])))).ToArray();
        if (!pair.HasPivots || !Array.TrueForAll(residual, double.IsFinite))
            return new(NotIsolated);

        var jacobian = new InvertedJacobian(pair, at);
        var load = jacobian.Response(residual);
        var image = load;
        for (var attempt = 0; attempt < MostTries; attempt++)
        {
            Compute.ThrowIfCancelled();
            var w = Array.ConvertAll(image, entry => Inflation * entry);
            double[] radii = [.. pair.Parameters.Zip(jacobian.Pivots, (center, pivot) => Up((Room * w[pivot]) + Margin(center)))];
            if (!Array.TrueForAll(w, double.IsFinite) || Over(radii) is not { Singular: null } over)
                break;
            image = [.. load.Zip(jacobian.Contract(w, over), (first, second) => Up(first + second))];
            if (!image.Zip(w).All(entry => entry.First < entry.Second))
                continue;
            Enclosure[] discs = [.. pair.Parameters.Zip(jacobian.Pivots, (c, pivot) => new Enclosure(new(c.Center, image[pivot]), digits))];
            return discs.Zip(radii).All(disc => disc.First.Reach < disc.Second) ? new(discs) : new(NotIsolated);
        }

        return new(NotIsolated);

        BallWeights Over(double[] radii) =>
            pair.Form.At([.. pair.Parameters.Zip(radii, (center, radius) => new Ball(center.Center, radius))], (t, _) => sheets[t]);
    }

    /// <summary>Each bound on the way to a disc that is handed out adds its own allowance for underflow.</summary>
    private static double Margin(Ball center) => Roundings * ((Scalar.Roundoff * center.Upper) + (Roundings * Tiny));
}
