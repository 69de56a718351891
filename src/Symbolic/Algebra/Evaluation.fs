namespace Twopar.Symbolic

open System
open System.Collections.Generic
open System.Numerics
open System.Runtime.CompilerServices

/// The floating-point operations that compute an expression, from its leaves up. The evaluator is one instance,
/// and a printer of code is another.
type internal IArithmetic<'T> =
    abstract Number: value: Complex -> 'T
    abstract Scalar: name: string -> 'T
    abstract Lambda: unit -> 'T
    abstract Negate: x: 'T -> 'T
    abstract Add: x: 'T * y: 'T -> 'T
    abstract Subtract: x: 'T * y: 'T -> 'T
    abstract Multiply: x: 'T * y: 'T -> 'T
    abstract Divide: x: 'T * y: 'T -> 'T

    /// x^n for n ≥ 2, as Principal.Power computes it.
    abstract Power: x: 'T * n: int -> 'T

    /// The k-th root for k ≥ 2, as Principal.Root computes it.
    abstract Root: x: 'T * k: int -> 'T

/// Powers and roots that keep real numbers exactly real, which Complex.Pow does not.
[<AbstractClass; Sealed>]
type internal Principal =
    /// x^n for n ≥ 1, by multiplication.
    static member Power(x: Complex, n: int) : Complex =
        if n = 1 then x
        elif n % 2 = 0 then Principal.Power(x * x, n / 2)
        else x * Principal.Power(x, n - 1)

    /// The k-th root with its argument in (−π/k, π/k]. The sign of a zero imaginary part plays no role.
    static member Root(x: Complex, k: int) : Complex =
        match k, x.Imaginary = 0.0 with
        | 2, true when x.Real < 0.0 -> Complex(0.0, sqrt -x.Real)
        | 2, true -> Complex(sqrt x.Real, 0.0)
        | 2, false -> Complex.Sqrt x
        | _, onAxis ->
            // 1/k is rounded, and Pow magnifies that by log |x|. A Newton step takes it back.
            let rough = Math.Pow(x.Magnitude, 1.0 / float k)
            let excess = x.Magnitude / Math.Pow(rough, float k) - 1.0
            let modulus = if abs excess < 0.5 then rough + rough * excess / float k else rough

            let angle =
                if not onAxis then x.Phase
                elif x.Real < 0.0 then Math.PI
                else 0.0

            Complex.FromPolarCoordinates(modulus, angle / float k)

/// A part of an expression once the scalars have their values.
type private Staged =
    | Known of Complex
    | Varying of (Complex -> Complex)

/// Does at once all that does not depend on λ.
type private Staging(scalars: IReadOnlyDictionary<string, Complex>) =
    let map (f: Complex -> Complex) (x: Staged) =
        match x with
        | Known a -> Known(f a)
        | Varying g -> Varying(g >> f)

    let map2 (f: Complex -> Complex -> Complex) (x: Staged) (y: Staged) =
        match x, y with
        | Known a, _ -> map (fun b -> f a b) y
        | _, Known b -> map (fun a -> f a b) x
        | Varying g, Varying h -> Varying(fun lambda -> f (g lambda) (h lambda))

    interface IArithmetic<Staged> with
        member _.Number value = Known value
        member _.Scalar name = Known scalars[name]
        member _.Lambda() = Varying id
        member _.Negate x = map (~-) x
        member _.Add(x, y) = map2 (+) x y
        member _.Subtract(x, y) = map2 (-) x y
        member _.Multiply(x, y) = map2 (*) x y
        member _.Divide(x, y) = map2 (/) x y
        member _.Power(x, n) = map (fun z -> Principal.Power(z, n)) x
        member _.Root(x, k) = map (fun z -> Principal.Root(z, k)) x

/// What the library and the generator do with the expressions of a compiled equation.
[<Extension; AbstractClass; Sealed>]
type internal Evaluation =
    /// Computes an expression in λ and the scalars with the given operations.
    [<Extension>]
    static member Fold<'T>(expression: Expr, arithmetic: IArithmetic<'T>) : 'T =
        let rec fold (x: Expr) : 'T =
            match x with
            | Expr.Number n -> arithmetic.Number(Gaussian.toComplex n)
            | Expr.Scalar name -> arithmetic.Scalar name
            | Expr.Lambda -> arithmetic.Lambda()
            | Expr.Mu
            | Expr.Matrix _ -> invalidArg (nameof expression) "Only λ and scalars have values."
            | Expr.Negated positive -> arithmetic.Negate(fold positive)
            | Expr.Sum parts -> List.fold add (fold parts.Head) parts.Tail
            | Expr.Power(inner, e) when e.Top > 0 ->
                let root = if e.IsInteger then fold inner else arithmetic.Root(fold inner, e.Bottom)
                if e.Top = 1 then root else arithmetic.Power(root, e.Top)
            | Expr.Power _
            | Expr.Product _ ->
                let above, below = Expr.fraction x
                let factors = List.map fold (if above.IsEmpty then [ Expr.one ] else above)
                let top = factors |> List.reduce (fun a b -> arithmetic.Multiply(a, b))
                (top, below) ||> List.fold (fun a divisor -> arithmetic.Divide(a, fold divisor))

        and add (total: 'T) (part: Expr) : 'T =
            match part with
            | Expr.Negated positive -> arithmetic.Subtract(total, fold positive)
            | _ -> arithmetic.Add(total, fold part)

        fold expression

    /// The expression as a function of λ, which may be called from several threads.
    [<Extension>]
    static member ToFunction(expression: Expr, scalars: IReadOnlyDictionary<string, Complex>) : Func<Complex, Complex> =
        match Evaluation.Fold(expression, Staging scalars) with
        | Known value -> Func<Complex, Complex>(fun _ -> value)
        | Varying f -> Func<Complex, Complex> f

    /// The value of an expression in the scalars alone. It is not finite where they make a denominator zero.
    [<Extension>]
    static member Evaluate(expression: Expr, scalars: IReadOnlyDictionary<string, Complex>) : Complex =
        match Evaluation.Fold(expression, Staging scalars) with
        | Known value -> value
        | Varying _ -> invalidArg (nameof expression) "The expression depends on λ."

    /// Whether it is the number 0, whatever the scalars are.
    [<Extension>]
    static member IsZero(expression: Expr) : bool = expression = Expr.zero

    /// The expression in the equation language, with this name for λ.
    [<Extension>]
    static member ToText(expression: Expr, eigenvalue: string) : string = Print.expr (Print.text eigenvalue) expression
