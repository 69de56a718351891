namespace Twopar.Symbolic

/// A sum of fractions with different poles, which are kept apart. Over one bar, n of them would have 2^n terms.
type internal Fractions = Ratio list

/// Whether something is zero for all values of its symbols.
[<RequireQualifiedAccess>]
type internal Vanishing =
    | Yes
    | No
    /// It depends on a relation between roots or functions of scalars that the algebra does not know.
    | Unknown

module internal Fractions =
    let private poles (x: Ratio) : Polynomial list = List.map Polynomial.monic x.Below.Factors

    /// Adds the fractions that have the same poles. A pole may cancel in that, so the result is looked at again.
    let rec ofRatios (parts: Ratio list) : Fractions =
        let nonzero = parts |> List.filter (fun x -> not x.IsZero)

        match List.groupBy poles nonzero with
        | groups when groups.Length = nonzero.Length -> nonzero
        | groups -> ofRatios [ for _, alike in groups -> List.reduce Ratio.add alike ]

    let collapse (x: Fractions) : Ratio =
        if x.IsEmpty then Ratio.ofPolynomial Polynomial.zero else List.reduce Ratio.add x

    let multiply (x: Fractions) (y: Fractions) : Fractions =
        ofRatios [ for a, b in List.allPairs x y -> Ratio.product [ a; b ] ]

    /// x − y z / pivot.
    let reduced (x: Fractions) (y: Fractions) (z: Fractions) (pivot: Ratio) : Fractions =
        if y.IsEmpty || z.IsEmpty then
            x
        else
            let factor = Ratio.product [ Ratio.ofPolynomial (Polynomial.ofInt -1); Ratio.power pivot -1 ]
            ofRatios (x @ multiply (multiply [ factor ] y) z)

    let rec ofExpr (x: Expr) : Fractions =
        match x with
        | Expr.Sum parts -> ofRatios (List.collect ofExpr parts)
        | Expr.Product parts -> parts |> List.map ofExpr |> List.reduce multiply
        | _ -> ofRatios [ Ratio.ofExpr x ]

    let toExpr (x: Fractions) : Expr = Expr.sum (List.map Ratio.toExpr x)

    let private polynomials (x: Fractions) : Polynomial list =
        x |> List.collect (fun part -> Factored.toList part.Above @ Factored.toList part.Below)

    let hasMu (x: Fractions) : bool = polynomials x |> List.exists (fun p -> Polynomial.degree Variable.mu p > 0)

    /// The number of terms above the bars.
    let length (x: Fractions) : int = x |> List.sumBy (fun part -> (Ratio.numerator part).Terms.Length)

    /// x with a value for μ, which is in no denominator.
    let atMu (value: Fractions) (x: Fractions) : Fractions =
        let power (n: int) =
            if n = 1 then value else [ Ratio.power (if n = 0 then Ratio.one else collapse value) n ]

        ofRatios
            [ for part in x do
                  for n, c in List.indexed (Polynomial.coefficients Variable.mu (Ratio.numerator part)) do
                      if not c.IsZero then
                          yield! multiply [ { part with Above = Factored.ofList [ c ] } ] (power n) ]

    /// x with an integer for λ and for each scalar, unless that is a pole. What occurs inside a root or a function
    /// stays a symbol, so that their relations still hold.
    let private trySample (x: Fractions) : Ratio option =
        let variables = polynomials x |> List.collect Polynomial.variables |> List.distinct
        let plain, others = variables |> List.partition (fun v -> v.Meaning.IsScalar || v.Meaning.IsLambda)

        let values =
            plain
            |> List.filter (fun v -> not (others |> List.exists (_.Meaning >> Expr.exists ((=) v.Meaning))))
            |> List.mapi (fun j v -> v.Key, Polynomial.ofInt (101 + j * (j + 6)))
            |> Map

        let sample (side: Factored) =
            let whole = Factored.expand side

            (whole, Polynomial.variables whole)
            ||> List.fold (fun p v -> values.TryFind v.Key |> Option.fold (fun _ n -> Polynomial.substitute v n p) p)
            |> Ratio.ofPolynomial

        let sampled = [ for part in x -> sample part.Above, sample part.Below ]

        if sampled |> List.forall (fun (_, below) -> Roots.isNonzero (Ratio.numerator below)) then
            Some(collapse [ for above, below in sampled -> Ratio.product [ above; Ratio.power below -1 ] ])
        else
            None

    /// One exact value that is not zero settles it, which spares a long sum its common denominator.
    let vanishes (x: Fractions) : Vanishing =
        if x.Length > 1 && trySample x |> Option.exists (Ratio.numerator >> Roots.isNonzero) then
            Vanishing.No
        else
            match Roots.reduce (Ratio.numerator (collapse x)) with
            | top when top.IsZero -> Vanishing.Yes
            | top -> if Roots.isNonzero top then Vanishing.No else Vanishing.Unknown

    /// Whether it is zero. A verdict that a relation between roots or functions could overturn is refused.
    let isZero (vanishing: Vanishing) : bool =
        if vanishing.IsUnknown then
            Refuse.because
                EquationError.Limit
                "The verdict depends on a relation between roots or functions of scalars, as between sqrt(a*b) and \
                 sqrt(a)*sqrt(b), which is past the limit of the algebra; write each the same way throughout."

        vanishing.IsYes
