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
    /// <summary>Derives a pencil for each nonlinear term, and proves it, its eigenvector and the block linearization.</summary>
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
        let compiled = Equation.Compile(equation, eigenvalue, [], cancellationToken)
        Work.reading "equation" equation cancellationToken (fun () -> PencilProofs.derived compiled)

    /// <summary>
    /// Proves or refutes a pencil of your own, for whichever term it fits. Its μ is the term alone, the term with its
    /// scalar factor, or all that multiplies one matrix; the claim says which.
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
        let compiled = Equation.Compile(equation, eigenvalue, [], cancellationToken)
        Work.reading "pencil" pencil cancellationToken (fun () -> PencilProofs.given compiled pencil)

    /// <summary>Proves or refutes a formula of your own, against implicit differentiation with generic matrices.</summary>
    /// <param name="quantity">What the formula computes.</param>
    /// <param name="formula">Such as <c>-wB2y/wB3y</c>, where wB2y is wᴴB2y.</param>
    /// <param name="cancellationToken">Stops the proof.</param>
    /// <exception cref="T:Twopar.Symbolic.EquationException">The formula is refused.</exception>
    static member Formula
        (quantity: Quantity, formula: string, [<Optional>] cancellationToken: CancellationToken)
        : Verification =
        Work.reading "formula" formula cancellationToken (fun () ->
            Verification([ FirstOrder.check quantity formula ], [], null))

    /// <summary>Proves the paper's pencils, linearizations, derivatives and first-order changes.</summary>
    /// <param name="cancellationToken">Stops the proof.</param>
    static member Theory([<Optional>] cancellationToken: CancellationToken) : Verification =
        Verification(Theory.prove cancellationToken, [], null)
