using System.ComponentModel;
using Twopar.Api;
using Twopar.Problems;
using Twopar.Symbolic;

namespace Twopar;

/// <summary>What generated classes call. Power, Root, Identity and CheckFinite serve those that version 1.0.0 wrote.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class GeneratedCode
{
    private const string Pi = "pi";

    /// <summary>The matrices by name.</summary>
    public static IReadOnlyDictionary<string, Coefficient> Matrices(params (string Name, Coefficient Value)[] matrices) =>
        matrices.ToDictionary();

    /// <summary>The scalars by name. A pi that is the double nearest to π is left out, so that it stands for π itself.</summary>
    /// <exception cref="TwoparException">One is not finite.</exception>
    public static IReadOnlyDictionary<string, Complex> Scalars(params (string Name, Complex Value)[] scalars)
    {
        Array.ForEach(scalars, scalar => CheckFinite(scalar.Value, scalar.Name));
        return scalars.Where(scalar => scalar != (Pi, Math.PI)).ToDictionary();
    }

    /// <summary>The target in those parameters that have a value.</summary>
    public static IReadOnlyDictionary<string, Complex> Target(params (string Name, Complex? Value)[] parameters) =>
        parameters.Where(parameter => parameter.Value is not null).ToDictionary(p => p.Name, p => p.Value!.Value);

    /// <summary>One of an eigenpair's parameters.</summary>
    /// <exception cref="TwoparException">The pair has no parameter of this name there.</exception>
    public static ParameterValue Parameter(Eigenpair pair, int index, string name)
    {
        ArgumentNullException.ThrowIfNull(pair);
        return pair.Parameters.ElementAtOrDefault(index) is var parameter && parameter.Name == name
            ? parameter
            : throw new TwoparException($"The eigenpair has no parameter {name}, so it belongs to another problem.");
    }

    /// <summary>The problem of two equations that are linear in λ and μ.</summary>
    public static TwoParameterProblem TwoEquations(
        string first,
        string second,
        IReadOnlyDictionary<string, Coefficient> matrices,
        IReadOnlyDictionary<string, Complex> scalars,
        string eigenvalue) => new DeclaredEquations(matrices, scalars, eigenvalue).TwoEquations(first, second);

    /// <summary>The two-parameter form of an equation, with a pencil for all that is nonlinear in it.</summary>
    public static TwoParameterProblem WithPencil(
        string equation,
        string pencil,
        IReadOnlyDictionary<string, Coefficient> matrices,
        IReadOnlyDictionary<string, Complex> scalars,
        string eigenvalue) => new DeclaredEquations(matrices, scalars, eigenvalue).WithPencil(equation, pencil);

    /// <summary>xⁿ for n ≥ 1, which is exactly real for a real x.</summary>
    public static Complex Power(Complex x, int n)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(n);
        return Principal.Power(x, n);
    }

    /// <summary>The k-th root with its argument in (−π/k, π/k].</summary>
    public static Complex Root(Complex x, int k)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(k);
        return Principal.Root(x, k);
    }

    /// <summary>The sparse identity matrix.</summary>
    public static Coefficient Identity(int size)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(size);
        return Coefficient.Identity(size);
    }

    /// <summary>Refuses a scalar that is NaN or infinite.</summary>
    /// <exception cref="TwoparException">It is not finite.</exception>
    public static void CheckFinite(Complex scalar, string name) => Validation.CheckFinite(scalar, $"The scalar {name}");

    /// <summary>A scalar that the caller of <c>Load</c> left out.</summary>
    /// <exception cref="TwoparException">No 1×1 variable has this name, and it is not pi.</exception>
    public static Complex Scalar(MatrixSet matrices, string name)
    {
        ArgumentNullException.ThrowIfNull(matrices);
        return matrices.TryGetScalar(name, out var value) ? value
            : name == Pi ? Math.PI
            : throw new TwoparException($"{matrices.Path} has no 1×1 variable {name}. Save one, or pass {name} to Load.");
    }
}
