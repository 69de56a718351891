namespace Twopar.Symbolic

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

    let private fromA = "vdA1x + lambda*vdA2x + mu*vdA3x"
    let private fromB = "wdB1y + lambda*wdB2y + mu*wdB3y"
    let detC0 = "vA2x*wB3y - vA3x*wB2y"

    /// The formulas behind the numeric core's derivatives and condition numbers.
    let formulas: Map<Quantity, string> =
        Map
            [ Quantity.BranchDerivative, "-wB2y/wB3y"
              Quantity.BranchChange, $"-({fromB} + dlambda*wB2y)/wB3y"
              Quantity.LambdaChange, $"-(wB3y*({fromA}) - vA3x*({fromB}))/({detC0})"
              Quantity.MuChange, $"-(vA2x*({fromB}) - wB2y*({fromA}))/({detC0})" ]

    let private read (formula: string) : Ratio =
        let syntax = Parser.formula formula
        Generic.read [ for scalar in snd (Reader.names (Reader.scope "lambda" []) syntax) -> scalar.Name ] syntax

    /// κ_g, κ, or the condition of μ.
    let condition (quantity: Quantity) : ProvenCondition = ProvenCondition.OfChange(read formulas[quantity])

    /// What is wrong with a formula at one size, if anything. The remainder decides; it is too long to read,
    /// so the witness also sets the formula against the one that is known to be right.
    let private fault (known: string) (formula: Syntax) (truth: Truth) : string option =
        let written = Generic.expression (List.map fst truth.Names) formula
        let exact = Ratio.ofExpr written

        let expand (p: Polynomial) =
            (p, truth.Names)
            ||> List.fold (fun rest (name, value) -> Polynomial.substitute (Variable.named name) value rest)
            |> Generic.reduce truth.Equations

        let top, bottom = expand (Ratio.numerator exact), expand (Ratio.denominator exact)
        let rest = Generic.reduce truth.Equations (top *. truth.Bottom -. truth.Top *. bottom)

        // Each denominator as it was written, since one may have been cancelled.
        let dividesByZero =
            function
            | Expr.Power(divisor, e) when e.Top < 0 -> (expand (Ratio.numerator (Ratio.ofExpr divisor))).IsZero
            | _ -> false

        if bottom.IsZero || Expr.exists dividesByZero written then
            Some "a denominator is zero at every eigenvalue"
        elif rest.IsZero then
            None
        else
            let excess = Ratio.toExpr (Ratio.add exact (read $"-({known})"))
            let shown = Print.abridged (excess.ToText "lambda")
            Some $"a remainder of {rest.Terms.Length} terms is left; the formula is off by {shown}"

    /// What a claim says of itself, and the truth at each size.
    [<NoComparison; NoEquality>]
    type private Topic =
        { Name: string
          Left: string
          Against: string
          Sizes: int list
          Truth: int -> Truth }

    let private claim (topic: Topic) (known: string) (consequence: string) (formula: string) : Claim =
        let syntax = Parser.formula formula

        Claim(
            topic.Name,
            $"{topic.Left} = {Parser.oneLine formula}",
            $"implicit differentiation of {topic.Against}",
            "generic " + String.concat " and " [ for n in topic.Sizes -> $"{n}×{n}" ] + " matrices",
            match topic.Sizes |> List.tryPick (topic.Truth >> fault known syntax) with
            | Some witness -> Error witness
            | None -> Ok $"the remainder is 0{consequence}"
        )

    let check (quantity: Quantity) (formula: string) : Claim =
        let topic name left against sizes truth =
            { Name = name; Left = left; Against = against; Sizes = sizes; Truth = truth }

        let both = "det(A + ε dA) = det(B + ε dB) = 0"
        let bound (name: string) = $"; bounding each term gives {name} = {(condition quantity).Text}"

        let chosen, consequence =
            match quantity with
            | Quantity.BranchDerivative -> topic "derivative of a branch" "g′" "det B = 0" [ 2; 3 ] (branch false), ""
            | Quantity.BranchChange ->
                topic "change of a branch" "dg" "det(B + ε dB) = 0" [ 2; 3 ] (branch true), bound "κ_g"
            | Quantity.LambdaChange -> topic "change of lambda" "dlambda" both [ 2 ] (coupled true), bound "κ"
            | Quantity.MuChange -> topic "change of mu" "dmu" both [ 2 ] (coupled false), bound "κ_mu"
            | _ -> invalidArg (nameof quantity) "There is no such quantity."

        claim chosen formulas[quantity] consequence formula

    /// det C0 = (wᴴB3y)(vᴴM′x), given the formula for det C0.
    let determinantOfC0 (formula: string) : Claim =
        let truth (size: int) =
            let derivative = nonlinearDerivative size
            let wB3y = Map.find "wB3y" (Map derivative.Names)
            { derivative with Top = wB3y *. derivative.Top }

        let topic =
            { Name = "determinant of C0"
              Left = "wB3y vᴴM′x"
              Against = "det B = 0, for M′ = A2 + g′ A3"
              Sizes = [ 2 ]
              Truth = truth }

        claim topic detC0 "" formula
