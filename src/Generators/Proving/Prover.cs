using Microsoft.CodeAnalysis;
using Twopar.Generators.Reading;
using Twopar.Generators.Reporting;
using Twopar.Symbolic;

namespace Twopar.Generators.Proving;

/// <summary>Puts a declaration through the symbolic layer, and adds what is wrong with it to <paramref name="faults"/>.</summary>
internal sealed class Prover(Declaration declaration, List<Fault> faults, CancellationToken cancellationToken)
{
    private string[] Scalars => [.. declaration.Scalars, Names.Pi];

    /// <summary>
    /// The model, or null if no class can be written. A faulty pencil leaves the class in place,
    /// so that its one error is not buried under those of the class's callers.
    /// </summary>
    public ProblemModel? Prove()
    {
        if (declaration.Unknowns.Count > 0 || declaration.Equations.Count > 2 || (declaration.Equations.Count == 2 && IsPolynomial()))
            return ProveSystem();
        var equations = Enumerable.Range(0, declaration.Equations.Count).Select(Compile).OfType<Equation>().ToList();
        if (equations.Count < declaration.Equations.Count)
            return null;

        var pencils = OwnPencils(equations);
        if (equations.Count == 0)
            return null;

        if (WhyNoProblem(equations) is { } fault)
        {
            faults.Add(fault);
            return null;
        }

        var parameters = Parameters(
            equations.Select(equation =>
                equation.Matrices.Where(matrix => !matrix.IsIdentity).Select(matrix => (matrix.Name, matrix.Column))),
            equations.Select(equation => equation.Scalars));
        return Checked(new ProblemModel(declaration.Type, equations, parameters, pencils));
    }

    private bool IsPolynomial()
    {
        try
        {
            return Array.Exists(CompileSystem().Equations, equation => equation.Linearization is not null);
        }
        catch (EquationException)
        {
            // Reading the equations one by one reports the fault in each.
            return false;
        }
    }

    private EquationSystem CompileSystem() => Equation.CompileSystem(
        declaration.Equations,
        declaration.Unknowns.Count > 0 ? declaration.Unknowns : [declaration.Eigenvalue ?? "lambda", "mu"],
        Scalars,
        cancellationToken);

    private ProblemModel? ProveSystem()
    {
        if (declaration.Unknowns.Count > 0 && (declaration.Eigenvalue is not null || declaration.Equations.Count == 1))
        {
            const string Message = "Parameters names those of several equations, and Eigenvalue that of one; leave one of them out.";
            faults.Add(new Fault(Rules.NameClash, new Place(Part.Parameters), Message));
            return null;
        }

        faults.AddRange(declaration.Pencils.Select((text, index) => new Fault(
            Rules.StrayPencil, new Place(Part.Pencil, index, 1, text.Length),
                "Equations in several parameters take no pencil; leave it out.")));
        if (Attempt(new Place(Part.Parameters), CompileSystem) is not { } system)
            return null;
        var parameters = Parameters(
            system.Equations.Select(x => x.Matrices.Where(matrix => !matrix.IsIdentity).Select(matrix => (matrix.Name, matrix.Column))),
            system.Equations.Select(x => x.Scalars));
        return Checked(new ProblemModel(declaration.Type, [], parameters, []) { System = system });
    }

    private ProblemModel? Checked(ProblemModel model)
    {
        if (declaration.Scalars.Except(model.Parameters.Where(p => !p.IsMatrix).Select(p => p.Name)).FirstOrDefault() is { } stray)
        {
            faults.Add(
                new Fault(Rules.NameClash, new Place(Part.Scalars), $"The equation has no scalar '{stray}' to declare; leave it out."));
            return null;
        }

        var clashes = Names.Clashes(model).ToList();
        faults.AddRange(clashes);
        return clashes.Count + declaration.Type.Faults.Count == 0 ? model : null;
    }

    private static Fault? WhyNoProblem(List<Equation> equations)
    {
        var (first, parts) = (equations[0], equations.SelectMany(equation => equation.Matrices).ToList());
        if (equations.Count == 1 && parts.TrueForAll(part => part.IsIdentity))
        {
            var identity = new Place(Part.Equation, 0, parts[0].Column, 1);
            return new Fault(Rules.NotLinearInMatrices, identity, "Nothing gives the size of I; name at least one other matrix.");
        }

        if (equations.Count == 2 && parts.TrueForAll(part => part.Lambda.IsZero()))
        {
            var message = $"Neither equation has the eigenvalue {first.Eigenvalue}; write it in, or name the eigenvalue with Eigenvalue.";
            return new Fault(Rules.NameClash, new Place(Part.Equation, 0, 1, first.Text.Length), message);
        }

        return null;
    }

    private static List<Parameter> Parameters(
        IEnumerable<IEnumerable<(string Name, int Column)>> matricesOfEach, IEnumerable<Occurrence[]> scalarsOfEach)
    {
        var matrices = matricesOfEach.SelectMany((own, index) => own.Select(matrix => Named(matrix.Name, true, index, matrix.Column)));
        var scalars = scalarsOfEach.SelectMany((own, index) => own.Select(scalar => Named(scalar.Name, false, index, scalar.Column)));
        return [.. matrices.Concat(scalars).GroupBy(parameter => parameter.Name, (_, uses) => uses.First())];

        static Parameter Named(string name, bool isMatrix, int equation, int column) =>
            new(name, isMatrix, new Place(Part.Equation, equation, column, name.Length));
    }

    private Equation? Compile(int index) => Attempt(
        new Place(Part.Equation, index),
        () => declaration.Equations.Count == 1
            ? Equation.Compile(declaration.Equations[index], declaration.Eigenvalue, Scalars, cancellationToken)
            : Equation.CompileTwoParameter(declaration.Equations[index], declaration.Eigenvalue, Scalars, cancellationToken));

    private List<PencilCheck> OwnPencils(List<Equation> equations)
    {
        var proved = new List<PencilCheck>();
        for (var index = 0; index < declaration.Pencils.Count; index++)
        {
            var text = declaration.Pencils[index];
            var place = new Place(Part.Pencil, index, 1, text.Length);
            if (WhyNoPencil(equations) is { } reason)
                Add(Rules.StrayPencil, reason);
            else if (Attempt(place, () => Check(equations[0], text)) is not { } verdict)
                continue;
            else if (verdict.Refutation is { } witness)
                Add(Rules.Refuted, $"The pencil is refuted: {witness}. Mend it, or leave it out to get a derived one.");
            else if (verdict.InMu is not { } check)
                continue;
            else if (proved.Exists(other => other.Mu == check.Mu))
                Add(Rules.StrayPencil, $"{check.Mu} has a pencil already; remove one.");
            else
                proved.Add(check);

            void Add(DiagnosticDescriptor rule, string message) => faults.Add(new Fault(rule, place, message));
        }

        return proved;
    }

    /// <summary>A pencil in blocks of the matrices is only proved. One in λ and μ is also kept, for the two-parameter form.</summary>
    private Verdict Check(Equation equation, string pencil)
    {
        if (BlockPencil.tryCheck(equation, pencil, cancellationToken) is { } claim)
            return new(claim.Status == ClaimStatus.Proved ? null : claim.Witness, InMu: null);
        var check = equation.CheckPencil(pencil, cancellationToken);
        return new(check.IsProved ? null : check.Message, check);
    }

    private static string? WhyNoPencil(List<Equation> equations) => equations.Count switch
    {
        0 => "A pencil needs an equation to be proved against; add [Eigenproblem] to this class.",
        1 => equations[0].Terms.Length == 0 ? "The equation has no nonlinear term, so it takes no pencil; leave it out." : null,
        _ => "The second equation of a two-parameter problem is its pencil; leave this one out.",
    };

    private T? Attempt<T>(Place text, Func<T> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (EquationException error)
        {
            // The names of λ and of the parameters are the one thing that is refused outside the text.
            var isSystem = text.Part == Part.Parameters;
            var index = Enumerable.Range(0, declaration.Equations.Count).FirstOrDefault(j => SystemReader.subject(j) == error.Subject);
            var place = error is { Column: 0, Kind: EquationError.Name }
                ? new Place(isSystem ? Part.Parameters : Part.Eigenvalue)
                : (isSystem ? new Place(Part.Equation, index) : text) with { Column = error.Column, Length = error.Length };
            var fault = new Fault(Rules.For(error.Kind), place, error.Reason);
            if (!faults.Contains(fault))
                faults.Add(fault);
            return null;
        }
    }

    private sealed record Verdict(string? Refutation, PencilCheck? InMu);
}
