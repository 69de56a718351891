namespace Twopar.Symbolic

open System

/// An indeterminate: μ, λ, a name, or a function of scalars such as sqrt(2). Keys order them, with μ first and λ next.
[<CustomEquality; NoComparison>]
type internal Variable =
    { Key: string
      Meaning: Expr }

    override x.Equals(other: objnull) =
        match other with
        | :? Variable as y -> x.Key = y.Key
        | _ -> false

    override x.GetHashCode() = x.Key.GetHashCode()

module internal Variable =
    let mu = { Key = "\u0001"; Meaning = Expr.Mu }
    let lambda = { Key = "\u0002"; Meaning = Expr.Lambda }

    let named (name: string) : Variable = { Key = name; Meaning = Expr.Scalar name }

/// Variables with positive exponents, in the order of their keys.
type internal Monomial = (Variable * int) list

module internal Monomial =
    /// The lexicographic order.
    let rec compare (x: Monomial) (y: Monomial) : int =
        match x, y with
        | [], [] -> 0
        | [], _ -> -1
        | _, [] -> 1
        | (u, m) :: xs, (v, n) :: ys ->
            match String.CompareOrdinal(v.Key, u.Key) with
            | 0 -> if m = n then compare xs ys else m - n
            | order -> order

    let multiply (x: Monomial) (y: Monomial) : Monomial =
        let rec merge (merged: Monomial) (x: Monomial) (y: Monomial) =
            match x, y with
            | [], rest
            | rest, [] -> List.fold (fun factors factor -> factor :: factors) rest merged
            | (u, m) :: xs, (v, n) :: ys ->
                match String.CompareOrdinal(u.Key, v.Key) with
                | 0 when m + n = 0 -> merge merged xs ys
                | 0 when m + n > Limits.exponent * Limits.degree -> Exponent.tooLarge ()
                | 0 -> merge ((u, m + n) :: merged) xs ys
                | order when order < 0 -> merge (x.Head :: merged) xs y
                | _ -> merge (y.Head :: merged) x ys

        merge [] x y

    let tryDivide (x: Monomial) (y: Monomial) : Monomial option =
        let quotient = multiply x [ for v, n in y -> v, -n ]
        if quotient |> List.forall (fun (_, n) -> n > 0) then Some quotient else None

    let degree (variable: Variable) (x: Monomial) : int =
        x |> List.sumBy (fun (v, n) -> if v.Key = variable.Key then n else 0)

/// A polynomial over the Gaussian rationals: its nonzero terms, the largest monomial first.
[<NoComparison>]
type internal Polynomial =
    { Terms: (Monomial * Gaussian) list }

    member p.IsZero: bool = p.Terms.IsEmpty

    /// The product with one nonzero term, which keeps the order.
    member p.Times(monomial: Monomial, factor: Gaussian) : Polynomial =
        Work.spend (p.Terms |> List.sumBy (fun (m, _) -> 1 + (m.Length + monomial.Length) / 8))
        { Terms = p.Terms |> List.map (fun (m, c) -> Monomial.multiply monomial m, factor *. c) }

    interface IRing<Polynomial> with
        member p.Negate() = p.Times([], -.Gaussian.one)

        member p.Add q =
            let rec merge merged xs ys =
                match xs, ys with
                | [], rest
                | rest, [] ->
                    Work.spend (1 + List.length merged / 4)
                    List.fold (fun terms term -> term :: terms) rest merged
                | (m, a: Gaussian) :: xt, (n, b) :: yt ->
                    match Monomial.compare m n with
                    | 0 ->
                        let c = a +. b
                        merge (if c.IsZero then merged else (m, c) :: merged) xt yt
                    | order when order > 0 -> merge (xs.Head :: merged) xt ys
                    | _ -> merge (ys.Head :: merged) xs yt

            { Terms = merge [] p.Terms q.Terms }

        member p.Multiply q =
            match p.Terms with
            | [] -> p
            | [ term ] -> q.Times term
            | terms ->
                let upper, lower = List.splitAt (terms.Length / 2) terms
                { Terms = upper } *. q +. { Terms = lower } *. q

module internal Polynomial =
    let constant (c: Gaussian) : Polynomial = { Terms = if c.IsZero then [] else [ [], c ] }
    let ofInt (n: int) : Polynomial = constant (Gaussian.ofInt n)
    let ofVariable (v: Variable) : Polynomial = { Terms = [ [ v, 1 ], Gaussian.one ] }
    let named (name: string) : Polynomial = ofVariable (Variable.named name)
    let zero = ofInt 0
    let one = ofInt 1
    let lambda = ofVariable Variable.lambda
    let mu = ofVariable Variable.mu
    let sum (parts: Polynomial seq) : Polynomial = Seq.fold (+.) zero parts
    let product (factors: Polynomial list) : Polynomial = List.fold (fun total p -> p *. total) one factors
    let power (p: Polynomial) (n: int) : Polynomial = product (List.replicate n p)

    let (|Constant|_|) (p: Polynomial) : Gaussian option =
        match p.Terms with
        | [] -> Some Gaussian.zero
        | [ [], c ] -> Some c
        | _ -> None

    /// The number in front of the largest monomial of a nonzero polynomial.
    let leading (p: Polynomial) : Gaussian = snd p.Terms.Head

    let monic (p: Polynomial) : Polynomial = if p.IsZero then p else p.Times([], Gaussian.inverse (leading p))

    let variables (p: Polynomial) : Variable list = p.Terms |> List.collect (fst >> List.map fst) |> List.distinct

    /// The degree in one variable; 0 for the zero polynomial.
    let degree (v: Variable) (p: Polynomial) : int =
        p.Terms |> List.fold (fun highest (m, _) -> max highest (Monomial.degree v m)) 0

    /// The coefficient of v^n, a polynomial in the other variables.
    let coefficient (v: Variable) (n: int) (p: Polynomial) : Polynomial =
        Work.spend (1 + p.Terms.Length / 4)

        { Terms =
            [ for m, c in p.Terms do
                  if Monomial.degree v m = n then
                      List.filter (fun (u, _) -> u.Key <> v.Key) m, c ] }

    /// The coefficients of 1, v, v², … up to the degree.
    let coefficients (v: Variable) (p: Polynomial) : Polynomial list = [ for n in 0 .. degree v p -> coefficient v n p ]

    let derivative (v: Variable) (p: Polynomial) : Polynomial =
        { Terms =
            [ for m, c in p.Terms do
                  match Monomial.degree v m with
                  | 0 -> ()
                  | n -> Monomial.multiply m [ v, -1 ], Gaussian.ofInt n *. c ] }

    /// p at v = top/bottom, times bottom^degree to keep it a polynomial.
    let substituteFraction (v: Variable) (top: Polynomial) (bottom: Polynomial) (p: Polynomial) : Polynomial =
        (coefficients v p, (zero, one))
        ||> List.foldBack (fun c (total, scale) -> top *. total +. scale *. c, bottom *. scale)
        |> fst

    let substitute (v: Variable) (value: Polynomial) (p: Polynomial) : Polynomial = substituteFraction v value one p

    let toExpr (p: Polynomial) : Expr =
        let term (m: Monomial, c: Gaussian) =
            let parameters, scalars = m |> List.partition (fun (v, _) -> v.Meaning.IsLambda || v.Meaning.IsMu)
            let powers = [ for v, n in scalars @ List.rev parameters -> Expr.power v.Meaning (Exponent.ofInt n) ]
            Expr.product (Expr.Number c :: powers)

        Expr.sum (List.map term p.Terms)
