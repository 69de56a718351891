namespace Twopar.Symbolic

/// A function of λ as it was written, and exactly: a rational function times roots with exponents in (0, 1).
[<NoComparison>]
type internal Shape = { Value: Expr; Rational: Ratio; Roots: (Ratio * Exponent) list }

module internal Shape =
    /// Powers of equal radicands are joined, which principal values allow. Different radicands never are.
    let ofPowers (powers: (Expr * Exponent) list) : Shape =
        let join (joined: (Expr * Ratio * Exponent) list) (radicand: Expr, e: Exponent) =
            let exact = Ratio.ofExpr radicand

            match joined |> List.tryFindIndex (fun (_, other, _) -> Roots.areEqual exact other) with
            | Some j ->
                let first, _, total = joined[j]
                List.updateAt j (first, exact, Exponent.add total e) joined
            | None -> joined @ [ radicand, exact, e ]

        let joined = List.fold join [] powers

        let roots =
            [ for _, exact, e in joined do
                  if not e.IsInteger then
                      exact, snd (Exponent.split e) ]

        { Value = Expr.product [ for radicand, _, e in joined -> Expr.power radicand e ]
          Rational =
            Ratio.product
                [ for _, exact, e in joined ->
                      Ratio.power exact (if exact.IsZero then sign e.Top else fst (Exponent.split e)) ]
          Roots = roots }

    let curve (x: Shape) : Curve =
        let lcm (k: int) (_, e: Exponent) =
            match k / Exponent.gcd k e.Bottom * e.Bottom with
            | sheets when sheets <= Limits.sheets -> sheets
            | _ ->
                Limits.exceeded
                    "The number of sheets"
                    Limits.sheets
                    "write exponents as simple fractions, such as (1/3)"

        let k = List.fold lcm 1 x.Roots
        let radicands = [ for radicand, e in x.Roots -> Ratio.power radicand (e.Top * k / e.Bottom) ]

        { Sheets = k; Power = Ratio.product (Ratio.power x.Rational k :: radicands) }

    /// The shape of a product that has a pencil. A product of roots has none if that would be past the limits.
    let tryOfPowers (powers: (Expr * Exponent) list) : Shape option =
        if not (powers |> List.forall (fst >> Expr.isRational)) then
            None
        elif powers |> List.forall (fun (_, e) -> e.IsInteger) then
            Some(ofPowers powers)
        else
            Work.attemptAtLength (fun () ->
                let shape = ofPowers powers
                curve shape |> ignore
                shape)

    let sameRoots (x: Shape) (y: Shape) : bool =
        x.Roots.Length = y.Roots.Length
        && x.Roots
           |> List.forall (fun (r, e) -> y.Roots |> List.exists (fun (s, f) -> e = f && Roots.areEqual r s))

    /// The number c with x = c y, if there is one.
    let tryFactor (x: Shape) (y: Shape) : Gaussian option =
        let leading (side: Factored) = Factored.toList side |> List.map Polynomial.leading |> List.reduce ( *. )
        let degrees (r: Ratio) = Factored.degree r.Above, Factored.degree r.Below
        let number (r: Ratio) = leading r.Above *. Gaussian.inverse (leading r.Below)
        Work.spend 1

        if degrees x.Rational = degrees y.Rational && sameRoots x y then
            let c = number x.Rational *. Gaussian.inverse (number y.Rational)
            let scaled = Ratio.product [ Ratio.ofPolynomial (Polynomial.constant c); y.Rational ]
            if Roots.areEqual x.Rational scaled then Some c else None
        else
            None
