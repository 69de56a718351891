using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace Twopar;

// F# gives dict ["K", k] the type of its values, and converts neither the dictionary nor them. So each such type has a constructor.
// Their low priority leaves a C# call that the first constructor can take to that one.
public sealed partial class NonlinearProblem
{
    /// <summary>The problem of an equation over real matrices, such as F#'s <c>dict [ "K", k; "M", m ]</c>.</summary>
    [OverloadResolutionPriority(-1)]
    public NonlinearProblem(
        string equation,
        IEnumerable<KeyValuePair<string, Matrix<double>>> matrices,
        IEnumerable<KeyValuePair<string, Complex>>? scalars = null,
        string? eigenvalue = null)
        : this(equation, Named(matrices, Coefficient.From), Named(scalars ?? [], z => z), eigenvalue)
    {
    }

    /// <summary>The problem of an equation over complex matrices.</summary>
    [OverloadResolutionPriority(-1)]
    public NonlinearProblem(
        string equation,
        IEnumerable<KeyValuePair<string, Matrix<Complex>>> matrices,
        IEnumerable<KeyValuePair<string, Complex>>? scalars = null,
        string? eigenvalue = null)
        : this(equation, Named(matrices, Coefficient.From), Named(scalars ?? [], z => z), eigenvalue)
    {
    }

    /// <summary>The problem of an equation over matrices that were read from files, or of which only some are complex.</summary>
    [OverloadResolutionPriority(-1)]
    public NonlinearProblem(
        string equation,
        IEnumerable<KeyValuePair<string, Coefficient>> matrices,
        IEnumerable<KeyValuePair<string, Complex>>? scalars = null,
        string? eigenvalue = null)
        : this(equation, Named(matrices, matrix => matrix), Named(scalars ?? [], z => z), eigenvalue)
    {
    }

    /// <summary>The problem of an equation over real matrices, with real scalars.</summary>
    [OverloadResolutionPriority(-2)]
    public NonlinearProblem(
        string equation,
        IEnumerable<KeyValuePair<string, Matrix<double>>> matrices,
        IEnumerable<KeyValuePair<string, double>> scalars,
        string? eigenvalue = null)
        : this(equation, Named(matrices, Coefficient.From), Named(scalars, x => (Complex)x), eigenvalue)
    {
    }

    /// <summary>The problem of an equation over complex matrices, with real scalars.</summary>
    [OverloadResolutionPriority(-2)]
    public NonlinearProblem(
        string equation,
        IEnumerable<KeyValuePair<string, Matrix<Complex>>> matrices,
        IEnumerable<KeyValuePair<string, double>> scalars,
        string? eigenvalue = null)
        : this(equation, Named(matrices, Coefficient.From), Named(scalars, x => (Complex)x), eigenvalue)
    {
    }

    /// <summary>The problem of an equation over matrices of any kind, with real scalars.</summary>
    [OverloadResolutionPriority(-2)]
    public NonlinearProblem(
        string equation,
        IEnumerable<KeyValuePair<string, Coefficient>> matrices,
        IEnumerable<KeyValuePair<string, double>> scalars,
        string? eigenvalue = null)
        : this(equation, Named(matrices, matrix => matrix), Named(scalars, x => (Complex)x), eigenvalue)
    {
    }

    private static Dictionary<string, TResult> Named<T, TResult>(
        IEnumerable<KeyValuePair<string, T>> values, Func<T, TResult> convert, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        ArgumentNullException.ThrowIfNull(values, name);
        return values.ToDictionary(value => value.Key, value => convert(value.Value));
    }
}
