namespace Twopar.Symbolic

/// A nonlinear term with the coefficient of each matrix that it multiplies.
[<NoComparison>]
type internal Nonlinearity = { Shape: Shape; Curve: Curve; Span: Span; Coefficients: (string * Expr) list }

/// A nonlinear term without a pencil, as it was written.
type internal Analytic = { Value: Expr; Place: Span; Factors: (string * Expr) list }

/// Splits an equation into T(λ) = Σ_j (a_j + λ b_j + Σ_t c_jt g_t(λ)) A_j, with few and small pencils.
module internal Splitting =
    /// Scalars times a shape times a matrix.
    [<NoComparison>]
    type private Piece = { Matrix: string; Scalars: Expr list; Shape: Shape; Span: Span }

    [<NoComparison>]
    type Split =
        {
            /// Matrices with contributions to their a_j and b_j.
            Affine: (string * Expr * Expr) list
            Terms: Nonlinearity list
            Analytic: Analytic list
        }

    let private isAffine (x: Piece) : bool =
        let r = x.Shape.Rational
        r.IsZero || (x.Shape.Roots.IsEmpty && r.Below.Factors.IsEmpty && Factored.degree r.Above <= 1)

    let private affine (x: Piece) : string * Expr * Expr =
        let part (n: int) =
            let top = Polynomial.coefficient Variable.lambda n (Ratio.numerator x.Shape.Rational)

            Expr.divide
                (Expr.product (x.Scalars @ [ Polynomial.toExpr top ]))
                (Polynomial.toExpr x.Shape.Rational.Below.Scale)

        x.Matrix, part 0, part 1

    /// Groups by a relation that has no key, in order of first appearance.
    let private classes (related: 'T -> 'T -> bool) (items: 'T list) : 'T list list =
        let insert (groups: 'T list list) (item: 'T) =
            match groups |> List.tryFindIndex (List.head >> related item) with
            | Some j -> List.updateAt j (groups[j] @ [ item ]) groups
            | None -> groups @ [ [ item ] ]

        List.fold insert [] items

    let private cancels (x: Expr) : bool =
        x = Expr.zero
        || x.IsSum && Work.attempt 20_000 (fun () -> Roots.vanishes (Ratio.ofExpr x)) = Some true

    /// The sum for each key, unless it is zero.
    let totals (coefficients: ('Key * Expr) list) : ('Key * Expr) list =
        [ for key, own in List.groupBy fst coefficients -> key, Expr.sum (List.map snd own) ]
        |> List.filter (not << cancels << snd)

    /// One term for all the pieces whose shapes differ by a number only.
    let private collect (pieces: Piece list) : Nonlinearity list =
        [ for alike in
              pieces
              |> List.filter (not << isAffine)
              |> classes (fun x y -> (Shape.tryFactor x.Shape y.Shape).IsSome) do
              let first = alike.Head

              let coefficient (x: Piece) =
                  Expr.product (Expr.Number (Shape.tryFactor x.Shape first.Shape).Value :: x.Scalars)

              let coefficients = totals [ for x in alike -> x.Matrix, coefficient x ]

              if not coefficients.IsEmpty then
                  { Shape = first.Shape
                    Curve = Refuse.within first.Span (fun () -> Shape.curve first.Shape)
                    Span = first.Span
                    Coefficients = coefficients } ]

    /// The sum of pieces with the same matrix and the same roots. The scalars that they share stay outside.
    let private join (pieces: Piece list) : Piece =
        let without (scalar: Expr) (scalars: Expr list) = List.removeAt (List.findIndex ((=) scalar) scalars) scalars

        let takeOut (shared: Expr list, rests: Expr list list) (scalar: Expr) =
            if List.forall (List.contains scalar) rests then
                shared @ [ scalar ], List.map (without scalar) rests
            else
                shared, rests

        let shared, rests = List.fold takeOut ([], List.map _.Scalars pieces) pieces.Head.Scalars
        let parts = List.zip (List.map Expr.product rests) (List.map _.Shape pieces)

        { pieces.Head with
            Scalars = shared
            Shape =
                { Value = Expr.sum [ for c, shape in parts -> Expr.product [ c; shape.Value ] ]
                  Rational =
                    [ for c, shape in parts -> Ratio.product [ Ratio.ofExpr c; shape.Rational ] ]
                    |> List.reduce Ratio.add
                  Roots = pieces.Head.Shape.Roots } }

    let private tryJoin (pieces: Piece list) : Piece option =
        let poles (x: Piece) = Factored.degree x.Shape.Rational.Below
        let allowed = max Summand.mostPoles (List.max (List.map poles pieces))

        if pieces.Length = 1 then
            None
        else
            Work.attempt 200_000 (fun () -> join pieces)
            |> Option.filter (fun joined -> poles joined <= allowed || not joined.Shape.Roots.IsEmpty)

    /// Sheets multiply the solver's work and sizes add to it, so fewer sheets come first.
    let private cost (pieces: Piece list) : float * int * int =
        let curves = collect pieces |> List.map _.Curve

        curves |> List.sumBy (fun c -> log (float c.Sheets)) |> (fun sheets -> round (1e6 * sheets)),
        List.sumBy Linearization.size curves,
        curves.Length

    /// Joins the pieces of a matrix where that lowers the cost: all of them, or else one matrix after another.
    let private cheapest (pieces: Piece list) : Piece list =
        let groups = pieces |> classes (fun x y -> x.Matrix = y.Matrix && Shape.sameRoots x.Shape y.Shape)
        let joined = groups |> List.map (fun group -> tryJoin group |> Option.fold (fun _ one -> [ one ]) group)

        let better (current: Piece list list) (candidate: Piece list list) =
            let gains () = cost (List.concat candidate) < cost (List.concat current)
            if Work.attempt 200_000 gains = Some true then candidate else current

        match [ 0 .. groups.Length - 1 ] |> List.filter (fun j -> joined[j].Length < groups[j].Length) with
        | [] -> pieces
        | joinable ->
            let greedy =
                (groups, joinable)
                ||> List.fold (fun current j -> better current (List.updateAt j joined[j] current))

            List.concat (better greedy joined) |> List.sortBy _.Span.Column

    /// One term for all the summands that have the same factors in λ, in whichever order.
    let private analytic (summands: (Summand * Span) list) : Analytic list =
        [ for _, alike in summands |> List.groupBy (fst >> Summand.value >> Expr.factors >> List.sort) do
              let first, span = alike.Head

              match totals [ for x, _ in alike -> x.Matrix.Value, Expr.product x.Scalars ] with
              | [] -> ()
              | factors -> { Value = Summand.value first; Place = span; Factors = factors } ]

    let split (summands: (Summand * Span) list) : Split =
        let shaped =
            [ for summand, span in summands ->
                  summand, span, Refuse.within span (fun () -> Shape.tryOfPowers summand.Powers) ]

        let linear, nonlinear =
            [ for summand, span, found in shaped do
                  for shape in Option.toList found ->
                      { Matrix = summand.Matrix.Value
                        Scalars = summand.Scalars
                        Shape = shape
                        Span = span } ]
            |> List.partition isAffine

        let chosen = cheapest nonlinear

        { Affine = linear @ List.filter isAffine chosen |> List.map affine
          Terms = collect chosen
          Analytic =
            analytic
                [ for summand, span, shape in shaped do
                      if shape.IsNone then
                          summand, span ] }
