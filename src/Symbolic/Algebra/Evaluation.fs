namespace Twopar.Symbolic

open System
open System.Collections.Generic
open System.Numerics
open System.Runtime.CompilerServices

/// The floating-point operations that compute an expression, from its leaves up. The evaluator in double precision
/// is one instance. All values are principal, as Principal defines them.
type internal IArithmetic<'T> =
    /// An exact number, as the doubles nearest to it and those nearest to what then remains.
    abstract Number: value: Complex * rest: Complex -> 'T

    abstract Pi: unit -> 'T
    abstract Scalar: name: string -> 'T
    abstract Lambda: unit -> 'T
    abstract Negate: x: 'T -> 'T
    abstract Add: x: 'T * y: 'T -> 'T
    abstract Subtract: x: 'T * y: 'T -> 'T
    abstract Multiply: x: 'T * y: 'T -> 'T
    abstract Divide: x: 'T * y: 'T -> 'T

    /// x^n for n ≥ 2.
    abstract Power: x: 'T * n: int -> 'T

    /// The k-th root for k ≥ 2.
    abstract Root: x: 'T * k: int -> 'T

    /// exp(y log x).
    abstract Raise: x: 'T * y: 'T -> 'T

    abstract Apply: f: Elementary * x: 'T -> 'T

    /// The order does not depend on λ.
    abstract Bessel: kind: BesselKind * order: 'T * x: 'T -> 'T

/// A part of an expression once the scalars have their values.
type private Staged =
    | Known of Complex
    | Varying of (Complex -> Complex)

/// Does at once all that does not depend on λ.
type private Staging(scalars: IReadOnlyDictionary<string, Complex>, cylinder: CylinderFunction) =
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
        member _.Number(value, _) = Known value
        member _.Pi() = Known(Complex(Math.PI, 0.0))
        member _.Scalar name = Known scalars[name]
        member _.Lambda() = Varying id
        member _.Negate x = map (~-) x
        member _.Add(x, y) = map2 (+) x y
        member _.Subtract(x, y) = map2 (-) x y
        member _.Multiply(x, y) = map2 (*) x y
        member _.Divide(x, y) = map2 (/) x y
        member _.Power(x, n) = map (fun z -> Principal.Power(z, n)) x
        member _.Root(x, k) = map (fun z -> Principal.Root(z, k)) x
        member _.Raise(x, y) = map2 (fun z e -> Principal.Raise(z, e)) x y
        member _.Apply(f, x) = map (fun z -> Principal.Apply(f, z)) x
        member _.Bessel(kind, order, x) = map2 (fun n z -> Principal.Bessel(cylinder, kind, n, z)) order x

/// What the library and the generator do with the expressions of a compiled equation.
[<Extension; AbstractClass; Sealed>]
type internal Evaluation =
    /// Computes an expression in λ and the scalars with the given operations.
    [<Extension>]
    static member Fold<'T>(expression: Expr, arithmetic: IArithmetic<'T>) : 'T =
        let rec fold (x: Expr) : 'T =
            match x with
            | Expr.Number n -> arithmetic.Number(Gaussian.toTwoComplex n)
            | Expr.Pi -> arithmetic.Pi()
            | Expr.Raise(inner, e) -> arithmetic.Raise(fold inner, fold e)
            | Expr.Apply(f, inner) -> arithmetic.Apply(f, fold inner)
            | Expr.Bessel(kind, order, inner) -> arithmetic.Bessel(kind, fold order, fold inner)
            | Expr.Scalar name -> arithmetic.Scalar name
            | Expr.Lambda -> arithmetic.Lambda()
            | Expr.Mu
            | Expr.Matrix _ -> invalidArg (nameof expression) "Only λ and scalars have values."
            | Expr.Negated positive -> arithmetic.Negate(fold positive)
            | Expr.Sum parts -> List.fold add (fold parts.Head) parts.Tail
            // A high power of a high root would magnify the root's rounding.
            | Expr.Power(inner, e) when e.Top > 1 && e.Bottom > Limits.sheets ->
                fold (Expr.Raise(inner, Expr.ofExponent e))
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
    static member ToFunction
        (expression: Expr, scalars: IReadOnlyDictionary<string, Complex>, cylinder: CylinderFunction)
        : Func<Complex, Complex> =
        match Evaluation.Fold(expression, Staging(scalars, cylinder)) with
        | Known value -> Func<Complex, Complex>(fun _ -> value)
        | Varying f -> Func<Complex, Complex> f

    /// The value of an expression in the scalars alone. It is not finite where they make a denominator zero.
    [<Extension>]
    static member Evaluate
        (expression: Expr, scalars: IReadOnlyDictionary<string, Complex>, cylinder: CylinderFunction)
        : Complex =
        match Evaluation.Fold(expression, Staging(scalars, cylinder)) with
        | Known value -> value
        | Varying _ -> invalidArg (nameof expression) "The expression depends on λ."

    /// The exact derivative by λ.
    [<Extension>]
    static member DerivativeByLambda(expression: Expr) : Expr = Derivative.by Expr.Lambda expression

    /// The exact derivative by a scalar. It throws EquationException if that is in the order of a cylinder function.
    [<Extension>]
    static member DerivativeBy(expression: Expr, name: string) : Expr = Derivative.by (Expr.Scalar name) expression

    /// Whether it is the number 0, whatever the scalars are.
    [<Extension>]
    static member IsZero(expression: Expr) : bool = expression = Expr.zero

    /// The expression in the equation language, with this name for λ.
    [<Extension>]
    static member ToText(expression: Expr, eigenvalue: string) : string = Print.expr (Print.text eigenvalue) expression
