namespace Twopar.Symbolic

/// Something that the μ of a user's pencil may stand for.
[<NoComparison>]
type internal Candidate =
    {
        Mu: Expr
        /// Where it is one of the equation's terms, with or without its factor and the linear part of its matrix.
        Reading: GivenPencil.Reading option
        /// Where it holds all that is nonlinear, the equation with μ in place of that. For a Reading, μ is the bare term.
        FirstEquation: MatrixPart[] option
    }

/// The candidates come from the equation's text as well as from its terms, so they do not depend on how those are grouped.
module internal Candidates =
    let private isNonlinear (x: Expr) : bool =
        let isLinear () = (GivenPencil.tryLinear x).IsSome
        not (Expr.lacksPencil x) && Work.attempt 1_000 isLinear <> Some true

    let private unsigned (x: Expr) : Expr =
        match x with
        | Expr.Negated positive -> positive
        | _ -> x

    /// The parts that only scalars and matrices multiply, each with and without its scalars.
    let rec private written (x: Expr) : Expr list =
        match x with
        | Expr.Sum parts when Expr.hasMatrix x -> List.collect written parts
        | Expr.Sum parts -> x :: Expr.sum (List.filter isNonlinear parts) :: List.collect written parts
        | Expr.Product parts ->
            let matrices, factors = List.partition Expr.hasMatrix parts

            [ Expr.product factors
              unsigned (Expr.product factors)
              Expr.product (List.filter Expr.varies factors) ]
            @ match List.filter Expr.varies (factors @ matrices) with
              | [ single ] -> written single
              | _ -> []
        | Expr.Matrix _ -> []
        | _ -> [ x ]

    let private withMu (mu: Expr) (part: MatrixPart) : MatrixPart = { part with Mu = mu; Terms = [||] }

    /// The sign and the scalars that several coefficients have in common, and the coefficients without them.
    let private factorOut (coefficients: Expr list) : Expr * Expr list =
        let sign = if coefficients |> List.forall (fun c -> unsigned c <> c) then Expr.ofInt -1 else Expr.one
        let factors = [ for c in coefficients -> Expr.factors (Expr.product [ sign; c ]) ]

        let shared =
            factors.Head |> List.distinct |> List.filter (fun x -> List.forall (List.contains x) factors)

        let without (own: Expr list) (x: Expr) = List.removeAt (List.findIndex ((=) x) own) own
        Expr.product (sign :: shared), [ for own in factors -> Expr.product (List.fold without own shared) ]

    /// The sum of a matrix's terms: alone, with the linear part or some of it, and without a common factor.
    let private ofMatrix (matrices: MatrixPart[]) (terms: Term[]) (part: MatrixPart) : Candidate list =
        let own (matrix: MatrixPart) =
            List.ofArray (Array.zip matrix.Terms terms) |> List.filter (fst >> (<>) Expr.zero)

        let isOnlyOne = matrices |> Array.forall (fun other -> other.Name = part.Name || (own other).IsEmpty)
        let sum (factors: Expr list) = (factors, own part) ||> List.map2 (fun c (_, g) -> Expr.product [ c; g.Value ])

        let candidate (summands: Expr list) (rest: MatrixPart) =
            { Mu = Expr.sum summands
              Reading = None
              FirstEquation =
                if isOnlyOne then
                    Some [| for other in matrices -> if other.Name = part.Name then rest else withMu Expr.zero other |]
                else
                    None }

        match List.map fst (own part) with
        | [] -> []
        | coefficients ->
            let nonlinear, (common, bare) = sum coefficients, factorOut coefficients
            let rest = withMu Expr.one part

            [ candidate
                  (part.Constant :: Expr.product [ part.Lambda; Expr.Lambda ] :: nonlinear)
                  { rest with Constant = Expr.zero; Lambda = Expr.zero }
              candidate (part.Constant :: nonlinear) { rest with Constant = Expr.zero }
              candidate nonlinear rest
              candidate (sum bare) (withMu common part) ]

    /// In the order in which they are tried.
    let all (equation: Expr) (matrices: MatrixPart[]) (terms: Term[]) : Candidate list =
        let affine (name: string) =
            let part = matrices |> Array.find (fun part -> part.Name = name)
            part.Constant, part.Lambda

        let exact =
            [ for index, term in Array.indexed terms do
                  for found in Option.toList term.Exact -> index, found ]

        let ofTerm =
            if terms.Length = 1 then Some [| for part in matrices -> withMu part.Terms[0] part |] else None

        let sums =
            List.collect (ofMatrix matrices terms) (List.ofArray matrices)
            @ [ for mu in written equation -> { Mu = mu; Reading = None; FirstEquation = None } ]

        [ for reading in GivenPencil.readings affine exact ->
              { Mu = GivenPencil.meaning reading
                Reading = Some reading
                FirstEquation = ofTerm } ]
        @ (sums |> List.distinctBy _.Mu |> List.filter (_.Mu >> isNonlinear))
        |> List.distinctBy _.Mu

    /// How many values it has, if different roots are independent.
    let sheets (candidate: Candidate) : int =
        let shapes =
            [ for x in Summand.ofExpr candidate.Mu do
                  if Expr.hasRoot (Summand.value x) then
                      Shape.ofPowers x.Powers ]

        shapes
        |> List.filter (fun shape -> obj.ReferenceEquals(List.find (Shape.sameRoots shape) shapes, shape))
        |> List.fold (fun total shape -> total * (Shape.curve shape).Sheets) 1

/// The verdict on a user's pencil B(λ, μ). It is right if det B vanishes on every sheet of a candidate, but not everywhere.
[<NoComparison>]
type internal Judgement =
    {
        Entries: Expr[,]
        /// What μ stands for. For a refuted pencil, the candidate that leaves the shortest remainder.
        Candidate: Candidate
        ComparedWith: string
        /// The witness of a proof or of a refutation.
        Outcome: Result<string, string>
    }

module internal Judgement =
    /// A longer witness, with the determinant multiplied out, would hide the remainder.
    let private longestExpanded = 240

    /// What was compared and the witness, with the whole determinant and the term's polynomial, if those are short.
    let private expanded (eigenvalue: string) (entries: Expr[,]) (reading: GivenPencil.Reading) =
        Work.attempt 20_000 (fun () ->
            GivenPencil.comparedWith eigenvalue reading,
            GivenPencil.judge eigenvalue reading (Elimination.expand (Array2D.map Ratio.ofExpr entries)))
        |> Option.filter (fun (_, (Ok witness | Error witness)) -> witness.Length <= longestExpanded)

    let judge (eigenvalue: string) (candidates: Candidate list) (entries: Expr[,]) : Judgement =
        let show (x: Expr) = Print.abridged (x.ToText eigenvalue)
        let determinant = Elimination.determinant entries

        let tried =
            candidates
            |> Seq.map (fun candidate ->
                let remainder = Fractions.atMu (Fractions.ofExpr candidate.Mu) determinant
                candidate, remainder, Fractions.vanishes remainder)
            |> Seq.cache

        let candidate, outcome =
            if Fractions.isZero (Fractions.vanishes determinant) then
                candidates.Head, Error "det B = 0; it should not vanish for every mu"
            else
                let known = $"det B = {show (Fractions.toExpr determinant)}, up to a factor that is free of mu"

                match tried |> Seq.tryFind (fun (_, _, vanishing) -> vanishing.IsYes) with
                | Some(found, _, _) -> found, Ok $"{known}, and the remainder is 0"
                | None ->
                    let refuted = tried |> Seq.filter (fun (_, _, vanishing) -> not (Fractions.isZero vanishing))
                    let nearest, remainder, _ = refuted |> Seq.minBy (fun (_, rest, _) -> Fractions.length rest)
                    let left = show (Fractions.toExpr remainder)
                    nearest, Error $"{known}; for mu = {show nearest.Mu} it should be zero, but the remainder is {left}"

        let comparedWith, witness =
            candidate.Reading
            |> Option.bind (expanded eigenvalue entries)
            |> Option.filter (fun (_, plain) -> Result.isOk plain = Result.isOk outcome)
            |> Option.defaultValue ("its determinant at that mu, on every sheet", outcome)

        { Entries = entries
          Candidate = candidate
          ComparedWith = comparedWith
          Outcome = witness }
