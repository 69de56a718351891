module Twopar.Symbolic.Tests.AlgebraTests

open System.Globalization
open System.Numerics
open Expecto
open FsCheck.FSharp
open Twopar.Symbolic

let private numbers =
    Gen.map3
        (fun re im den -> Gaussian.Create(bigint (re: int), bigint (im: int), bigint (den: int)))
        (Gen.choose (-4, 4))
        (Gen.choose (-1, 1))
        (Gen.choose (1, 3))

let private polynomials =
    let variable =
        Gen.elements [ Polynomial.one; Polynomial.lambda; Polynomial.named "a"; Polynomial.named "b" ]

    let term =
        Gen.map2 (fun c vs -> Polynomial.product (Polynomial.constant c :: vs)) numbers (Gen.listOfLength 2 variable)

    Gen.map Polynomial.sum (Gen.listOfLength 3 term)

let private nonzero = polynomials |> Gen.filter (fun p -> not p.IsZero)
let private matrices = Gen.choose (1, 3) |> Gen.bind (fun n -> Gen.array2DOfDim n n polynomials)
let private value (p: Polynomial) = at (Complex(0.3, 0.8)) (Polynomial.toExpr p)

[<Tests>]
let tests =
    testList
        "algebra"
        [ property "sums and products agree with floating point" 100 (Gen.three polynomials)
          <| fun (p, q, r) -> expectClose 1e-12 (value (p *. q -. r)) (value p * value q - value r) "p q - r"

          property "division leaves a remainder that ignores multiples of the divisor" 100 (Gen.three nonzero)
          <| fun (p, q, d) ->
              let quotient, remainder = Division.divide p d
              Expect.equal (quotient *. d +. remainder) p "the parts add up"
              Expect.equal (Division.remainder (p +. q *. d) d) remainder "a normal form"

          property "the greatest common divisor holds a planted factor, and divides both" 50 (Gen.three nonzero)
          <| fun (p, q, planted) ->
              let common = Division.gcd (p *. planted) (q *. planted)

              for dividend, divisor in [ common, planted; p *. planted, common; q *. planted, common ] do
                  Expect.isTrue (Division.remainder dividend divisor).IsZero "it divides"

          property "derivatives obey the product rule" 50 (Gen.two polynomials)
          <| fun (p, q) ->
              let d = Polynomial.derivative Variable.lambda
              Expect.equal (d (p *. q)) (d p *. q +. p *. d q) "(p q)′"
              Expect.equal (d (Polynomial.lambda *. d (d (d p)) +. Polynomial.lambda)) Polynomial.one "λ′, and p‴ = 0"

          property "determinants agree with Math.NET's, and A adj A = det A I" 40 matrices
          <| fun a ->
              let determinant = Matrix.determinant a
              let numeric = MathNet.Numerics.LinearAlgebra.CreateMatrix.DenseOfArray(Array2D.map value a)
              expectClose 1e-10 (value determinant) (numeric.Determinant()) "det"
              let expected = Matrix.scale determinant (Matrix.identity (Matrix.rows a))
              Expect.equal (Matrix.multiply a (Matrix.adjugate a)) expected "adj"

          property
              "a decimal becomes the nearest double"
              200
              (Gen.zip (Gen.three (Gen.choose (1, 99999999))) (Gen.choose (-300, 280)))
          <| fun ((whole, more, most), exponent) ->
              let text = $"{whole}.{more}{most}e{exponent}"
              let read = valueOf (compile $"{text}*A - lambda*B").Matrices[0].Constant
              Expect.equal read (real (System.Double.Parse(text, CultureInfo.InvariantCulture))) text ]
