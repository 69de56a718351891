/// Polynomials in roots of scalars, such as sqrt(2) or c^(1/3). Each root is a variable, and these are its relations.
module internal Twopar.Symbolic.Roots

/// Variable^Index = Radicand.
[<NoComparison>]
type private Root = { Variable: Variable; Radicand: Expr; Index: int }

/// The roots in a polynomial, each before those in its radicand.
let private rootsIn (p: Polynomial) : Root list =
    [ for v in Polynomial.variables p do
          match v.Meaning with
          | Expr.Power(radicand, e) -> { Variable = v; Radicand = radicand; Index = e.Bottom }
          | _ -> () ]
    |> List.sortByDescending _.Variable.Key.Length

/// Writes the roots of one radicand as powers of one root: sqrt(c) and c^(1/3) become r³ and r², with r = c^(1/6).
let private unify (p: Polynomial) (radicand: Expr, roots: Root list) : Polynomial =
    let lcm (k: int) (root: Root) = (Exponent.ofInt (k / Exponent.gcd k root.Index * root.Index)).Top

    match roots with
    | [ _ ] -> p
    | _ ->
        let index = List.fold lcm 1 roots
        let common = Ratio.rootVariable (Ratio.ofExpr radicand) index

        (p, List.sortByDescending _.Index roots)
        ||> List.fold (fun rest root ->
            Polynomial.substitute root.Variable (Polynomial.power common (index / root.Index)) rest)

/// p as a numerator and a denominator. In the numerator, every root's power is below its index.
let rec lower (p: Polynomial) : Polynomial * Polynomial =
    let unified = rootsIn p |> List.groupBy _.Radicand |> List.fold unify p

    match rootsIn unified |> List.tryFind (fun root -> Polynomial.degree root.Variable unified >= root.Index) with
    | None -> unified, Polynomial.one
    | Some root ->
        let radicand = Ratio.ofExpr root.Radicand
        let above, below = Ratio.numerator radicand, Ratio.denominator radicand
        let most = Polynomial.degree root.Variable unified / root.Index

        let lowered (n: int) (coefficient: Polynomial) =
            Polynomial.product
                [ coefficient
                  Polynomial.power (Polynomial.ofVariable root.Variable) (n % root.Index)
                  Polynomial.power above (n / root.Index)
                  Polynomial.power below (most - n / root.Index) ]

        let top, bottom =
            Polynomial.coefficients root.Variable unified |> List.mapi lowered |> Polynomial.sum |> lower

        top, bottom *. Polynomial.power below most

/// p in the lowest powers of its roots, up to a nonzero factor. If this is zero, so is p.
let reduce (p: Polynomial) : Polynomial = fst (lower p)

let vanishes (x: Ratio) : bool = Factored.toList x.Above |> List.exists (fun factor -> (reduce factor).IsZero)

let areEqual (x: Ratio) (y: Ratio) : bool =
    x = y
    || (reduce (Ratio.numerator x *. Ratio.denominator y -. Ratio.numerator y *. Ratio.denominator x)).IsZero

/// The product of p over all values of one root, up to a nonzero factor: the determinant of multiplying by p.
let private norm (root: Root) (p: Polynomial) : Polynomial =
    let radicand = Ratio.ofExpr root.Radicand

    let entry (i: int) (j: int) =
        if i >= j then
            Ratio.denominator radicand *. Polynomial.coefficient root.Variable (i - j) p
        else
            Ratio.numerator radicand *. Polynomial.coefficient root.Variable (i - j + root.Index) p

    Matrix.determinant (Array2D.init root.Index root.Index entry)

/// The real roots of different primes have no relations but their powers (Besicovitch's theorem).
let private isOfPrime (root: Root) : bool =
    match root.Radicand with
    | Expr.Number n -> n.Im.IsZero && n.Den.IsOne && n.Re > 1I && n.Re <= Ratio.largestPrime
    | _ -> false

/// Whether a function's value is no root of any polynomial in the scalars, as exp(a) and cos(1) are, unlike sin(pi).
let private isTranscendental (x: Expr) : bool =
    match x, List.collect (Expr.choose Some) (Expr.operands x) with
    | Expr.Apply(f, Expr.Number n), _ -> not n.IsZero && not (f = Elementary.Log && n.IsOne)
    | _, parts -> List.exists (fun (part: Expr) -> part.IsScalar) parts && not (List.exists Expr.isFunction parts)

/// Whether p is nonzero whichever values its roots of scalars take, on some sheet of its roots of λ. That `reduce` leaves
/// something does not show it: sqrt(a*b) − sqrt(a)*sqrt(b) is reduced, and is zero for positive scalars.
/// Two functions may be related too, as sin(a) and cos(a) are.
let isNonzero (p: Polynomial) : bool =
    let rec survives (x: Polynomial) =
        let reduced = reduce x
        let functions = Polynomial.variables reduced |> List.map _.Meaning |> List.filter Expr.isFunction

        match rootsIn reduced |> List.tryFind (not << isOfPrime) with
        | Some root when reduced.Terms.Length > 1 -> survives (norm root reduced)
        | _ ->
            not reduced.IsZero
            && List.forall isTranscendental functions
            && (functions.Length <= 1 || reduced.Terms.Length = 1)

    let reduced = reduce p

    ([ reduced ], Polynomial.variables reduced |> List.filter (_.Meaning >> Expr.varies))
    ||> List.fold (fun parts v -> parts |> List.collect (Polynomial.coefficients v) |> List.filter (not << _.IsZero))
    |> List.sortBy _.Terms.Length
    |> List.exists survives
