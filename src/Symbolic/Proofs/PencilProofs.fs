/// The claims about the pencils of an equation.
module internal Twopar.Symbolic.PencilProofs

let private show (eigenvalue: string) (p: Polynomial) : string =
    Print.abridged ((Polynomial.toExpr p).ToText eigenvalue)

let private showMatrix (eigenvalue: string) (a: Matrix) : string =
    Print.abridged (Print.matrix (Print.text eigenvalue) (Array2D.map Polynomial.toExpr a))

/// Proved if every remainder is zero, and otherwise refuted by the first that is not.
let allZero (eigenvalue: string) (remainders: Polynomial seq) : Result<string, string> =
    match remainders |> Seq.tryFind (fun rest -> not rest.IsZero) with
    | None -> Ok "the remainder is 0"
    | Some rest -> Error $"the remainder is {show eigenvalue rest}"

let private judged
    (eigenvalue: string)
    (pencil: string)
    (mu: Expr)
    (comparedWith: string)
    (outcome: Result<string, string>)
    : Claim =
    let meaning = Print.abridged (mu.ToText eigenvalue)

    Claim(
        $"pencil of {meaning}",
        $"B = {Print.abridged pencil} is singular at mu = {meaning}, and not everywhere",
        comparedWith,
        "this pencil, with the scalars as symbols",
        outcome
    )

let determinant (eigenvalue: string) (term: Nonlinearity) (b: Matrix) : Claim =
    let reading = GivenPencil.bare 0 term

    GivenPencil.judge eigenvalue reading (Ratio.ofPolynomial (Matrix.determinant b))
    |> judged eigenvalue (showMatrix eigenvalue b) term.Shape.Value (GivenPencil.comparedWith eigenvalue reading)

let eigenvector (eigenvalue: string) (term: Nonlinearity) (b: Matrix) (y: Matrix) : Claim =
    let reduce = Curve.reduce term.Curve

    Claim(
        $"eigenvector for {Print.abridged (term.Shape.Value.ToText eigenvalue)}",
        $"y = {showMatrix eigenvalue y} is not zero, and B y = 0",
        "the product B y, modulo " + show eigenvalue (Curve.polynomial term.Curve),
        "this pencil, with the scalars as symbols",
        if Matrix.entries y |> List.forall (fun entry -> (reduce entry).IsZero) then
            Error "y is zero"
        else
            Matrix.multiply b y |> Matrix.entries |> Seq.map reduce |> allZero eigenvalue
    )

let blockForm (eigenvalue: string) (a: Blocks) (l: Matrix) (terms: (Curve * Matrix * Matrix) list) : Claim =
    Claim(
        "block linearization",
        $"T({eigenvalue}) x = 0 gives a solution z of the block problem, built from x and the eigenvectors y",
        "the product of its blocks with z, as multiples of T, modulo each term's polynomial",
        "matrices of any size",
        BlockForm.defect a l terms |> Matrix.entries |> allZero eigenvalue
    )

let private termPencil (eigenvalue: string) (mu: Expr) (sheets: int) (entries: Expr[,]) : TermPencil =
    let formula print = Formula(eigenvalue, print)

    TermPencil(
        formula (fun n -> Print.expr n mu),
        sheets,
        entries.GetLength 0,
        formula (fun n -> Print.matrix n entries)
    )

let private fits (pencils: (int * int) list) : bool = BlockForm.size pencils <= float BlockForm.largest

let private approximated (equation: Equation) : Formula list =
    [ for term in equation.Terms do
          if term.Exact.IsNone then
              Formula(equation.Eigenvalue, fun notation -> Print.expr notation term.Value) ]

/// Proves the pencils that were derived for an equation, their eigenvectors, and the block form.
let derived (equation: Equation) : Verification =
    let name, terms = equation.Eigenvalue, List.choose _.Exact (List.ofArray equation.Terms)
    let parts = [ for { Curve = c } in terms -> c, Linearization.pencil c, Linearization.eigenvector c ]

    let claims =
        [ for term, (_, b, y) in List.zip terms parts do
              determinant name term b
              eigenvector name term b y ]

    let pencils =
        [ for term, (curve, b, _) in List.zip terms parts ->
              termPencil name term.Shape.Value curve.Sheets (Array2D.map Polynomial.toExpr b) ]

    if terms.Length = equation.Terms.Length && fits [ for pencil in pencils -> pencil.Size, pencil.Sheets ] then
        let a = BlockForm.blocks equation
        let l = BlockForm.linearization a [ for _, b, _ in parts -> b ]
        let ofBlocks = if parts.IsEmpty then [] else [ blockForm name a l parts ]
        Verification(claims @ ofBlocks, pencils, BlockForm.present name l, [])
    else
        Verification(claims, pencils, null, approximated equation)

/// Proves or refutes a user's pencil.
let given (equation: Equation) (pencil: string) : Verification =
    let name = equation.Eigenvalue
    let { Entries = entries; Candidate = candidate } as judgement = equation.Judge pencil

    let claim =
        judged name (Print.matrix (Print.text name) entries) candidate.Mu judgement.ComparedWith judgement.Outcome

    match judgement.Outcome, candidate.Reading with
    | Error _, _ -> Verification([ claim ], [], null, approximated equation)
    | Ok _, Some reading when equation.Terms.Length = 1 && fits [ entries.GetLength 0, reading.Term.Curve.Sheets ] ->
        let b, _ =
            entries
            |> Array2D.map (GivenPencil.forTerm reading >> Ratio.ofExpr)
            |> Elimination.clearDenominators

        Verification(
            [ claim ],
            [ termPencil name candidate.Mu reading.Term.Curve.Sheets entries ],
            BlockForm.present name (BlockForm.linearization (BlockForm.blocks equation) [ b ]),
            []
        )
    | Ok _, reading ->
        let sheets =
            reading
            |> Option.map _.Term.Curve.Sheets
            |> Option.defaultWith (fun () -> Candidates.sheets candidate)

        Verification([ claim ], [ termPencil name candidate.Mu sheets entries ], null, approximated equation)

/// Proves the linearization of the general equation of this degree in λ and μ.
let polynomial (degree: int) : Claim =
    let monomials =
        [ for a in 0..degree do
              for b in 0 .. degree - a -> [| a; b |] ]

    let l = PolynomialPencil.toMatrix (PolynomialPencil.ofMonomials monomials)

    Claim(
        $"linearization of degree {degree} in two parameters",
        $"""P = Σ lambda^a mu^b C[a,b] has the linearization {Print.matrix (Print.text "lambda") (Array2D.map Polynomial.toExpr l)}""",
        "P x, after the other block rows are solved for the blocks that follow x",
        "matrices of any size",
        if PolynomialPencil.isRight monomials l then
            Ok "the remainder is 0"
        else
            Error "the first block row is not P x"
    )
