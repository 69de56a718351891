/// Exact derivatives. They stay on the sheet, since each rule holds with principal values on both sides.
module internal Twopar.Symbolic.Derivative

let private plus (n: int) (x: Expr) : Expr = Expr.sum [ x; Expr.ofInt n ]

let private ofElementary (f: Elementary) (x: Expr) : Expr =
    // 1/cos² x would be NaN where cos overflows, though tan is then merely ±i.
    let square = Expr.power (Expr.Apply(f, x)) (Exponent.ofInt 2)

    match f with
    | Elementary.Exp -> Expr.Apply(f, x)
    | Elementary.Log -> Expr.divide Expr.one x
    | Elementary.Sin -> Expr.Apply(Elementary.Cos, x)
    | Elementary.Cos -> Expr.negate (Expr.Apply(Elementary.Sin, x))
    | Elementary.Sinh -> Expr.Apply(Elementary.Cosh, x)
    | Elementary.Cosh -> Expr.Apply(Elementary.Sinh, x)
    | Elementary.Tan -> plus 1 square
    | _ -> plus 1 (Expr.negate square)

/// From the two neighbouring orders, which needs no division by x.
let private ofBessel (kind: BesselKind) (order: Expr) (x: Expr) : Expr =
    let below, above = Expr.Bessel(kind, plus -1 order, x), Expr.Bessel(kind, plus 1 order, x)

    match kind with
    | BesselKind.I -> Expr.divide (Expr.sum [ below; above ]) (Expr.ofInt 2)
    | BesselKind.K -> Expr.divide (Expr.sum [ below; above ]) (Expr.ofInt -2)
    | _ -> Expr.divide (Expr.sum [ below; Expr.negate above ]) (Expr.ofInt 2)

/// The derivative by λ or by a scalar.
let rec by (variable: Expr) (x: Expr) : Expr =
    let chain (inner: Expr) (outer: unit -> Expr) =
        match by variable inner with
        | slope when slope = Expr.zero -> Expr.zero
        | slope -> Expr.product [ outer (); slope ]

    match x with
    | _ when x = variable -> Expr.one
    | Expr.Sum parts -> Expr.sum (List.map (by variable) parts)
    | Expr.Product parts ->
        parts
        |> List.mapi (fun j part ->
            match by variable part with
            | slope when slope = Expr.zero -> Expr.zero
            | slope -> Expr.product (List.updateAt j slope parts))
        |> Expr.sum
    | Expr.Power(inner, e) ->
        chain inner (fun () -> Expr.product [ Expr.ofExponent e; Expr.power inner { e with Top = e.Top - e.Bottom } ])
    | Expr.Raise(inner, e) ->
        Expr.sum
            [ chain inner (fun () -> Expr.product [ e; Expr.Raise(inner, plus -1 e) ])
              chain e (fun () -> Expr.product [ Expr.Apply(Elementary.Log, inner); x ]) ]
    | Expr.Apply(f, inner) -> chain inner (fun () -> ofElementary f inner)
    | Expr.Bessel(kind, order, _) when Expr.exists ((=) variable) order ->
        let scalar, name = Print.expr (Print.text "lambda") variable, Functions.nameIn Functions.bessel kind

        Refuse.because
            EquationError.Name
            $"{scalar} is in the order of {name}, by which there is no derivative in closed form; vary another scalar."
    | Expr.Bessel(kind, order, inner) -> chain inner (fun () -> ofBessel kind order inner)
    | _ -> Expr.zero
