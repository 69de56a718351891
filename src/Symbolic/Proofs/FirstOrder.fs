namespace Twopar.Symbolic

open System.Collections.Generic
open System.Numerics

/// What a formula computes, for (A1 + λ A2 + μ A3) x = 0 and (B1 + λ B2 + μ B3) y = 0 with left eigenvectors v and w.
type Quantity =
    /// g′(λ), where μ = g(λ) solves the second equation. The formula may use wB1y, wB2y and wB3y.
    | BranchDerivative = 0
    /// The first-order change of g(λ) when λ moves by dlambda and each B_j by dB_j.
    /// The formula may also use dlambda, wdB1y, wdB2y and wdB3y.
    | BranchChange = 1
    /// The first-order change of λ when all six matrices move.
    /// The formula may use vA1x to vA3x, vdA1x to vdA3x, wB1y to wB3y and wdB1y to wdB3y.
    | LambdaChange = 2
    /// The first-order change of μ when all six matrices move, with the same names as for λ.
    | MuChange = 3

/// Formulas in the eigenvectors, against implicit differentiation of the determinants, which needs no eigenvectors.
module internal FirstOrder =
    /// The true value Top/Bottom at one size, and what the names in a formula stand for there.
    [<NoComparison>]
    type private Truth =
        { Equations: GenericEquation list
          Names: (string * Polynomial) list
          Top: Polynomial
          Bottom: Polynomial }

    let private products (equation: GenericEquation) (name: int -> string) (matrices: Matrix list) =
        matrices |> List.mapi (fun j x -> name (j + 1), Generic.between equation x)

    /// The partial derivatives of the determinant in λ, μ and ε.
    let private gradient (equation: GenericEquation) : Polynomial * Polynomial * Polynomial =
        let slope = Generic.slope equation
        slope equation.Parts[1], slope equation.Parts[2], slope (Generic.combine equation.Changes)

    /// From det B = 0 alone.
    let private branch (perturbed: bool) (size: int) : Truth =
        let b = Generic.equation "B" size
        let inLambda, inMu, inEpsilon = gradient b
        let step = Polynomial.named "[dlambda]"

        { Equations = [ b ]
          Names =
            [ yield! products b (fun j -> $"wB{j}y") b.Parts
              if perturbed then
                  yield! products b (fun j -> $"wdB{j}y") b.Changes
                  "dlambda", step ]
          Top = -.(if perturbed then inEpsilon +. inLambda *. step else inLambda)
          Bottom = inMu }

    /// From det(A + εΔA) = det(B + εΔB) = 0, by Cramer's rule.
    let private coupled (ofLambda: bool) (size: int) : Truth =
        let a, b = Generic.equation "A" size, Generic.equation "B" size
        let (aLambda, aMu, aEpsilon), (bLambda, bMu, bEpsilon) = gradient a, gradient b

        { Equations = [ a; b ]
          Names =
            products a (fun j -> $"vA{j}x") a.Parts
            @ products a (fun j -> $"vdA{j}x") a.Changes
            @ products b (fun j -> $"wB{j}y") b.Parts
            @ products b (fun j -> $"wdB{j}y") b.Changes
          Top = if ofLambda then aMu *. bEpsilon -. aEpsilon *. bMu else aEpsilon *. bLambda -. aLambda *. bEpsilon
          Bottom = aLambda *. bMu -. aMu *. bLambda }

    /// vᴴM′x, where M′ = A2 + g′ A3 and g′ is from det B = 0.
    let private nonlinearDerivative (size: int) : Truth =
        let both, g = coupled true size, branch false size
        let a = both.Equations.Head

        { both with
            Top = Generic.between a (Matrix.add (Matrix.scale g.Bottom a.Parts[1]) (Matrix.scale g.Top a.Parts[2]))
            Bottom = g.Bottom }

    let private compareAt (formula: Syntax) (truth: Truth) : Result<string, string> =
        let exact = Generic.read (List.map fst truth.Names) formula

        let expand (p: Polynomial) =
            (p, truth.Names)
            ||> List.fold (fun rest (name, value) -> Polynomial.substitute (Variable.named name) value rest)
            |> Generic.reduce truth.Equations

        let top, bottom = expand (Ratio.numerator exact), expand (Ratio.denominator exact)

        if bottom.IsZero then
            Error "the denominator is zero at every eigenvalue"
        else
            PencilProofs.allZero "lambda" [ Generic.reduce truth.Equations (top *. truth.Bottom -. truth.Top *. bottom) ]

    let private claim (name: string, left: string, against: string) (sizes: int list) (truth: int -> Truth) (formula: string) =
        let syntax = Parser.formula formula
        let compareNext outcome size = outcome |> Result.bind (fun _ -> compareAt syntax (truth size))

        Claim(
            name,
            $"{left} = {Parser.oneLine formula}",
            $"implicit differentiation of {against}",
            "generic " + String.concat " and " [ for n in sizes -> $"{n}×{n}" ] + " matrices",
            Refuse.within syntax.Span (fun () -> List.fold compareNext (Ok "") sizes)
        )

    let check (quantity: Quantity) (formula: string) : Claim =
        let both = "det(A + ε dA) = det(B + ε dB) = 0"

        match quantity with
        | Quantity.BranchDerivative -> claim ("derivative of a branch", "g′", "det B = 0") [ 2; 3 ] (branch false) formula
        | Quantity.BranchChange -> claim ("change of a branch", "dg", "det(B + ε dB) = 0") [ 2; 3 ] (branch true) formula
        | Quantity.LambdaChange -> claim ("change of lambda", "dlambda", both) [ 2 ] (coupled true) formula
        | Quantity.MuChange -> claim ("change of mu", "dmu", both) [ 2 ] (coupled false) formula
        | _ -> invalidArg (nameof quantity) "There is no such quantity."

    /// det C0 = (wᴴB3y)(vᴴM′x), given the formula for det C0.
    let determinantOfC0 (formula: string) : Claim =
        let truth (size: int) =
            let derivative = nonlinearDerivative size
            { derivative with Top = (Map derivative.Names)["wB3y"] *. derivative.Top }

        claim ("determinant of C0", "wB3y vᴴM′x = det C0", "det B = 0, for M′ = A2 + g′ A3") [ 2 ] truth formula

    let private fromA = "(vdA1x + lambda*vdA2x + mu*vdA3x)"
    let private fromB = "(wdB1y + lambda*wdB2y + mu*wdB3y)"
    let detC0 = "vA2x*wB3y - vA3x*wB2y"

    /// The formulas behind the numeric core's derivatives and condition numbers.
    let formulas: Map<Quantity, string> =
        Map
            [ Quantity.BranchDerivative, "-wB2y/wB3y"
              Quantity.BranchChange, $"-({fromB} + dlambda*wB2y)/wB3y"
              Quantity.LambdaChange, $"-(wB3y*{fromA} - vA3x*{fromB})/({detC0})"
              Quantity.MuChange, $"-(vA2x*{fromB} - wB2y*{fromA})/({detC0})" ]

/// Condition numbers, built from the proven first-order changes by bounding each of their terms.
[<AbstractClass; Sealed>]
type internal ProvenCondition =
    /// Σ weight |∂ change / ∂ perturbation|. The products, for unit vectors, are named vA2x, vA3x, wB2y and wB3y.
    /// The weights are named after what they bound: vdA1x for α1, wdB1y for β1, dlambda for γ.
    static member Evaluate
        (
            quantity: Quantity,
            lambda: Complex,
            mu: Complex,
            products: IReadOnlyDictionary<string, Complex>,
            weights: IReadOnlyDictionary<string, float>
        ) : float =
        let syntax = Parser.formula FirstOrder.formulas[quantity]
        let change = Generic.read [ for name in snd (Reader.names "lambda" syntax) -> name.Name ] syntax
        let values = readOnlyDict [ yield "mu", mu; for product in products -> product.Key, product.Value ]

        let modulus (p: Polynomial) =
            let x = Polynomial.toExpr (Polynomial.substitute Variable.mu (Polynomial.named "mu") p)
            x.ToFunction(values).Invoke(lambda).Magnitude

        let sensitivity (name: string) = modulus (Polynomial.derivative (Variable.named name) (Ratio.numerator change))

        (weights |> Seq.sumBy (fun weight -> weight.Value * sensitivity weight.Key)) / modulus (Ratio.denominator change)
