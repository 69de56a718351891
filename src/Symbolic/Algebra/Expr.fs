namespace Twopar.Symbolic

/// The exponent Top/Bottom, in lowest terms and with Bottom > 0.
type internal Exponent =
    { Top: int
      Bottom: int }

    member x.IsInteger: bool = x.Bottom = 1

module internal Exponent =
    let rec gcd (a: int) (b: int) : int = if b = 0 then abs a else gcd b (a % b)

    let tooLarge () : 'T =
        Limits.exceeded
            "An exponent's numerator or denominator"
            Limits.exponent
            "use a lower power or a simpler fraction"

    let create (top: int) (bottom: int) : Exponent =
        let common = gcd top bottom

        if max (abs top) bottom / common > Limits.exponent then
            tooLarge ()

        { Top = top / common; Bottom = bottom / common }

    let ofInt (n: int) : Exponent = create n 1
    let one = ofInt 1
    let negate (x: Exponent) : Exponent = { x with Top = -x.Top }
    let times (n: int) (x: Exponent) : Exponent = create (n * x.Top) x.Bottom

    let add (x: Exponent) (y: Exponent) : Exponent = create (x.Top * y.Bottom + y.Top * x.Bottom) (x.Bottom * y.Bottom)

    /// The integer part, and the rest in [0, 1).
    let split (x: Exponent) : int * Exponent =
        let rest = (x.Top % x.Bottom + x.Bottom) % x.Bottom
        (x.Top - rest) / x.Bottom, create rest x.Bottom

/// An expression in the shape that it was written: nothing is multiplied out, and all values are principal.
[<RequireQualifiedAccess>]
type internal Expr =
    | Number of Gaussian
    | Scalar of string
    | Matrix of string
    | Lambda
    | Mu
    | Pi
    | Sum of Expr list
    | Product of Expr list
    | Power of Expr * Exponent
    /// A power whose exponent is not a simple fraction.
    | Raise of Expr * exponent: Expr
    | Apply of Elementary * Expr
    | Bessel of BesselKind * order: Expr * Expr

/// The constructors flatten, and do the arithmetic on numbers exactly. They use no law that fails for principal roots.
module internal Expr =
    let ofInt (n: int) : Expr = Expr.Number(Gaussian.ofInt n)
    let zero = ofInt 0
    let one = ofInt 1
    let ofExponent (e: Exponent) : Expr = Expr.Number(Gaussian.Create(bigint e.Top, 0I, bigint e.Bottom))

    let summands (x: Expr) : Expr list =
        match x with
        | Expr.Sum parts -> parts
        | _ -> [ x ]

    let factors (x: Expr) : Expr list =
        match x with
        | Expr.Product parts -> parts
        | _ -> [ x ]

    let private (|Numbers|) (parts: Expr list) : Gaussian list * Expr list =
        Work.spend parts.Length

        (parts, ([], []))
        ||> List.foldBack (fun part (numbers, others) ->
            match part with
            | Expr.Number n -> n :: numbers, others
            | _ -> numbers, part :: others)

    let private combine (join: Expr list -> Expr) (neutral: Expr) (parts: Expr list) : Expr =
        match List.filter ((<>) neutral) parts with
        | [] -> neutral
        | [ single ] -> single
        | several -> join several

    let sum (parts: Expr list) : Expr =
        match List.collect summands parts with
        | Numbers(_ :: _ :: _ as numbers, others) -> others @ [ Expr.Number(List.reduce (+.) numbers) ]
        | flat -> flat
        |> combine Expr.Sum zero

    let product (parts: Expr list) : Expr =
        let (Numbers(numbers, others)) = List.collect factors parts
        let number = List.fold ( *. ) Gaussian.one numbers

        if number.IsZero then zero else combine Expr.Product one (Expr.Number number :: others)

    let rec power (x: Expr) (exponent: Exponent) : Expr =
        match x with
        | _ when exponent.Top = 0 -> one
        | _ when exponent = Exponent.one -> x
        | Expr.Number n when exponent.IsInteger -> Expr.Number(Gaussian.power n exponent.Top)
        | Expr.Number n ->
            match Gaussian.tryRoot exponent.Bottom n with
            | Some root -> Expr.Number(Gaussian.power root exponent.Top)
            | None -> Expr.Power(x, exponent)
        | Expr.Power(inner, first) when exponent.IsInteger -> power inner (Exponent.times exponent.Top first)
        | _ -> Expr.Power(x, exponent)

    let negate (x: Expr) : Expr = product [ ofInt -1; x ]

    let divide (x: Expr) (y: Expr) : Expr = product [ x; power y (Exponent.ofInt -1) ]

    /// The expression without its leading minus, if it has one.
    let (|Negated|_|) (x: Expr) : Expr option =
        match factors x with
        | Expr.Number n :: _ when n.IsNegative -> Some(negate x)
        | _ -> None

    /// The factors above the fraction bar, and those below it.
    let fraction (x: Expr) : Expr list * Expr list =
        (factors x, ([], []))
        ||> List.foldBack (fun factor (above, below) ->
            match factor with
            | Expr.Power(inner, exponent) when exponent.Top < 0 ->
                above, power inner (Exponent.negate exponent) :: below
            | _ -> factor :: above, below)

    let operands (x: Expr) : Expr list =
        match x with
        | Expr.Sum parts
        | Expr.Product parts -> parts
        | Expr.Power(inner, _)
        | Expr.Apply(_, inner) -> [ inner ]
        | Expr.Raise(first, second)
        | Expr.Bessel(_, first, second) -> [ first; second ]
        | _ -> []

    /// Whether the test holds for the expression or any part of it.
    let rec exists (test: Expr -> bool) (x: Expr) : bool =
        Work.spend 1
        test x || List.exists (exists test) (operands x)

    /// The distinct things that are picked from the expression and its parts, outermost first.
    let choose (pick: Expr -> 'T option) (x: Expr) : 'T list =
        let rec parts (whole: Expr) =
            Work.spend 1
            whole :: List.collect parts (operands whole)

        parts x |> List.choose pick |> List.distinct

    let checkRange (x: Expr) : unit =
        let overflows =
            function
            | Expr.Number n -> not (Gaussian.fitsDouble n)
            | _ -> false

        if x <> zero && exists overflows x then
            Limits.exceeded "A number's decimal exponent" 308 "change the units"

    let hasMatrix (x: Expr) : bool = exists _.IsMatrix x

    /// Whether it depends on λ or μ.
    let varies (x: Expr) : bool = exists (fun part -> part.IsLambda || part.IsMu) x

    /// Whether its outermost operation is a transcendental function or a general power.
    let isFunction (x: Expr) : bool = x.IsRaise || x.IsApply || x.IsBessel

    /// Whether it takes a root of something that varies.
    let hasRoot (x: Expr) : bool =
        x
        |> exists (function
            | Expr.Power(inner, exponent) -> not exponent.IsInteger && varies inner
            | _ -> false)

    /// Whether it is more than a sum of products of roots of rational functions, which is what has pencils:
    /// whether it has a function of λ, a nested root, or a sum with a root in a denominator.
    let lacksPencil (x: Expr) : bool =
        x
        |> exists (function
            | Expr.Power(inner, e) when not e.IsInteger -> hasRoot inner
            | Expr.Power(inner, e) -> e.Top < 0 && inner |> exists (fun part -> part.IsSum && hasRoot part)
            | part -> isFunction part && varies part)

    /// Whether it is a rational function of λ and μ.
    let isRational (x: Expr) : bool = not (hasRoot x || lacksPencil x)
