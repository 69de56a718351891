using Twopar.Problems;

namespace Twopar.Cli;

/// <summary>A target as it is typed: a number for λ, or assignments such as lambda=1,mu=2.</summary>
/// <param name="Value">The number, or the first that is assigned.</param>
/// <param name="Aim">The assignments, if there are any.</param>
internal readonly record struct TargetArgument(Complex Value, Aim? Aim)
{
    /// <summary>The target; null if the text is neither.</summary>
    public static TargetArgument? Parse(string text)
    {
        if (!text.Contains('='))
            return NumberArgument.ParseComplex(text) is { } value ? new(value, null) : null;
        var targets = new List<KeyValuePair<string, Complex>>();
        foreach (var part in text.Split(','))
        {
            if (part.Split('=', StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, var number]
                || NumberArgument.ParseComplex(number) is not { } value)
            {
                return null;
            }

            targets.Add(new(name, value));
        }

        return new(targets[0].Value, new(targets));
    }
}
