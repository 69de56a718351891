namespace Twopar.Symbolic

open System.Runtime.InteropServices
open System.Threading

/// <summary>Proves or refutes linearizations and first-order formulas, in exact arithmetic.</summary>
/// <example><code>
/// var result = Verify.Pencil("A + lambda*B + lambda^2*C", "[-mu, lambda; lambda, -1]");
/// Assert.True(result.IsProved, result.ToString());
/// </code></example>
[<AbstractClass; Sealed>]
type Verify =
    static member private Compile
        (text: string, eigenvalue: string | null, scalars: string seq, token: CancellationToken)
        : Equation =
        let equation = Equation.Compile(text, eigenvalue, scalars, token)

        for name in Seq.except [ for scalar in equation.Scalars -> scalar.Name ] scalars do
            Refuse.because
                EquationError.Name
                $"The equation has no scalar '{Parser.oneLine name}' to declare; leave it out."

        equation

    /// <summary>Derives a pencil for each term that has one, and proves it, its eigenvector and the block linearization.</summary>
    /// <param name="equation">Such as <c>K - lambda*M + i*sqrt(lambda - cutoff^2)*W</c>.</param>
    /// <param name="eigenvalue">The name of λ in the equation, if it is not lambda.</param>
    /// <param name="cancellationToken">Stops the proof.</param>
    /// <exception cref="T:Twopar.Symbolic.EquationException">The equation is refused.</exception>
    static member Equation
        (
            equation: string,
            [<Optional; DefaultParameterValue(null: string | null)>] eigenvalue: string | null,
            [<Optional>] cancellationToken: CancellationToken
        ) : Verification =
        Verify.Equation(equation, eigenvalue, [], cancellationToken)

    /// <summary>The same, where some capital names are scalars.</summary>
    /// <param name="equation">Such as <c>K + lambda*Omega*G + lambda^2*M</c>.</param>
    /// <param name="eigenvalue">The name of λ in the equation, or null for lambda.</param>
    /// <param name="scalars">The names that are scalars although they start with a capital.</param>
    /// <param name="cancellationToken">Stops the proof.</param>
    /// <exception cref="T:Twopar.Symbolic.EquationException">The equation is refused.</exception>
    static member Equation
        (equation: string, eigenvalue: string | null, scalars: string seq, cancellationToken: CancellationToken)
        : Verification =
        let compiled = Verify.Compile(equation, eigenvalue, scalars, cancellationToken)
        Work.reading "equation" equation cancellationToken (fun () -> PencilProofs.derived compiled)

    /// <summary>
    /// Proves or refutes a pencil of your own. One in λ and μ is for whichever part of the equation it fits, and the claim
    /// says which. One in blocks of the equation's matrices, such as <c>[lambda*C + B, A; -I, lambda*I]</c>, is for all of it.
    /// </summary>
    /// <param name="equation">Such as <c>A + lambda*B + lambda^2*C</c>.</param>
    /// <param name="pencil">Such as <c>[-mu, lambda; lambda, -1]</c>.</param>
    /// <param name="eigenvalue">The name of λ in both texts, if it is not lambda.</param>
    /// <param name="cancellationToken">Stops the proof.</param>
    /// <exception cref="T:Twopar.Symbolic.EquationException">The equation or the pencil is refused.</exception>
    static member Pencil
        (
            equation: string,
            pencil: string,
            [<Optional; DefaultParameterValue(null: string | null)>] eigenvalue: string | null,
            [<Optional>] cancellationToken: CancellationToken
        ) : Verification =
        Verify.Pencil(equation, pencil, eigenvalue, [], cancellationToken)

    /// <summary>The same, where some capital names are scalars.</summary>
    /// <param name="equation">Such as <c>K + lambda*Omega*G + lambda^2*M</c>.</param>
    /// <param name="pencil">Such as <c>[lambda*M + Omega*G, K; -I, lambda*I]</c>.</param>
    /// <param name="eigenvalue">The name of λ in both texts, or null for lambda.</param>
    /// <param name="scalars">The names that are scalars although they start with a capital.</param>
    /// <param name="cancellationToken">Stops the proof.</param>
    /// <exception cref="T:Twopar.Symbolic.EquationException">The equation or the pencil is refused.</exception>
    static member Pencil
        (
            equation: string,
            pencil: string,
            eigenvalue: string | null,
            scalars: string seq,
            cancellationToken: CancellationToken
        ) : Verification =
        let compiled = Verify.Compile(equation, eigenvalue, scalars, cancellationToken)

        match BlockPencil.tryCheck compiled pencil cancellationToken with
        | NonNull claim -> Verification [ claim ]
        | Null -> Work.reading "pencil" pencil cancellationToken (fun () -> PencilProofs.given compiled pencil)

    /// <summary>Proves or refutes a formula of your own, against implicit differentiation with generic matrices.</summary>
    /// <param name="quantity">What the formula computes.</param>
    /// <param name="formula">Such as <c>-wB2y/wB3y</c>, where wB2y is wᴴB2y.</param>
    /// <param name="cancellationToken">Stops the proof.</param>
    /// <exception cref="T:Twopar.Symbolic.EquationException">The formula is refused.</exception>
    static member Formula
        (quantity: Quantity, formula: string, [<Optional>] cancellationToken: CancellationToken)
        : Verification =
        Work.reading "formula" formula cancellationToken (fun () -> Verification [ FirstOrder.check quantity formula ])

    /// <summary>Proves the paper's pencils, linearizations, derivatives and first-order changes.</summary>
    /// <param name="cancellationToken">Stops the proof.</param>
    static member Theory([<Optional>] cancellationToken: CancellationToken) : Verification =
        Verification(Theory.prove cancellationToken)
