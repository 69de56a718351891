namespace Twopar.Problems;

/// <summary>
/// The one form that solvers see: a large equation that is linear in λ and in μ_1, μ_2, …, and for each μ_t a small pencil
/// that ties it to λ. A two-parameter problem has one pencil, which is data and has errors of its own.
/// An equation in λ alone has a pencil for each nonlinear term, and those are exact.
/// </summary>
internal sealed class Form
{
    /// <summary>A two-parameter problem.</summary>
    public Form(Equation large, Equation small) => (Large, Small, Terms, Pencils) = (large, small, [], [small]);

    /// <summary>An equation in λ alone.</summary>
    public Form(Equation large, NonlinearTerm[] terms) => (Large, Terms, Pencils) = (large, terms, Array.ConvertAll(terms, t => t.Pencil));

    public Equation Large { get; }

    /// <summary>The second equation of a two-parameter problem.</summary>
    public Equation? Small { get; }

    /// <summary>The nonlinear terms of an equation in λ alone.</summary>
    public NonlinearTerm[] Terms { get; }

    /// <summary>The pencil of each μ_t.</summary>
    public Equation[] Pencils { get; }

    public bool IsReal => Large.IsReal && Array.TrueForAll(Pencils, p => p.IsReal);

    /// <summary>The sizes of λ at which the equation's leading part changes.</summary>
    public LambdaScale Scale => field ??= LambdaScale.Of(this);

    /// <summary>The two-parameter problem with its equations exchanged.</summary>
    public Form Swapped() => new(Small!, Large);

    public Form With(Equation large, Equation? small) => small is null ? new(large, Terms) : new(large, small);

    /// <summary>Each nonlinear term's value at λ, on the sheet nearest to μ. A two-parameter problem keeps its μ.</summary>
    public Complex[] ValuesNear(Complex lambda, Complex[] mu)
    {
        var values = (Complex[])mu.Clone();
        for (var t = 0; t < Terms.Length; t++)
            values[t] = Terms[t].ValueNear(lambda, mu[t]);
        return values;
    }

    /// <summary>The sheet of each nonlinear term; 0 is the principal one.</summary>
    public int[] SheetsOf(Complex lambda, Complex[] mu)
    {
        var sheets = new int[Terms.Length];
        for (var t = 0; t < Terms.Length; t++)
            sheets[t] = Terms[t].SheetOf(lambda, mu[t]);
        return sheets;
    }
}
