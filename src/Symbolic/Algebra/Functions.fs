namespace Twopar.Symbolic

open System
open System.Numerics

/// The elementary functions. Log is principal, with its imaginary part in (−π, π].
type internal Elementary =
    | Exp = 0
    | Log = 1
    | Sin = 2
    | Cos = 3
    | Tan = 4
    | Sinh = 5
    | Cosh = 6
    | Tanh = 7

/// The cylinder functions: Bessel's J and Y, the modified I and K, and Hankel's two.
type internal BesselKind =
    | J = 0
    | Y = 1
    | I = 2
    | K = 3
    | Hankel1 = 4
    | Hankel2 = 5

/// The principal value of a cylinder function. The caller supplies it, since this assembly has no numeric library.
type internal CylinderFunction = delegate of kind: BesselKind * order: float * z: Complex -> Complex

/// What the language calls its functions.
module internal Functions =
    let elementary: (string * Elementary) list =
        [ "exp", Elementary.Exp
          "log", Elementary.Log
          "sin", Elementary.Sin
          "cos", Elementary.Cos
          "tan", Elementary.Tan
          "sinh", Elementary.Sinh
          "cosh", Elementary.Cosh
          "tanh", Elementary.Tanh ]

    let bessel: (string * BesselKind) list =
        [ "besselj", BesselKind.J
          "bessely", BesselKind.Y
          "besseli", BesselKind.I
          "besselk", BesselKind.K
          "hankel1", BesselKind.Hankel1
          "hankel2", BesselKind.Hankel2 ]

    let names: string list = "sqrt" :: List.map fst elementary @ List.map fst bessel

    let nameIn (table: (string * 'T) list) (f: 'T) : string = table |> List.find (snd >> (=) f) |> fst

    let (|Named|_|) (table: (string * 'T) list) (name: string) : 'T option =
        table |> List.tryFind (fst >> (=) name) |> Option.map snd

/// Principal values in double precision. They keep real numbers exactly real, which Complex.Pow does not.
/// A point on a cut belongs to the upper side, whatever the sign of its zero imaginary part.
[<AbstractClass; Sealed>]
type internal Principal =
    /// The argument in (−π, π].
    static member Argument(x: Complex) : float =
        if x.Imaginary <> 0.0 then x.Phase
        elif x.Real < 0.0 then Math.PI
        else 0.0

    /// x^n for n ≥ 1, by multiplication.
    static member Power(x: Complex, n: int) : Complex =
        if n = 1 then x
        elif n % 2 = 0 then Principal.Power(x * x, n / 2)
        else x * Principal.Power(x, n - 1)

    /// The k-th root with its argument in (−π/k, π/k].
    static member Root(x: Complex, k: int) : Complex =
        match k, x.Imaginary = 0.0 with
        | 2, true when x.Real < 0.0 -> Complex(0.0, sqrt -x.Real)
        | 2, true -> Complex(sqrt x.Real, 0.0)
        | 2, false -> Complex.Sqrt x
        | _ ->
            // 1/k is rounded, and Pow magnifies that by log |x|. A Newton step takes it back.
            let rough = Math.Pow(x.Magnitude, 1.0 / float k)
            let excess = x.Magnitude / Math.Pow(rough, float k) - 1.0
            let modulus = if abs excess < 0.5 then rough + rough * excess / float k else rough
            Complex.FromPolarCoordinates(modulus, Principal.Argument x / float k)

    /// The hyperbolic functions, from real ones that keep their relative accuracy near 0.
    static member private Hyperbolic(f: Elementary, z: Complex) : Complex =
        let x, s, c = z.Real, sin z.Imaginary, cos z.Imaginary

        // Past this, tanh x is ±1 to the last bit, and sinh² x is on its way to overflow.
        let saturated = 20.0

        match f with
        | Elementary.Sinh -> Complex(sinh x * c, cosh x * s)
        | Elementary.Cosh -> Complex(cosh x * c, sinh x * s)
        | _ when abs x > saturated -> Complex(tanh x, 4.0 * s * c * exp (-2.0 * abs x))
        | _ -> Complex(sinh x * cosh x, s * c) / Complex(sinh x * sinh x + c * c, 0.0)

    static member Apply(f: Elementary, z: Complex) : Complex =
        let timesI (x: Complex) = Complex(-x.Imaginary, x.Real)

        match f with
        | Elementary.Exp -> Complex.FromPolarCoordinates(exp z.Real, z.Imaginary)
        | Elementary.Log -> Complex(log z.Magnitude, Principal.Argument z)
        | Elementary.Sin -> -timesI(Principal.Hyperbolic(Elementary.Sinh, timesI z))
        | Elementary.Cos -> Principal.Hyperbolic(Elementary.Cosh, timesI z)
        | Elementary.Tan -> -timesI(Principal.Hyperbolic(Elementary.Tanh, timesI z))
        | _ -> Principal.Hyperbolic(f, z)

    /// exp(y log x), and its limit 0 at x = 0 where Re y > 0.
    static member Raise(x: Complex, y: Complex) : Complex =
        if y = Complex.Zero then
            Complex.One
        elif y.Imaginary = 0.0 && y.Real = round y.Real && abs y.Real <= float Limits.exponent then
            let power = Principal.Power(x, int (abs y.Real))
            if y.Real > 0.0 then power else Complex.One / power
        elif x = Complex.Zero && y.Real > 0.0 then
            Complex.Zero
        elif y.Imaginary = 0.0 then
            Complex.FromPolarCoordinates(Math.Pow(x.Magnitude, y.Real), y.Real * Principal.Argument x)
        else
            Principal.Apply(Elementary.Exp, y * Principal.Apply(Elementary.Log, x))

    /// For callers without a numeric library, to whom every cylinder function is NaN.
    static member NoCylinder: CylinderFunction = CylinderFunction(fun _ _ _ -> Complex(nan, nan))

    /// NaN for an order that is not real.
    static member Bessel(cylinder: CylinderFunction, kind: BesselKind, order: Complex, z: Complex) : Complex =
        if order.Imaginary = 0.0 then cylinder.Invoke(kind, order.Real, z) else Complex(nan, nan)
