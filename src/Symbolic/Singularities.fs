namespace Twopar.Symbolic

/// How a term fails to be analytic.
type internal SingularityKind =
    /// The term may jump where z is on the negative real axis. The cut ends in branch points, where z is 0 or infinite.
    /// Each pole of z is also a zero of a Denominator or an Essential entry.
    | Cut = 0
    /// The term may have a pole where z = 0. Away from the cuts and the essential points, z itself has no pole.
    | Denominator = 1
    /// The argument of a transcendental function has a pole where z = 0.
    | Essential = 2

/// A term times all its denominators, each to its power, is analytic away from its cuts and essential points.
/// As written, a term or a z may still be 0/0 at a point, as sin(λ)/λ is.
type internal Singularity =
    {
        Kind: SingularityKind
        /// z(λ).
        Z: Expr
        /// The power of a denominator that the term divides by; 1 for the other kinds.
        Power: int
    }

/// Finds the singularities of a term from the way it is written.
module internal Singularities =
    /// Factors without poles, each with its power, which is negative below the fraction bar.
    type private Factors = (Expr * int) list

    let private merge (combine: int list -> int) (factors: Factors) : Factors =
        [ for x, powers in List.groupBy fst factors -> x, combine (List.map snd powers) ]
        |> List.filter (snd >> (<>) 0)

    let private raised (n: int) (factors: Factors) : Factors =
        [ for x, power in factors -> x, (Exponent.ofInt (n * power)).Top ]

    let private below (factors: Factors) : Factors = factors |> List.filter (fun (_, n) -> n < 0) |> raised -1

    let private multiply (factors: Factors) : Expr =
        Expr.product [ for x, n in factors -> Expr.power x (Exponent.ofInt n) ]

    /// The expression over one fraction bar.
    let rec private factorize (x: Expr) : Factors =
        let over (divisors: Factors) = (multiply ((x, 1) :: divisors), 1) :: raised -1 divisors

        match x with
        | _ when not (Expr.varies x) -> [ x, 1 ]
        | Expr.Product parts -> merge List.sum (List.collect factorize parts)
        | Expr.Sum parts ->
            let fractions = List.map factorize parts
            let common = merge List.max (List.collect below fractions)
            (Expr.sum [ for f in fractions -> multiply (merge List.sum (f @ common)) ], 1) :: raised -1 common
        | Expr.Power(inner, e) when e.IsInteger -> raised e.Top (factorize inner)
        | Expr.Power(inner, e) when e.Top <> 1 -> raised e.Top (factorize (Expr.Power(inner, { e with Top = 1 })))
        | Expr.Power(inner, e) -> over [ for z, n in below (factorize inner) -> z, (n + e.Bottom - 1) / e.Bottom ]
        | Expr.Raise(inner, _)
        | Expr.Apply(Elementary.Log, inner) -> over [ for z, _ in below (factorize inner) -> z, 1 ]
        | Expr.Apply(Elementary.Tan, u) -> [ Expr.Apply(Elementary.Sin, u), 1; Expr.Apply(Elementary.Cos, u), -1 ]
        | Expr.Apply(Elementary.Tanh, u) -> [ Expr.Apply(Elementary.Sinh, u), 1; Expr.Apply(Elementary.Cosh, u), -1 ]
        | _ -> [ x, 1 ]

    /// J and I of an integer order are entire, and even or odd as that order is.
    let private (|Entire|_|) (kind: BesselKind, order: Expr) : bool option =
        match order with
        | Expr.Number n when n.Im.IsZero && n.Den.IsOne && (kind = BesselKind.J || kind = BesselKind.I) ->
            Some n.Re.IsEven
        | _ -> None

    /// The factor, 1 or −1, that x takes when the square root of the radicand changes its sign; 0 if there is none.
    let rec private parity (radicand: Expr) (x: Expr) : int =
        let own = parity radicand
        Work.spend 1

        match x with
        | Expr.Sum parts ->
            match List.distinct (List.map own parts) with
            | [ shared ] -> shared
            | _ -> 0
        | Expr.Product parts -> parts |> List.map own |> List.reduce (*)
        | Expr.Power(inner, e) when e.IsInteger -> pown (own inner) (abs e.Top)
        | Expr.Power(inner, e) when inner = radicand -> if e.Bottom = 2 then -1 else 0
        | Expr.Apply((Elementary.Cos | Elementary.Cosh), inner) -> abs (own inner)
        | Expr.Apply((Elementary.Sin | Elementary.Sinh | Elementary.Tan | Elementary.Tanh), inner) -> own inner
        | Expr.Bessel(kind, order, inner) ->
            match kind, order with
            | Entire true -> abs (own inner)
            | Entire false -> own inner
            | _ -> max 0 (own inner)
        | _ -> if Expr.operands x |> List.forall (fun inner -> own inner = 1) then 1 else 0

    let private squareRoot (radicand: Expr) : Expr = Expr.Power(radicand, Exponent.create 1 2)

    /// The radicands of the square roots in which x is even. Their cuts cancel.
    let private evenRoots (x: Expr) : Expr list =
        Expr.choose
            (function
            | Expr.Power(inner, e) when e.Bottom = 2 && Expr.varies inner -> Some inner
            | _ -> None)
            x
        |> List.filter (fun radicand -> parity radicand x = 1)

    /// Where the cut of a root r cancels in the term, it must cancel in each denominator too. An odd denominator is r
    /// times an even one, and an even term that divides by r^m has a pole of order m/2 at most, rounded down.
    let private evenIn (divisors: Factors) (radicand: Expr) : Factors =
        let root = squareRoot radicand
        let odd, even = divisors |> List.partition (fun (z, _) -> parity radicand z = -1)
        let zeros = factorize radicand |> List.filter (fun (_, n) -> n > 0)

        even
        @ [ for z, n in odd do
                if z <> root then
                    Expr.divide z root, n ]
        @ raised (List.sumBy snd odd / 2) zeros
        |> merge List.sum

    let private canVanish (z: Expr) : bool =
        match z with
        | Expr.Apply(Elementary.Exp, _) -> false
        | Expr.Raise(inner, _) -> Expr.varies inner
        | _ -> Expr.varies z

    let private denominators (x: Expr) : Factors =
        List.fold evenIn (below (factorize x)) (evenRoots x) |> List.filter (fst >> canVanish)

    let private cutOf (cancelled: Expr list) (x: Expr) : Expr option =
        match x with
        | Expr.Power(inner, e) when not (e.IsInteger || List.contains inner cancelled) -> Some inner
        | Expr.Raise(inner, _)
        | Expr.Apply(Elementary.Log, inner) -> Some inner
        | Expr.Bessel(kind, order, inner) ->
            match kind, order with
            | Entire _ -> None
            | _ -> Some inner
        | _ -> None
        |> Option.filter Expr.varies

    /// The argument whose poles are essential singularities of x. Those of a logarithm's are only branch points.
    let private transcendentalArgument (x: Expr) : Expr option =
        match x with
        | Expr.Apply(Elementary.Log, _) -> None
        | Expr.Apply(_, inner)
        | Expr.Bessel(_, _, inner)
        | Expr.Raise(_, inner) -> Some inner
        | _ -> None

    let private listed (cuts: Expr list) (divisors: Factors) (essential: Expr list) : Singularity[] =
        [| for z in List.distinct cuts -> { Kind = SingularityKind.Cut; Z = z; Power = 1 }
           for z, n in divisors -> { Kind = SingularityKind.Denominator; Z = z; Power = n }
           for z in List.distinct essential -> { Kind = SingularityKind.Essential; Z = z; Power = 1 } |]

    let ofExpr (x: Expr) : Singularity[] =
        let cancelled = evenRoots x

        // Only the zeros of these matter, and the square of an odd one is even.
        let essential =
            Expr.choose transcendentalArgument x
            |> List.collect denominators
            |> List.collect (fun (z, _) -> List.fold evenIn [ z, (if cancelled.IsEmpty then 1 else 2) ] cancelled)
            |> List.map fst

        listed (Expr.choose (cutOf cancelled) x) (denominators x) essential

    /// A term with a pencil is known exactly, so that factors which cancel are not listed.
    let ofShape (shape: Shape) : Singularity[] =
        let radicands = List.map fst shape.Roots
        let divisors = shape.Rational :: radicands |> List.collect _.Below.Factors

        let inFactors (radicand: Ratio) =
            let side (x: Factored) = Expr.product (List.map Polynomial.toExpr (Factored.toList x))
            Expr.divide (side radicand.Above) (side radicand.Below)

        listed (List.map inFactors radicands) (List.countBy Polynomial.toExpr divisors) []
