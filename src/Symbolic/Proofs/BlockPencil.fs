/// A user's linearization L(λ) in blocks, with the equation's matrices as symbols.
/// It is right if L is singular wherever T(λ) is, on every sheet, but not for every λ.
module internal Twopar.Symbolic.BlockPencil

/// Each matrix with its factor.
type private Combination = (string * Expr) list

let private factorOf (name: string) (x: Combination) : Expr =
    Expr.sum
        [ for other, factor in x do
              if other = name then
                  factor ]

/// Whether the text names a matrix, which a pencil in λ and μ does not.
let private isInBlocks (equation: Equation) (text: string) : bool =
    Parser.pencil text
    |> List.collect fst
    |> List.collect (Reader.names equation.Scope >> fst)
    |> List.exists (fun x -> x.Name = "I" || equation.Matrices |> Array.exists (fun part -> part.Name = x.Name))

let private read (equation: Equation) (text: string) : Expr[,] * Combination[,] =
    let known =
        [ for part in equation.Matrices -> part.Name ] @ "I" :: [ for x in equation.Scalars -> x.Name ]

    let admit (span: Span) (x: Expr) =
        match x with
        | Expr.Mu -> Refuse.at span EquationError.Name "A pencil with matrices has no mu; write either blocks or mu."
        | Expr.Matrix name
        | Expr.Scalar name when not (List.contains name known) ->
            let names = String.concat ", " (equation.Eigenvalue :: List.distinct known)
            Refuse.at span EquationError.Name $"{name} is not in the equation; the blocks may use {names}."
        | _ -> x

    let scope = { equation.Scope with Admit = admit }

    let block (syntax: Syntax) =
        match Reader.expr scope syntax with
        | x when x = Expr.zero -> x, []
        | x when not (Expr.hasMatrix x) ->
            Refuse.at syntax.Span EquationError.NotLinearInMatrices "A block is 0 or has a matrix; multiply this by I."
        | x ->
            x,
            [ for summand, span in Reader.summands scope syntax do
                  if (GivenPencil.tryLinear (Summand.value summand)).IsNone then
                      Refuse.at
                          span
                          EquationError.NotLinearInParameters
                          $"A linearization is linear in {equation.Eigenvalue}, but this is not; add a block row and column."

                  summand.Matrix.Value, Expr.product (summand.Scalars @ [ Summand.value summand ]) ]

    let blocks = GivenPencil.square block text
    Array2D.map fst blocks, Array2D.map snd blocks

/// T(λ).
let private ofEquation (equation: Equation) : Combination =
    let factor (part: MatrixPart) =
        Expr.sum
            [ part.Constant
              Expr.product [ part.Lambda; Expr.Lambda ]
              for c, term in Array.zip part.Terms equation.Terms do
                  Expr.product [ c; term.Value ] ]

    let factors = [ for part in equation.Matrices -> part.Name, factor part ]

    if factors |> List.exists (snd >> Expr.lacksPencil) then
        Refuse.because EquationError.NoPencil "A term of the equation has no pencil, so no linearization is exact."

    factors

/// The polynomial in λ that divides every matrix's factor. One that is too costly to find is taken to be 1.
let private commonFactor (t: Combination) : Polynomial =
    let shared (common: Polynomial) (factor: Expr) =
        if Polynomial.degree Variable.lambda common = 0 then
            common
        else
            Division.commonFactor Variable.lambda common (Ratio.numerator (Ratio.ofExpr factor))

    Work.attempt 50_000 (fun () ->
        let factors =
            t |> List.map snd |> List.filter ((<>) Expr.zero) |> List.sortBy (Expr.summands >> List.length)

        List.fold shared (Ratio.numerator (Ratio.ofExpr factors.Head)) factors)
    |> Option.defaultValue Polynomial.one

/// T(λ) x = 0 solved for one matrix: its name, and the combination of the others that acts on x as it does.
let private solved (factors: Combination) : string * Combination =
    let simplest =
        [ for name, f in factors do
              if name <> "I" then
                  name, f, Fractions.ofExpr f ]
        |> List.sortBy (fun (_, _, exact) -> Fractions.length exact)
        |> List.tryFind (fun (_, _, exact) -> (Fractions.vanishes exact).IsNo)

    match simplest with
    | Some(name, f, _) ->
        name,
        [ for other, g in factors do
              if other <> name then
                  other, Expr.negate (Expr.divide g f) ]
    | None ->
        Refuse.because EquationError.NotLinearInMatrices "The equation has no matrix but I; name at least one other."

/// Whether L (z ⊗ I) = s ⊗ T for vectors z ≠ 0 and s of scalars. It is linear in the matrices, so it holds for any size.
let private hasScalarEigenvector (name: string, others: Combination) (l: Combination[,]) : bool =
    let size = l.GetLength 0

    let names =
        Seq.cast<Combination> l |> Seq.collect id |> Seq.append others |> Seq.map fst |> Seq.distinct

    array2D
        [ for other in Seq.filter ((<>) name) names do
              for i in 0 .. size - 1 ->
                  [ for x in l[i, *] ->
                        Expr.sum [ factorOf other x; Expr.product [ factorOf name x; factorOf other others ] ] ] ]
    |> fun stacked -> stacked.Length = 0 || Elimination.hasNullVector stacked

/// L for matrices of this size, given their entries.
let private withEntries (size: int) (entry: string -> int -> int -> Expr) (l: Combination[,]) : Expr[,] =
    Array2D.init (size * l.GetLength 0) (size * l.GetLength 0) (fun r c ->
        Expr.sum [ for name, f in l[r / size, c / size] -> Expr.product [ f; entry name (r % size) (c % size) ] ])

let private symbol (size: int) (name: string) (i: int) (j: int) : Expr =
    if name = "I" then Expr.ofInt (if i = j then 1 else 0)
    elif size = 1 then Expr.Scalar name
    else Expr.Scalar $"{name}[{i + 1},{j + 1}]"

/// det L for generic matrices with T x = 0, in a basis whose first vector is x.
let private remainder (name: string, others: Combination) (l: Combination[,]) (size: int) : Fractions =
    let entry (matrix: string) (i: int) (j: int) =
        if matrix = name && j = 0 then
            Expr.sum [ for other, f in others -> Expr.product [ f; symbol size other i 0 ] ]
        else
            symbol size matrix i j

    Elimination.determinant (withEntries size entry l)

/// The sizes that a proof with generic entries covers. The next one would take too many steps.
let private genericSizes = [ 1; 2 ]

let private check (equation: Equation) (text: string) : Claim =
    let written, l = read equation text
    let show (x: Expr) = Print.abridged (x.ToText equation.Eigenvalue)
    let t = ofEquation equation
    let solution = solved t
    let commuting = withEntries 1 (symbol 1) l
    let isZero = Fractions.vanishes >> Fractions.isZero
    let transposed = Array2D.mapi (fun i j _ -> l[j, i]) l

    let determinant =
        Work.attempt 20_000 (fun () -> Elimination.expand (Array2D.map Ratio.ofExpr commuting))

    // A reader sees here whether L has more eigenvalues than T, or needs a matrix to be invertible.
    let expanded =
        determinant |> Option.fold (fun _ x -> $"; for 1×1 matrices det L = {show (Ratio.toExpr x)}") ""

    // Solving T x = 0 for one matrix cancels this factor, whose zeros are eigenvalues too.
    let common = commonFactor t

    let losesFactor (x: Ratio) =
        Polynomial.degree Variable.lambda common > 0
        && Roots.isNonzero (Division.pseudoRemainder Variable.lambda (Ratio.numerator x) common)

    let generic (sizes: int list) =
        "generic " + String.concat " and " [ for n in sizes -> $"{n}×{n}" ] + " matrices"

    let fails (size: int) =
        let rest = remainder solution l size
        if isZero rest then None else Some(size, rest)

    let byDeterminant = "its determinant, where T x = 0"

    let comparedWith, sizes, outcome =
        if isZero (Elimination.determinant commuting) then
            "its determinant", generic [ 1 ], Error "det L = 0; it should not vanish everywhere"
        elif Option.exists losesFactor determinant then
            "its determinant",
            generic [ 1 ],
            Error $"det L lacks T's factor {show (Polynomial.toExpr common)}{expanded}"
        elif hasScalarEigenvector solution l then
            "the product L (z ⊗ I), as a multiple of T", "matrices of any size", Ok $"the remainder is 0{expanded}"
        elif hasScalarEigenvector solution transposed then
            "the product (zᵀ ⊗ I) L, as a multiple of T", "matrices of any size", Ok $"the remainder is 0{expanded}"
        else
            match List.tryPick fails genericSizes with
            | None -> byDeterminant, generic genericSizes, Ok $"the remainder is 0{expanded}"
            | Some(size, rest) ->
                let left = show (Fractions.toExpr rest)
                byDeterminant, generic [ size ], Error $"up to a factor, the remainder is {left}{expanded}"

    let blocks = Print.abridged (Print.matrix (Print.text equation.Eigenvalue) written)
    let whole = Print.abridged (Parser.oneLine equation.Text)

    Claim(
        "given block linearization",
        $"L = {blocks} is singular wherever T = {whole} is singular and not 0, but not everywhere",
        comparedWith,
        sizes,
        outcome
    )

/// The claim on a pencil in blocks; null for one in λ and μ.
let tryCheck (equation: Equation) (text: string) (token: System.Threading.CancellationToken) : Claim | null =
    Work.reading "pencil" text token (fun () -> if isInBlocks equation text then Some(check equation text) else None)
    |> Option.toObj
