using StartVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Twopar.Cli;

/// <summary>Where both sides of a race begin.</summary>
/// <param name="Lambda">The start for λ.</param>
/// <param name="Mu">Picks the branch, where there are several.</param>
/// <param name="X">The start for the eigenvector.</param>
internal sealed record Start(Complex Lambda, Complex? Mu, StartVector X)
{
    /// <summary>An eigenvector whose largest entry is 1.</summary>
    public static StartVector WithUnitPeak(Eigenpair pair) => pair.X / pair.X[pair.X.AbsoluteMaximumIndex()];
}
