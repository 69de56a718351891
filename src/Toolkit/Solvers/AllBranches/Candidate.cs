namespace Twopar.Solvers;

/// <summary>An eigenvalue of the linearization, read as an estimate for the problem but not yet polished.</summary>
/// <param name="Estimate">λ, μ and the right vectors; the left vector v too, if it is known.</param>
/// <param name="Unit">The length against which distances from this λ are judged.</param>
internal sealed record Candidate(Estimate Estimate, double Unit)
{
    /// <summary>Eigenvalues that are closer than this many units are taken as one cluster.</summary>
    public const double Resolution = 1e-7;

    public Complex Lambda => Estimate.Lambda;

    /// <summary>Whether another candidate has nearly the same λ.</summary>
    public bool InCluster { get; init; }

    /// <summary>Whether another candidate has nearly the same λ and μ.</summary>
    public bool IsRepeated => Spread is not null;

    /// <summary>How far the farthest such candidate is; null if there is none.</summary>
    public double? Spread { get; init; }

    /// <summary>Whether it may be an artefact of the linearization, as at a pole. If it fails to polish, it is dropped as one.</summary>
    public bool IsDoubtful { get; init; }

    /// <summary>Whether it will very likely be part of the answer, so that a search may count it.</summary>
    public bool Counts { get; init; } = true;

    public static bool SameMu(Estimate a, Estimate b, double[] floors)
    {
        for (var t = 0; t < a.Mu.Length; t++)
            if ((a.Mu[t] - b.Mu[t]).Magnitude > 1e-6 * (a.Mu[t].Magnitude + b.Mu[t].Magnitude + floors[t]))
                return false;
        return true;
    }
}
