namespace Twopar.Generators.Emitting;

/// <summary>The types that generated code names, in full, since a user's types and matrices may have any name.</summary>
internal static class Types
{
    public const string Complex = "global::System.Numerics.Complex";
    public const string CancellationToken = "global::System.Threading.CancellationToken";
    public const string Twopar = "global::Twopar";
    public const string Coefficient = Twopar + ".Coefficient";
    public const string Support = Twopar + ".GeneratedCode";
    public const string NonlinearProblem = Twopar + ".NonlinearProblem";
    public const string MultiparameterProblem = Twopar + ".MultiparameterProblem";
    public const string TwoParameterProblem = Twopar + ".TwoParameterProblem";
}
