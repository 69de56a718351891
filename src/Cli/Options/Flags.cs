using System.CommandLine;
using System.CommandLine.Parsing;

namespace Twopar.Cli;

/// <summary>The kinds of option that commands share. Each says what it expected, and none depends on the locale.</summary>
internal static class Flags
{
    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<bool> Json() => Switch("--json", "Print one JSON object in place of the table.");

    public static Option<Backend?> Backend() => Choice<Backend>("--backend", "Whose kernels do the linear algebra.");

    /// <summary>A back end as the command line spells it.</summary>
    public static string Name(Backend backend) => backend.ToString().ToLowerInvariant();

    public static Option<string?> Text(string name, string placeholder, string description) =>
        new(name) { HelpName = placeholder, Description = description };

    /// <summary>A text that may be given several times.</summary>
    public static Option<string[]> Texts(string name, string placeholder, string description) =>
        new(name) { HelpName = placeholder, Description = description };

    public static Option<Complex?> Complex(string name, string description) =>
        Parsed(name, "Z", description, "a finite number such as 18, -0.5, 2j or 0.15+0.1i", NumberArgument.ParseComplex);

    public static Option<double?> Positive(string name, string placeholder, string description) =>
        Parsed(name, placeholder, description, "a positive number such as 2.5", NumberArgument.ParsePositive);

    /// <summary>Two numbers with a colon between them.</summary>
    public static Option<(Complex From, Complex To)?> Ends(string name, string placeholder, string description, bool areReal)
    {
        var expected = areReal ? "two real numbers such as 0:2.5" : "two corners such as -1-2i:3+2i";
        return Parsed<(Complex, Complex)>(name, placeholder, description, expected, text =>
            Array.ConvertAll(text.Split(':'), NumberArgument.ParseComplex) is [{ } from, { } to]
            && !(areReal && (from.Imaginary != 0 || to.Imaginary != 0)) ? (from, to) : null);
    }

    public static Option<int?> Whole(string name, string placeholder, string description, int least = 1)
    {
        var expected = $"a whole number from {least} to {int.MaxValue}";
        return Parsed(name, placeholder, description, expected, text => NumberArgument.ParseWhole(text, least));
    }

    /// <summary>One of an enum's members, in any letter case.</summary>
    public static Option<T?> Choice<T>(string name, string description, string? placeholder = null)
        where T : struct, Enum
    {
        var names = Array.ConvertAll(Enum.GetNames<T>(), member => member.ToLowerInvariant());
        return Parsed(name, placeholder ?? string.Join('|', names), description, "one of " + string.Join(", ", names), Member);

        // Enum.Parse alone would also take numbers and lists.
        T? Member(string text) => names.Contains(text, StringComparer.OrdinalIgnoreCase) ? Enum.Parse<T>(text, ignoreCase: true) : null;
    }

    public static bool Has(this ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    /// <summary>The words that an option was given, as they were typed.</summary>
    public static IEnumerable<string> Words(this ParseResult parsed, Option option) =>
        parsed.GetResult(option)?.Tokens.Select(token => token.Value) ?? [];

    /// <summary>Refuses the first of the options that was given: its name and <paramref name="why"/> make the sentence.</summary>
    public static void Refuse(this ParseResult parsed, string why, params Option[] options)
    {
        if (Array.Find(options, parsed.Has) is { } given)
            throw new TwoparException($"{given.Name} {why}");
    }

    public static Option<T?> Parsed<T>(string name, string placeholder, string description, string expected, Func<string, T?> parse)
        where T : struct
    {
        return new(name) { HelpName = placeholder, Description = description, CustomParser = Parse };

        T? Parse(ArgumentResult result)
        {
            var value = parse(result.Tokens[0].Value);
            if (value is null)
                result.AddError($"{name} needs {expected}, not {Wording.Quote(result.Tokens[0].Value)}.");
            return value;
        }
    }
}
