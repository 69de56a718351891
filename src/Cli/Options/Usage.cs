using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;

namespace Twopar.Cli;

/// <summary>What is wrong with the words of a command line, before any command looks at their meaning.</summary>
internal static class Usage
{
    /// <summary>A file's name may start with @, and -1+50i is no bundle of flags.</summary>
    public static ParserConfiguration Syntax => new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false };

    /// <summary>A message for each fault; none if the line can run.</summary>
    public static IReadOnlyList<string> Faults(ParseResult parsed)
    {
        if (parsed.Action is HelpAction)
            return [];

        var command = parsed.CommandResult.Command;
        if (LooseWords(parsed).FirstOrDefault(IsUnknownFlag) is { } flag)
            return [$"{command.Name} has no option {flag}."];
        if (parsed.UnmatchedTokens is not [var stray, ..])
            return [.. parsed.Errors.Select(error => error.Message).Distinct()];
        if (command is not RootCommand)
            return [$"{Wording.Quote(stray)} is one word too many. Put quotes around a value that has spaces."];
        var commands = Wording.List(command.Subcommands.Select(known => known.Name));
        return [$"There is no command {Wording.Quote(stray)}. The commands are {commands}."];
    }

    public static string HelpCommand(ParseResult parsed) =>
        parsed.CommandResult.Command is RootCommand ? "twopar --help" : $"twopar {parsed.CommandResult.Command.Name} --help";

    /// <summary>The words that no option took. The parser hands a misspelt flag to the command's argument, such as INPUT.</summary>
    private static IEnumerable<string> LooseWords(ParseResult parsed) => parsed.CommandResult.Children
        .OfType<ArgumentResult>()
        .SelectMany(argument => argument.Tokens.Select(token => token.Value))
        .Concat(parsed.UnmatchedTokens);

    /// <summary>Whether a word looks like --naer or -n, and not like a number, an equation or a file that exists.</summary>
    private static bool IsUnknownFlag(string word) => word is ['-', '-', _, ..] or ['-', >= 'a' and <= 'z'] && !Path.Exists(word);
}
