/// Gaussian elimination on sums of fractions, for the sparse pencils that people write.
module internal Twopar.Symbolic.Elimination

/// Takes the sparsest pivots first (Markowitz's rule), for as long as `admits` one with its fill-in.
/// Returns the Schur complement of the pivots, none of which is zero.
let rec private condense (admits: int -> Fractions -> bool) (keep: int) (a: Fractions[,]) : Fractions[,] =
    let rows, columns = a.GetLength 0, a.GetLength 1
    let others (line: Fractions[]) = (line |> Array.filter (not << List.isEmpty)).Length - 1

    let inRow, inColumn =
        Array.init rows (fun i -> others a[i, *]), Array.init columns (fun j -> others a[*, j])

    let fill (i: int, j: int) = inRow[i] * inColumn[j]
    Work.spend (1 + rows * columns / 16)

    let pivot =
        List.allPairs [ 0 .. rows - 1 ] [ 0 .. columns - 1 ]
        |> List.filter (fun (i, j) -> columns > keep && not a[i, j].IsEmpty && admits (fill (i, j)) a[i, j])
        |> List.sortBy (fun (i, j) -> fill (i, j), a[i, j].Length, i <> j)
        |> List.tryFind (fun (i, j) -> (Fractions.vanishes a[i, j]).IsNo)

    match pivot with
    | None -> a
    | Some(p, q) ->
        let divisor = Fractions.collapse a[p, q]

        Array2D.init (rows - 1) (columns - 1) (fun r c ->
            let i, j = (if r < p then r else r + 1), (if c < q then c else c + 1)
            Fractions.reduced a[i, j] a[i, q] a[p, j] divisor)
        |> condense admits keep

/// A row multiplied by its denominators, and that factor.
let private clearRow (row: Ratio[]) : Polynomial list * Polynomial =
    let common = row |> Seq.map Ratio.denominator |> Seq.distinct |> List.ofSeq |> Polynomial.product
    [ for x in row -> Ratio.numerator x *. Division.quotient common (Ratio.denominator x) ], common

/// The matrix without denominators, and the factor that its determinant has gained.
let clearDenominators (a: Ratio[,]) : Matrix * Polynomial =
    let rows, factors = List.unzip [ for i in 0 .. a.GetLength 0 - 1 -> clearRow a[i, *] ]
    array2D rows, Polynomial.product factors

/// The determinant, multiplied out.
let expand (a: Ratio[,]) : Ratio =
    let cleared, factor = clearDenominators a
    let top, ofRoots = Roots.lower (Matrix.determinant cleared)
    let bottom = factor *. ofRoots

    let common =
        Work.attempt 20_000 (fun () -> Division.gcd top bottom) |> Option.defaultValue Polynomial.one

    let cancelled (p: Polynomial) = Ratio.ofPolynomial (Division.quotient p common)
    Ratio.product [ cancelled top; Ratio.power (cancelled bottom) -1 ]

/// An arrowhead matrix with 2×2 blocks has this fill-in. Fuller matrices are better expanded by minors.
let private mostFill = 4

/// The determinant, up to a nonzero factor that is free of μ.
let determinant (entries: Expr[,]) : Fractions =
    let a = Array2D.map Fractions.ofExpr entries
    let admits (fill: int) (pivot: Fractions) = fill <= mostFill && not (Fractions.hasMu pivot)

    Work.attemptAtLength (fun () ->
        match condense admits 1 a with
        | core when core.Length = 1 -> core[0, 0]
        | core -> Fractions.ofRatios [ expand (Array2D.map Fractions.collapse core) ])
    |> Option.defaultWith (fun () -> Fractions.ofRatios [ expand (Array2D.map Fractions.collapse a) ])

/// Whether the columns are certainly dependent, for all values of the symbols.
let hasNullVector (entries: Expr[,]) : bool =
    let rest = condense (fun _ _ -> true) 0 (Array2D.map Fractions.ofExpr entries)

    rest.GetLength 1 > 0
    && Seq.cast<Fractions> rest |> Seq.forall (fun x -> (Fractions.vanishes x).IsYes)
