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

    let rows = Parser.pencil text

    for entries, span in rows do
        if entries.Length <> rows.Length then
            Refuse.at
                span
                EquationError.Syntax
                $"A pencil is square, so this row should have as many entries as there are rows, {rows.Length}, not {entries.Length}."

    array2D [ for entries, _ in rows -> List.map entry entries ]

/// A row multiplied by its denominators, which are scalars, and that factor.
let private clearRow (entries: Expr[]) : Polynomial list * Polynomial =
    let row = Array.map Ratio.ofExpr entries
    let common = row |> Seq.map Ratio.denominator |> Seq.distinct |> List.ofSeq |> Polynomial.product
    [ for x in row -> Ratio.numerator x *. Division.quotient common (Ratio.denominator x) ], common

/// The pencil without denominators, and the factor that its determinant has gained.
let clearDenominators (entries: Expr[,]) : Matrix * Polynomial =
    let rows, factors = List.unzip [ for i in 0 .. entries.GetLength 0 - 1 -> clearRow entries[i, *] ]
    array2D rows, Polynomial.product factors

let determinant (entries: Expr[,]) : Ratio =
    let cleared, factor = clearDenominators entries
    let top, ofRoots = Roots.lower (Matrix.determinant cleared)
    let bottom = factor *. ofRoots

    let common =
        Work.attempt 20_000 (fun () -> Division.gcd top bottom) |> Option.defaultValue Polynomial.one

    let cancelled (p: Polynomial) = Ratio.ofPolynomial (Division.quotient p common)
    Ratio.product [ cancelled top; Ratio.power (cancelled bottom) -1 ]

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

let private remainder (determinant: Ratio) (reading: Reading) : Polynomial =
    Roots.reduce (Division.pseudoRemainder Variable.mu (Ratio.numerator determinant) (divisor reading))

[<NoComparison>]
type Verdict =
    | Proved of Reading
    | Refuted of Reading * witness: string

/// A pencil is right when its determinant is not identically zero, and is divisible by q μ^k − p.
let judge (eigenvalue: string) (candidates: Reading list) (determinant: Ratio) : Verdict =
    let print = Print.expr (Print.text eigenvalue) >> Print.abridged
    let show = Polynomial.toExpr >> print

    let failure (reading: Reading) =
        $"for mu = {(meaning reading).ToText eigenvalue} it should be divisible by {show (divisor reading)}"
        + if determinant.IsZero then
              " and not zero"
          else
              $", but the remainder is {show (remainder determinant reading)}"

    match candidates |> List.tryFind (fun reading -> (remainder determinant reading).IsZero) with
    | Some reading when not determinant.IsZero -> Proved reading
    | _ ->
        let failures = candidates |> List.distinctBy _.Index |> List.map failure
        Refuted(candidates.Head, $"""det B = {print (Ratio.toExpr determinant)}; {String.concat "; " failures}""")

/// Either verdict says that something is not zero. Refuses one that a relation between roots of scalars could overturn.
let confirm (candidates: Reading list) (determinant: Ratio) (verdict: Verdict) : unit =
    let nonzero =
        match verdict with
        | Proved _ -> [ Ratio.numerator determinant ]
        | Refuted _ when determinant.IsZero -> []
        | Refuted _ -> List.map (remainder determinant) candidates

    if not (List.forall Roots.isNonzero nonzero) then
        Refuse.because
            EquationError.Limit
            "The verdict depends on a relation between roots of scalars, as between sqrt(a*b) and sqrt(a)*sqrt(b), \
             which is past the limit of the algebra; write each root the same way throughout."
