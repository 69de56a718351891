using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Sweeps;

/// <summary>Spreads work that factors a problem over the cores, as far as memory allows.</summary>
internal static class Workload
{
    /// <summary>The share of the memory that one set of factors on each core may take. A solve holds several sets.</summary>
    private const double MemoryShare = 1.0 / 32;

    public static void For(Form? form, int count, Action<int> body)
    {
        double bytes = form?.Large.Analysis.FactorBytes(real: false) ?? 0;
        if (bytes * Environment.ProcessorCount < MemoryShare * Memory.Available)
            Compute.For(count, body);
        else
            Array.ForEach(Indices.Range(count), body);
    }
}
