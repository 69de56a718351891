using MathNetVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Twopar.Tests.OneBranch;

/// <summary>The six methods by name, for theories.</summary>
public static class Methods
{
    public static TheoryData<string> All { get; } = ["newton", "resinv", "tiar", "narnoldi", "inviter", "resiter"];

    /// <summary>The methods that run on M(λ), and so take any number of nonlinear terms.</summary>
    public static TheoryData<string> Nonlinear { get; } = ["newton", "resinv", "tiar", "narnoldi"];

    public static TheoryData<string> Arnoldi { get; } = ["tiar", "narnoldi"];

    internal static BranchMethod Named(
        string name, Complex? mu = null, int? number = null, MathNetVector? start = null, int? steps = null) => name switch
        {
            "newton" => new AugmentedNewton { Mu = mu, BranchNumber = number, StartX = start, MaxSteps = steps },
            "resinv" => new ResidualInverseIteration { Mu = mu, BranchNumber = number, StartX = start, MaxSteps = steps },
            "tiar" => new InfiniteArnoldi { Mu = mu, BranchNumber = number, StartX = start, MaxSteps = steps },
            "narnoldi" => new NonlinearArnoldi { Mu = mu, BranchNumber = number, StartX = start, MaxSteps = steps },
            "inviter" => new InvIter { Mu = mu, BranchNumber = number, StartX = start, MaxSteps = steps },
            _ => new ResIter { Mu = mu, BranchNumber = number, StartX = start, MaxSteps = steps },
        };
}
