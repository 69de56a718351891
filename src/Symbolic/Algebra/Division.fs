/// Division of multivariate polynomials: reduction, pseudo-remainders and common factors.
module internal Twopar.Symbolic.Division

/// The quotient and the remainder, no term of which is a multiple of the divisor's largest monomial.
/// The remainder is zero exactly when the divisor divides.
let divide (dividend: Polynomial) (divisor: Polynomial) : Polynomial * Polynomial =
    let lead, tail = fst divisor.Terms.Head, { Terms = divisor.Terms.Tail }
    let inverse = Gaussian.inverse (Polynomial.leading divisor)

    let rec reduce quotient remainder (rest: Polynomial) =
        match rest.Terms with
        | [] -> { Terms = List.rev quotient }, { Terms = List.rev remainder }
        | (monomial, c) :: lower ->
            match Monomial.tryDivide monomial lead with
            | Some m ->
                reduce ((m, c *. inverse) :: quotient) remainder ({ Terms = lower } +. tail.Times(m, -.c *. inverse))
            | None -> reduce quotient ((monomial, c) :: remainder) { Terms = lower }

    reduce [] [] dividend

let quotient (dividend: Polynomial) (divisor: Polynomial) : Polynomial = fst (divide dividend divisor)
let remainder (dividend: Polynomial) (divisor: Polynomial) : Polynomial = snd (divide dividend divisor)

/// The remainder as polynomials in v alone, times the power of the divisor's leading coefficient that avoids fractions.
let pseudoRemainder (v: Variable) (dividend: Polynomial) (divisor: Polynomial) : Polynomial =
    let degree = Polynomial.degree v divisor
    let lead = Polynomial.coefficient v degree divisor

    let rec reduce (rest: Polynomial) =
        match Polynomial.degree v rest with
        | n when n < degree || rest.IsZero -> rest
        | n ->
            let shift = Polynomial.power (Polynomial.ofVariable v) (n - degree)
            reduce (lead *. rest -. shift *. Polynomial.coefficient v n rest *. divisor)

    match lead with
    | Polynomial.Constant _ when fst divisor.Terms.Head = [ v, degree ] -> remainder dividend divisor
    | _ -> reduce dividend

/// The monic greatest common divisor, by primitive remainder sequences in one variable after another.
let rec gcd (p: Polynomial) (q: Polynomial) : Polynomial =
    match p, q with
    | _ when p.IsZero || q.IsZero -> Polynomial.monic (p +. q)
    | Polynomial.Constant _, _
    | _, Polynomial.Constant _ -> Polynomial.one
    | _ ->
        let v = fst (fst p.Terms.Head).Head
        gcd (content v p) (content v q) *. commonFactor v p q

and private content (v: Variable) (p: Polynomial) : Polynomial =
    Polynomial.coefficients v p |> List.sortBy _.Terms.Length |> List.fold gcd Polynomial.zero

/// The part of the greatest common divisor of two nonzero polynomials that depends on v.
and commonFactor (v: Variable) (p: Polynomial) (q: Polynomial) : Polynomial =
    if Polynomial.degree v p = 0 || Polynomial.degree v q = 0 then
        Polynomial.one
    else
        let primitive = Polynomial.monic (quotient q (content v q))
        let rest = pseudoRemainder v p primitive
        if rest.IsZero then primitive else commonFactor v primitive rest
