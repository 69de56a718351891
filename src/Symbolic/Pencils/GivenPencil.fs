/// Reads a user's pencil, and tests it against a term.
module internal Twopar.Symbolic.GivenPencil

/// The coefficients of 1, λ and μ, if the expression is linear in the two.
let tryLinear (x: Expr) : (Expr * Expr * Expr) option =
    let isLinear (monomial: Monomial, _) =
        Monomial.degree Variable.lambda monomial + Monomial.degree Variable.mu monomial <= 1

    if not (Expr.varies x) then
        Some(x, Expr.zero, Expr.zero)
    elif not (Expr.isRational x) then
        None
    else
        let exact = Ratio.ofExpr x
        let top, bottom = Ratio.numerator exact, Polynomial.toExpr (Ratio.denominator exact)
        let over (part: Matrix) = Expr.divide (Polynomial.toExpr part[0, 0]) bottom
        let constant, ofLambda, ofMu = Matrix.parts (Matrix.column [ top ])

        if List.forall isLinear top.Terms && not (Expr.varies bottom) then
            Some(over constant, over ofLambda, over ofMu)
        else
            None

/// The entries of a square matrix.
let square (entry: Syntax -> 'T) (text: string) : 'T[,] =
    let rows = Parser.pencil text

    for entries, span in rows do
        if entries.Length <> rows.Length then
            Refuse.at
                span
                EquationError.Syntax
                $"A pencil is square, so this row should have as many entries as there are rows, {rows.Length}, not {entries.Length}."

    array2D [ for entries, _ in rows -> List.map entry entries ]

/// The entries of a square pencil that is linear in λ and μ, and uses no scalars but the equation's.
let read (eigenvalue: string) (scalars: string list) (text: string) : Expr[,] =
    let admit (span: Span) (x: Expr) =
        match x with
        | Expr.Matrix name
        | Expr.Scalar name when not (List.contains name scalars) ->
            let known = String.concat ", " (eigenvalue :: "mu" :: scalars)
            Refuse.at span EquationError.Name $"{name} is not a scalar of the equation; the pencil may use {known}."
        | _ -> x

    let entry (syntax: Syntax) =
        let x = Reader.expr { Reader.scope eigenvalue scalars with Admit = admit } syntax

        if (Refuse.within syntax.Span (fun () -> tryLinear x)).IsNone then
            Refuse.at
                syntax.Span
                EquationError.NotLinearInParameters
                $"A pencil is linear in {eigenvalue} and mu, but this entry is not; add a row and a column for each product."

        x

    square entry text

/// One thing that the user's μ may stand for: Offset + λ Slope + Factor g(λ).
[<NoComparison>]
type Reading = { Index: int; Term: Nonlinearity; Offset: Expr; Slope: Expr; Factor: Expr }

let private inTermsOf (g: Expr) (reading: Reading) : Expr =
    Expr.sum [ reading.Offset; Expr.product [ reading.Slope; Expr.Lambda ]; Expr.product [ reading.Factor; g ] ]

let meaning (reading: Reading) : Expr = inTermsOf reading.Term.Shape.Value reading

/// An entry of the user's pencil, with μ replaced by what it stands for in terms of a new μ, which is g itself.
let forTerm (reading: Reading) (entry: Expr) : Expr =
    let a, b, c = Option.get (tryLinear entry)
    Expr.sum [ a; Expr.product [ b; Expr.Lambda ]; Expr.product [ c; inTermsOf Expr.Mu reading ] ]

let bare (index: int) (term: Nonlinearity) : Reading =
    { Index = index
      Term = term
      Offset = Expr.zero
      Slope = Expr.zero
      Factor = Expr.one }

/// μ is a bare term, or else a term with its scalar factor, or else all that multiplies a matrix.
let readings (affine: string -> Expr * Expr) (terms: (int * Nonlinearity) list) : Reading list =
    let plain = [ for index, term in terms -> bare index term ]

    let scaled =
        [ for reading in plain do
              for matrix, c in reading.Term.Coefficients -> affine matrix, { reading with Factor = c } ]

    plain
    @ List.map snd scaled
    @ [ for (a, b), reading in scaled -> { reading with Offset = a; Slope = b } ]
    |> List.distinctBy (fun reading -> reading.Index, reading.Offset, reading.Slope, reading.Factor)

/// q g^k − p, in the user's μ.
let divisor (reading: Reading) : Polynomial =
    let linear = inTermsOf Expr.zero reading
    let g = Ratio.ofExpr (Expr.divide (Expr.sum [ Expr.Mu; Expr.negate linear ]) reading.Factor)

    Polynomial.substituteFraction
        Variable.mu
        (Ratio.numerator g)
        (Ratio.denominator g)
        (Curve.polynomial reading.Term.Curve)

let private show (eigenvalue: string) (x: Expr) : string = Print.abridged (x.ToText eigenvalue)

let comparedWith (eigenvalue: string) (reading: Reading) : string =
    "its determinant, modulo " + show eigenvalue (Polynomial.toExpr (divisor reading))

/// A pencil is right when its determinant is not identically zero, and is divisible by q μ^k − p. Gives the witness.
let judge (eigenvalue: string) (reading: Reading) (determinant: Ratio) : Result<string, string> =
    let print = Polynomial.toExpr >> show eigenvalue

    let remainder =
        Roots.reduce (Division.pseudoRemainder Variable.mu (Ratio.numerator determinant) (divisor reading))

    let known = $"det B = {show eigenvalue (Ratio.toExpr determinant)}"

    let failure (ending: string) =
        Error
            $"{known}; for mu = {show eigenvalue (meaning reading)} it should be divisible by {print (divisor reading)}{ending}"

    if determinant.IsZero then failure " and not zero"
    elif remainder.IsZero then Ok $"{known}, and the remainder is 0"
    else failure $", but the remainder is {print remainder}"
