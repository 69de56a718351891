namespace Twopar.Symbolic

/// A product of polynomials that is kept in its factors, since linear factors give the smallest pencils.
[<NoComparison>]
type internal Factored =
    {
        /// The factor that is free of λ.
        Scale: Polynomial
        /// The factors that depend on λ, repeated as often as they occur.
        Factors: Polynomial list
    }

module internal Factored =
    let degree (x: Factored) : int = List.sumBy (Polynomial.degree Variable.lambda) x.Factors

    let ofList (factors: Polynomial list) : Factored =
        let varying, constant = factors |> List.partition (fun p -> Polynomial.degree Variable.lambda p > 0)
        let scale = Polynomial.product constant

        let result = { Scale = scale; Factors = if scale.IsZero then [] else varying }

        if degree result > Limits.degree then
            Limits.exceeded "The degree" Limits.degree "lower the powers"

        result

    let toList (x: Factored) : Polynomial list = x.Scale :: x.Factors
    let expand (x: Factored) : Polynomial = Polynomial.product (toList x)

    /// Takes common factors out of two nonzero products. One that is too costly to find stays, which does no harm.
    let cancel (xs: Polynomial list) (ys: Polynomial list) : Polynomial list * Polynomial list =
        let known = System.Collections.Generic.Dictionary(HashIdentity.Structural)

        let cancelPair (x: Polynomial) (y: Polynomial) =
            let common () =
                match Polynomial.degree Variable.lambda x, Polynomial.degree Variable.lambda y with
                | 0, 0 -> Division.gcd x y
                | _ -> Division.commonFactor Variable.lambda x y

            Work.spend (x.Terms.Length + y.Terms.Length)

            if not (known.ContainsKey((x, y))) then
                known[(x, y)] <-
                    match Work.attempt 20_000 common with
                    | None
                    | Some(Polynomial.Constant _) -> y, x
                    | Some factor -> Division.quotient y factor, Division.quotient x factor

            known[(x, y)]

        (ys, xs)
        ||> List.mapFold (fun ys x ->
            let rest, reduced = List.mapFold cancelPair x ys
            reduced, rest)

/// A rational function of λ and the scalars.
[<NoComparison>]
type internal Ratio =
    { Above: Factored
      Below: Factored }

    member x.IsZero: bool = x.Above.Scale.IsZero

module internal Ratio =
    /// Moves a number from below the bar to above it.
    let private create (above: Polynomial list) (below: Polynomial list) : Ratio =
        let bottom = Factored.ofList below
        let number = Polynomial.constant (Gaussian.inverse (Polynomial.leading bottom.Scale))
        let top = Factored.ofList (number :: above)

        { Above = top
          Below = Factored.ofList (if top.Scale.IsZero then [] else number :: Factored.toList bottom) }

    let private reduced (above: Polynomial list) (below: Polynomial list) : Ratio =
        if above |> List.exists _.IsZero then create above [] else Factored.cancel above below ||> create

    let ofPolynomial (p: Polynomial) : Ratio = create [ p ] []
    let one: Ratio = ofPolynomial Polynomial.one
    let numerator (x: Ratio) : Polynomial = Factored.expand x.Above
    let denominator (x: Ratio) : Polynomial = Factored.expand x.Below

    let toExpr (x: Ratio) : Expr =
        Expr.divide (Polynomial.toExpr (numerator x)) (Polynomial.toExpr (denominator x))

    let product (factors: Ratio list) : Ratio =
        let side (select: Ratio -> Factored) =
            Polynomial.product [ for x in factors -> (select x).Scale ]
            :: List.collect (select >> _.Factors) factors

        reduced (side _.Above) (side _.Below)

    let add (x: Ratio) (y: Ratio) : Ratio =
        let onlyX, onlyY = Factored.cancel (Factored.toList x.Below) (Factored.toList y.Below)
        let top = numerator x *. Polynomial.product onlyY +. numerator y *. Polynomial.product onlyX
        reduced [ top ] (Factored.toList x.Below @ onlyY)

    let power (x: Ratio) (n: int) : Ratio =
        let repeated (side: Factored) = List.collect (List.replicate (abs n)) (Factored.toList side)

        if n >= 0 then create (repeated x.Above) (repeated x.Below)
        elif x.IsZero then Gaussian.divisionByZero ()
        else create (repeated x.Below) (repeated x.Above)

    let private variableFor (x: Expr) : Polynomial =
        Polynomial.ofVariable { Key = Print.expr (Print.text "lambda") x; Meaning = x }

    /// A root of scalars is a variable of its own, known by its expanded radicand. `Roots` knows its power.
    let rootVariable (radicand: Ratio) (k: int) : Polynomial =
        let root = Expr.power (toExpr radicand) (Exponent.create 1 k)

        match root with
        | Expr.Number exact -> Polynomial.constant exact
        | _ -> variableFor root

    /// Roots of integers are split into those of the primes up to this one.
    let largestPrime = 101I

    /// The root of a real number from those of its small primes, so that sqrt(8) and 2*sqrt(2) are the same polynomial.
    let private rootOfReal (x: Gaussian) (k: int) : Polynomial =
        let root (n: bigint) = rootVariable (ofPolynomial (Polynomial.constant (Gaussian.ofInteger n))) k

        let rec extract (n: bigint) (prime: bigint) (count: int) (total: Polynomial) =
            Work.spend 1

            if (n % prime).IsZero then
                extract (n / prime) prime (count + 1) total
            else
                let whole = Polynomial.constant (Gaussian.power (Gaussian.ofInteger prime) (count / k))
                let found = if count = 0 then total else whole *. Polynomial.power (root prime) (count % k) *. total
                if n.IsOne || prime >= largestPrime then root n *. found else extract n (prime + 1I) 0 found

        let integer = Gaussian.ofInteger (abs x.Re) *. Gaussian.power (Gaussian.ofInteger x.Den) (k - 1)
        extract integer.Re 2I 0 (Polynomial.constant (Gaussian.Create(1I, 0I, x.Den)) *. root (bigint x.Re.Sign))

    /// The exact value of an expression that is rational in λ and μ. Each function of scalars is a variable.
    let rec ofExpr (x: Expr) : Ratio =
        match x with
        | Expr.Number n -> ofPolynomial (Polynomial.constant n)
        | Expr.Scalar name
        | Expr.Matrix name -> ofPolynomial (Polynomial.named name)
        | Expr.Lambda -> ofPolynomial Polynomial.lambda
        | Expr.Mu -> ofPolynomial Polynomial.mu
        | Expr.Pi
        | Expr.Raise _
        | Expr.Apply _
        | Expr.Bessel _ -> ofPolynomial (variableFor x)
        | Expr.Sum parts -> parts |> List.map ofExpr |> List.reduce add
        | Expr.Product parts -> product (List.map ofExpr parts)
        | Expr.Power(inner, e) when e.IsInteger -> power (ofExpr inner) e.Top
        | Expr.Power(Expr.Number n, e) when n.Im.IsZero -> power (ofPolynomial (rootOfReal n e.Bottom)) e.Top
        | Expr.Power(Expr.Product(Expr.Number n :: rest), e) when n.Im.IsZero && abs n.Re <> n.Den ->
            // A positive factor leaves a principal root as it is.
            let radicands = [ Expr.Number { n with Re = abs n.Re }; Expr.product (Expr.ofInt n.Re.Sign :: rest) ]
            product [ for radicand in radicands -> ofExpr (Expr.power radicand e) ]
        | Expr.Power(inner, e) -> power (ofPolynomial (rootVariable (ofExpr inner) e.Bottom)) e.Top
