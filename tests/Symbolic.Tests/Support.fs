[<AutoOpen>]
module internal Twopar.Symbolic.Tests.Support

open System.Numerics
open System.Threading
open Expecto
open MathNet.Numerics
open MathNet.Numerics.LinearAlgebra
open Twopar.Symbolic

let compile (text: string) : Equation = Equation.Compile(text, null, [], CancellationToken.None)

let real (x: float) = Complex(x, 0.0)

/// Values of no special kind for the scalars that the tests use.
let scalars =
    readOnlyDict
        [ "a", real 0.7
          "b", Complex(1.3, 0.4)
          "c", real -1.9
          "d", Complex(-0.2, 0.6)
          "e", real 2.3
          "f", real 0.9
          "k", real 1.7
          "s", Complex(0.5, -1.1) ]

/// Math.NET is right for the small orders of these tests.
let cylinder =
    CylinderFunction(fun kind order z ->
        match kind with
        | BesselKind.J -> SpecialFunctions.BesselJ(order, z)
        | BesselKind.Y -> SpecialFunctions.BesselY(order, z)
        | BesselKind.I -> SpecialFunctions.BesselI(order, z)
        | BesselKind.K -> SpecialFunctions.BesselK(order, z)
        | BesselKind.Hankel1 -> SpecialFunctions.HankelH1(order, z)
        | _ -> SpecialFunctions.HankelH2(order, z))

let at (lambda: Complex) (x: Expr) : Complex = x.ToFunction(scalars, cylinder).Invoke lambda
let valueOf (x: Expr) : Complex = x.Evaluate(scalars, cylinder)

let expectClose (tolerance: float) (actual: Complex) (expected: Complex) (what: string) =
    Expect.isLessThanOrEqual
        (actual - expected).Magnitude
        (tolerance * max 1.0 expected.Magnitude)
        $"{what}: {actual}, not {expected}"

/// What multiplies a matrix at λ, from the compiled parts.
let coefficient (equation: Equation) (matrix: string) (lambda: Complex) : Complex =
    let part = equation.Matrices |> Array.find (fun part -> part.Name = matrix)

    (part.Terms, equation.Terms)
    ||> Array.map2 (fun c term -> valueOf c * at lambda term.Value)
    |> Array.fold (+) (valueOf part.Constant + lambda * valueOf part.Lambda)

let numeric (entries: Expr[,]) : Matrix<Complex> = CreateMatrix.DenseOfArray(Array2D.map valueOf entries)

let pencilAt (pencil: ScalarPencil) (lambda: Complex) (mu: Complex) : Matrix<Complex> =
    numeric pencil.B1 + numeric(pencil.B2).Multiply lambda + numeric(pencil.B3).Multiply mu

let refusal (run: unit -> 'T) : EquationException =
    try
        run () |> ignore
        failtest "It was accepted."
    with :? EquationException as error ->
        error

/// Checks in floating point that det B = const (q μ^k − p), that g^k = p/q, that rank B3 = k, and g′.
let expectTermAgrees (lambda: Complex) (term: Term) =
    let g, k = at lambda term.Value, term.Sheets
    let power (z: Complex) = Complex.Pow(z, float k)
    let determinant mu = (pencilAt term.Pencil lambda mu).Determinant()
    let probe = g * Complex(0.9, 0.8)
    let h = real 1e-6
    let slope = (at (lambda + h) term.Value - at (lambda - h) term.Value) / (real 2.0 * h)

    expectClose 1e-8 (at lambda (Ratio.toExpr term.Exact.Value.Curve.Power) / power g) Complex.One $"p/q of {term.Text}"

    expectClose
        1e-8
        (determinant probe / determinant Complex.Zero)
        (Complex.One - power probe / power g)
        $"det B of {term.Text}"

    expectClose 1e-5 (at lambda term.Derivative / g) (slope / g) $"the derivative of {term.Text}"
    Expect.equal (numeric(term.Pencil.B3).Rank()) k $"rank B3 of {term.Text}"

/// A property test with a fixed seed.
let property (name: string) (count: int) (samples: FsCheck.Gen<'T>) (check: 'T -> unit) : Test =
    let config =
        { FsCheckConfig.defaultConfig with
            maxTest = count
            replay = Some(2019UL, 7UL, None) }

    testPropertyWithConfig config name (FsCheck.FSharp.Prop.forAll (FsCheck.FSharp.Arb.fromGen samples) check)
