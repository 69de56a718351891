using System.CommandLine;
using Twopar.Solvers;

namespace Twopar.Cli;

/// <summary>The options that say which eigenvalues are wanted, and by which method.</summary>
internal sealed class SearchOptions
{
    private const int DefaultCount = 6;

    private readonly Option<TargetArgument?> near = Flags.Parsed(
        "--near",
        "Z",
        "The target for λ, such as 18 or 0.15+0.1i, or for named parameters, as in mu=2 or lambda=1,mu=2.",
        "a finite number such as 18, -0.5, 2j or 0.15+0.1i",
        TargetArgument.Parse);

    private readonly Option<int?> count =
        Flags.Whole("--count", "K", "Find the K nearest eigenvalues: 6 by default, or 1 with a method that follows a branch.");
    private readonly Option<double?> radius = Flags.Positive("--radius", "R", "Find all eigenvalues with |λ − Z| < R.");
    private readonly Option<bool> all = Flags.Switch("--all", "Find every finite eigenvalue of a small problem.");
    private readonly Option<(Complex From, Complex To)?> box =
        Flags.Ends("--box", "Z1:Z2", "Find all eigenvalues in the rectangle with these corners.", areReal: false);
    private readonly Option<(Complex From, Complex To)?> interval =
        Flags.Ends("--interval", "A:B", "Find all real eigenvalues between A and B.", areReal: true);
    private readonly Option<int?> rightmost =
        Flags.Whole("--rightmost", "K", "Find the K with the largest real part: in a box or a disc, or anywhere.");
    private readonly Option<int?> modes = Flags.Whole("--modes", "K", "Find the K lowest modes of vibration, with Im λ > |Re λ|.");
    private readonly Option<MethodName?> method = Flags.Choice<MethodName>(
        "--method", "auto searches all branches. newton, resinv, tiar, narnoldi, inviter and resiter follow one. jd is Jacobi–Davidson.",
        "NAME");
    private readonly Option<int?> branch = Flags.Whole("--branch", "I", "Follow the I-th branch by modulus at the target.");
    private readonly Option<Complex?> mu = Flags.Complex("--mu", "Follow the branch that is nearest to this at the target.");
    private readonly Option<int?> steps = Flags.Whole("--steps", "N", "The most steps that a method other than auto may take.");

    private enum MethodName
    {
        Auto,
        Newton,
        Resinv,
        Tiar,
        Narnoldi,
        Inviter,
        Resiter,
        Jd,
    }

    public Option[] All => [near, count, radius, all, box, interval, rightmost, modes, method, branch, mu, steps];

    /// <param name="parsed">The command line.</param>
    /// <param name="suggestion">A target to propose if none is given.</param>
    public (Method Method, Query Query) Read(ParseResult parsed, string suggestion)
    {
        var name = parsed.GetValue(method) ?? MethodName.Auto;
        if (name == MethodName.Auto)
        {
            const string Why = "is for a method that follows one branch, and the default searches all.";
            parsed.Refuse($"{Why} Add one, such as --method newton or --method tiar.", branch, mu, steps);
            return (DefaultSolver.Instance, ReadQuery(parsed, DefaultCount, suggestion));
        }

        if (name == MethodName.Jd)
        {
            parsed.Refuse("is for a method that follows one branch. Give jd a target, as in --near lambda=1,mu=2.", branch, mu);
            parsed.Refuse(
                "needs a complete search, which jd is not. Use --near with --count, or leave out --method.",
                all, radius, box, interval, rightmost, modes);
            return (new JacobiDavidson { MaxSteps = parsed.GetValue(steps) }, ReadQuery(parsed, DefaultCount, suggestion));
        }

        var chosen = OnOneBranch(name, parsed.GetValue(branch), parsed.GetValue(mu), parsed.GetValue(steps));
        var why = $"needs a search of all branches, and {chosen.Name} follows one from a start.";
        parsed.Refuse($"{why} Use --near with --count, or leave out --method.", all, radius, box, interval, rightmost, modes);
        if (parsed.Has(mu))
            parsed.Refuse("and --mu both choose a branch. Give one of them.", branch);
        return (chosen, ReadQuery(parsed, defaultCount: 1, suggestion));
    }

    private static BranchMethod OnOneBranch(MethodName name, int? number, Complex? mu, int? steps) => name switch
    {
        MethodName.Newton => new AugmentedNewton { BranchNumber = number, Mu = mu, MaxSteps = steps },
        MethodName.Resinv => new ResidualInverseIteration { BranchNumber = number, Mu = mu, MaxSteps = steps },
        MethodName.Tiar => new InfiniteArnoldi { BranchNumber = number, Mu = mu, MaxSteps = steps },
        MethodName.Narnoldi => new NonlinearArnoldi { BranchNumber = number, Mu = mu, MaxSteps = steps },
        MethodName.Inviter => new InvIter { BranchNumber = number, Mu = mu, MaxSteps = steps },
        _ => new ResIter { BranchNumber = number, Mu = mu, MaxSteps = steps },
    };

    private Query ReadQuery(ParseResult parsed, int defaultCount, string suggestion)
    {
        if (parsed.GetValue(modes) is { } lowest)
            return Alone(modes, Query.Modes(lowest), near, count, radius, all, box, interval, rightmost);
        var region = Region();
        if (parsed.GetValue(rightmost) is { } wanted)
            return Alone(rightmost, Query.Rightmost(wanted, region), region is null ? [near, count] : []);
        return region ?? Query.Nearest(Target(), parsed.GetValue(count) ?? defaultCount) with { Aim = parsed.GetValue(near)?.Aim };

        Query? Region() => parsed.Has(all) ? Alone(all, Query.All, near, count, radius, box, interval)
            : parsed.GetValue(box) is var (corner, opposite) ? Alone(box, Query.Box(corner, opposite), near, count, radius, interval)
            : parsed.GetValue(interval) is var (from, to) ? Alone(interval, Query.Interval(from.Real, to.Real), near, count, radius)
            : parsed.GetValue(radius) is { } reach
                ? Alone(radius, Query.Disc(Target(), reach) with { Aim = parsed.GetValue(near)?.Aim }, count)
            : null;

        Complex Target() => parsed.GetValue(near)?.Value ?? throw new TwoparException(
            $"Say which eigenvalues to find: those near a target, as in --near {suggestion}, or --all of a small problem.");

        Query Alone(Option option, Query query, params Option[] rivals)
        {
            parsed.Refuse($"and {option.Name} ask for different eigenvalues. Give one of them.", rivals);
            return query;
        }
    }
}
