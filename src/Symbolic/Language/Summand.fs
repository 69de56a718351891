namespace Twopar.Symbolic

/// Scalars times powers of functions of λ, times a matrix. Those are rational, or else the summand has no pencil.
type internal Summand = { Matrix: string option; Scalars: Expr list; Powers: (Expr * Exponent) list }

module internal Summand =
    let private one = { Matrix = None; Scalars = []; Powers = [] }

    let private limited (count: int) : unit =
        if count > Limits.summands then
            Limits.exceeded "The number of summands after multiplying out" Limits.summands "lower the powers of sums"

    let multiply (xs: Summand list) (ys: Summand list) : Summand list =
        limited (xs.Length * ys.Length)

        [ for x in xs do
              for y in ys do
                  Work.spend (1 + x.Scalars.Length + x.Powers.Length)

                  { Matrix = Option.orElse x.Matrix y.Matrix
                    Scalars = x.Scalars @ y.Scalars
                    Powers = x.Powers @ y.Powers } ]

    let private power (n: int) (x: Summand) : Summand =
        { x with
            Scalars = [ for scalar in x.Scalars -> Expr.power scalar (Exponent.ofInt n) ]
            Powers = [ for radicand, e in x.Powers -> radicand, Exponent.times n e ] }

    /// The factor of a summand that depends on λ.
    let value (x: Summand) : Expr = Expr.product [ for factor, e in x.Powers -> Expr.power factor e ]

    let private whole (x: Expr) : Summand list = [ { one with Powers = [ x, Exponent.one ] } ]

    /// Multiplies out the sums that hold a matrix or a root. Other sums stay as they were written, and so does all
    /// in a product that has no pencil anyway.
    let rec ofExpr (x: Expr) : Summand list =
        let isFunction (part: Expr) = Expr.varies part && not (Expr.hasMatrix part)

        match x with
        | Expr.Matrix name -> [ { one with Matrix = Some name } ]
        | Expr.Product parts ->
            let staysWhole = parts |> List.exists (fun part -> Expr.lacksPencil part && isFunction part)

            parts
            |> List.map (fun part -> if staysWhole && isFunction part then whole part else ofExpr part)
            |> List.reduce multiply
        | Expr.Sum parts when Expr.hasMatrix x -> ofSum parts
        | _ when not (Expr.varies x) -> [ { one with Scalars = [ x ] } ]
        | _ when Expr.lacksPencil x -> whole x
        | Expr.Sum parts when Expr.hasRoot x -> ofSum parts
        | Expr.Power(inner, e) when e.IsInteger ->
            match ofExpr inner with
            | [ single ] -> [ power e.Top single ]
            | several when e.Top > 0 && pown (float several.Length) e.Top <= float Limits.summands ->
                List.replicate e.Top several |> List.reduce multiply
            | _ -> whole x
        | Expr.Power(inner, e) -> [ { one with Powers = [ inner, e ] } ]
        | _ -> whole x

    and private ofSum (parts: Expr list) : Summand list =
        let all = List.collect ofExpr parts
        limited all.Length
        all

    /// A pencil for more poles than this would hold them in the ill-conditioned coefficients of one polynomial.
    let mostPoles = 6

    let private hasManyPoles (parts: Expr list) : bool =
        let denominators =
            parts |> List.map (fun part -> (Ratio.ofExpr part).Below) |> List.distinctBy _.Factors

        List.sumBy Factored.degree denominators > mostPoles

    /// Opens a sum that is all there is in front of a matrix, as in (1 + λ + λ²) A, and a long sum of partial fractions
    /// in a rational term, as in λ² (1/(λ − a) + 1/(λ − b) + …) A.
    let rec distribute (x: Summand) : Summand list =
        let isRational = x.Powers |> List.forall (fun (factor, e) -> e.IsInteger && Expr.isRational factor)

        let opens (factor: Expr, e: Exponent) =
            factor.IsSum
            && e = Exponent.one
            && isRational
            && (x.Powers.Length = 1 || hasManyPoles (Expr.summands factor))

        match List.tryFindIndex opens x.Powers with
        | Some j ->
            ofSum (Expr.summands (fst x.Powers[j]))
            |> multiply [ { x with Powers = List.removeAt j x.Powers } ]
            |> List.collect distribute
        | None -> [ x ]
