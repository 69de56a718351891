using Twopar.Problems;

namespace Twopar.Sweeps;

/// <summary>A problem for each value of a parameter.</summary>
/// <param name="Parameter">The parameter's name, if it has one.</param>
/// <param name="At">The form at a value. It throws a <see cref="TwoparException"/> where there is none.</param>
/// <param name="Sample">One of the forms, if all of them have the same matrices.</param>
internal sealed record Family(string? Parameter, Func<double, Form> At, Form? Sample)
{
    /// <summary>The problem with one of its scalars varied. All its forms share one analysis of the pattern.</summary>
    public static Family Of(Form form, Binding? binding, string scalar)
    {
        ArgumentNullException.ThrowIfNull(scalar);
        if (binding is not null && binding.Scalars.ContainsKey(scalar))
            return new(scalar, value => binding.Bind(new Dictionary<string, Complex>(binding.Scalars) { [scalar] = value }), form);
        var others = binding is { Scalars.Count: > 0 } ? $"; it has {Wording.List(binding.Scalars.Keys)}" : "";
        throw new TwoparException($"The problem has no scalar {scalar} to vary{others}.");
    }

    /// <summary>The problems that a user's function builds. It is called by one thread at a time.</summary>
    public static Family Of(Func<double, Problem> build)
    {
        ArgumentNullException.ThrowIfNull(build);
        var gate = new Lock();
        return new(null, At, null);

        Form At(double value)
        {
            try
            {
                lock (gate)
                    return build(value)?.Form ?? throw new TwoparException("The function returned no problem.");
            }
            catch (Exception failure) when (failure is ArithmeticException or ArgumentException or InvalidOperationException)
            {
                throw new TwoparException($"The function could not build the problem: {failure.Message}", failure);
            }
        }
    }
}
