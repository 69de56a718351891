using Twopar.Branches;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Refinement;

namespace Twopar.Solvers;

/// <summary>
/// Proposes the whole spectrum of k small equations, from a generic sum of their operator determinants. Eigenvalues that share a
/// parameter differ in that sum, so each gets its own vector.
/// </summary>
/// <param name="isQuick">Whether the QR algorithm may be used in place of QZ, where Δ_0 is regular.</param>
internal sealed class JointSearch(bool isQuick) : Search
{
    /// <summary>The modelled seconds for the cube of the size.</summary>
    private const double SpectrumCost = 2e-9;

    protected override string Name => "dense";

    /// <summary>An estimate for each finite eigenvalue, and whether the operator determinants are singular.</summary>
    public static (Estimate[] Estimates, bool IsSingular) All(Form form, bool isQuick)
    {
        var problem = OperatorProblem.Of(form);
        var spectrum = problem.IsReal ? SpectrumOf<double>(problem, isQuick) : SpectrumOf<Complex>(problem, isQuick);

        // Where the pencil is singular, only its left vectors cancel what is arbitrary in the right ones.
        var estimates = problem.Estimates(spectrum.Right, spectrum.IsSingular ? spectrum.Left : null);
        return (Array.FindAll(estimates, estimate => estimate.IsFinite), spectrum.IsSingular);
    }

    protected override Evidence Run(Spectrum found)
    {
        found.Run.Report("Computing the whole spectrum", 0);
        found.Run.Spend(SpectrumCost * Math.Pow(OperatorProblem.SizeOf(found.Form.Equations), 3));
        var (estimates, isSingular) = All(found.Form, isQuick);
        return Evidence.After(found.Propose(estimates)) with { IsDoubtful = isSingular };
    }

    private static FiniteSpectrum SpectrumOf<T>(OperatorProblem problem, bool isQuick)
        where T : unmanaged, INumberBase<T>
    {
        var (sum, delta0) = problem.GenericPencil<T>();
        return FiniteSpectrum.Of(sum, delta0, left: false, isQuick);
    }
}
