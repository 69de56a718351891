using System.CommandLine;
using Twopar.Symbolic;

namespace Twopar.Cli;

/// <summary><c>twopar verify</c>: exact proofs of an equation's pencils, of the user's own pencil or formula, or of the theory.</summary>
internal sealed class VerifyCommand(Terminal terminal)
{
    private readonly Argument<string?> equation = new("EQUATION")
    {
        Description = "An equation such as \"A + lambda*B + lambda^2*C\", whose pencils are derived and proved.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string?> pencil =
        Flags.Text("--pencil", "TEXT", "Check your own pencil, such as \"[-mu, lambda; lambda, -1]\", or one in blocks of the matrices.");

    private readonly Option<string?> scalars = Flags.Text("--scalars", "NAME,…", "The capital names that are scalars, not matrices.");

    private readonly Option<bool> theory =
        Flags.Switch("--theory", "Prove the paper's linearizations, derivatives and conditioning formulas.");

    private readonly Option<string?> eigenvalue = Flags.Text("--eigenvalue", "NAME", "What the equation and the pencil call λ.");
    private readonly Option<bool> latex = Flags.Switch("--latex", "Print the pencils and the block linearization as LaTeX.");
    private readonly Option<bool> json = Flags.Json();

    private readonly Dictionary<Quantity, Option<string?>> formulas = new()
    {
        [Quantity.BranchDerivative] = Flags.Text("--derivative", "FORMULA", "Check your formula for g′, such as \"-wB2y/wB3y\"."),
        [Quantity.BranchChange] = Flags.Text("--dg", "FORMULA", "Check your formula for the first-order change of g."),
        [Quantity.LambdaChange] = Flags.Text("--dlambda", "FORMULA", "Check your formula for the first-order change of λ."),
        [Quantity.MuChange] = Flags.Text("--dmu", "FORMULA", "Check your formula for the first-order change of μ."),
    };

    public static Command Create(Terminal terminal) => new VerifyCommand(terminal).Define();

    private Command Define()
    {
        var command = new Command("verify", "Prove or refute linearizations and formulas, in exact arithmetic.") { equation };
        foreach (var option in (Option[])[pencil, eigenvalue, scalars, theory, .. formulas.Values, latex, json])
            command.Add(option);
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        var verification = Prove(parsed);
        if (parsed.Has(json))
            terminal.WriteJson(writer => VerifyReport.WriteJson(writer, verification));
        else
            VerifyReport.Print(terminal.Out, verification, parsed.Has(latex));
        return verification.IsProved ? ExitCode.Done : ExitCode.Failed;
    }

    private Verification Prove(ParseResult parsed)
    {
        var text = parsed.GetValue(equation);
        var given = formulas.Where(formula => parsed.Has(formula.Value)).ToList();
        if (text is ['-', '-', ..])
            throw new TwoparException($"verify has no option {text}. See twopar verify --help.");
        if (given.Count + (text is null ? 0 : 1) + (parsed.Has(theory) ? 1 : 0) != 1)
        {
            throw new TwoparException(
                "Give one thing to verify: an equation in quotes, --theory, or a formula (--derivative, --dg, --dlambda, --dmu).");
        }

        if (text is null)
            parsed.Refuse("belongs to an equation. Give one, or leave the option out.", pencil, eigenvalue, scalars, latex);

        var declared = parsed.GetValue(scalars)?.Split(',', StringSplitOptions.TrimEntries) ?? [];
        try
        {
            return (text, parsed.GetValue(pencil), given) switch
            {
                (not null, { } own, _) => Verify.Pencil(text, own, parsed.GetValue(eigenvalue), declared, terminal.Cancellation),
                (not null, _, _) => Verify.Equation(text, parsed.GetValue(eigenvalue), declared, terminal.Cancellation),
                (_, _, [var (quantity, option)]) => Verify.Formula(quantity, parsed.GetValue(option)!, terminal.Cancellation),
                _ => Verify.Theory(terminal.Cancellation),
            };
        }
        catch (EquationException refusal)
        {
            throw new TwoparException(refusal.Message, refusal);
        }
    }
}
