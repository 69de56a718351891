module Twopar.Symbolic.Tests.EquationTests

open System.Numerics
open System.Threading
open Expecto
open Twopar.Symbolic

let private a, b, c, d, k, s =
    scalars["a"], scalars["b"], scalars["c"], scalars["d"], scalars["k"], scalars["s"]

let private one, two, i = Complex.One, real 2.0, Complex.ImaginaryOne

/// An equation, the sheets and the size of each term's pencil, and what multiplies A.
let private cases: (string * (int * int) list * (Complex -> Complex)) list =
    [ "B - lambda*A", [], Complex.Negate
      "B – 1.e3∗λ·A", [], (fun z -> real -1e3 * z)
      "sqrt(lambda - sqrt(-0.3*b))*A", [ 2, 2 ], (fun z -> sqrt (z - sqrt (real -0.3 * b)))
      "A = λ*B", [], (fun _ -> one)
      "1e-3*A + 2i*lambda*A + .5*A = 0", [], (fun z -> real 0.501 + two * i * z)
      "(lambda^2 - s^2)/(lambda + s)*A", [], (fun z -> z - s)
      "sqrt(lambda)^2*A/c", [], (fun z -> z / c)
      "a*lambda^2*A - lambda^2*a*A + B", [], (fun _ -> Complex.Zero)
      "B - lambda^2*A", [ 1, 2 ], (fun z -> -z * z)
      "lambda^2*(A + B)/c^2", [ 1, 2 ], (fun z -> z * z / (c * c))
      "(lambda - s)^2*A", [ 1, 2 ], (fun z -> (z - s) * (z - s))
      "(1 + lambda + lambda^2 + sqrt(lambda))*A", [ 1, 2; 2, 2 ], (fun z -> one + z + z * z + sqrt z)
      "A/(lambda - s)", [ 1, 2 ], (fun z -> one / (z - s))
      "B/(lambda - s) + A/(2*s - 2*lambda)", [ 1, 2 ], (fun z -> one / (two * (s - z)))
      "(a + b*lambda)/(1 + c*lambda + d*lambda^2)*A", [ 1, 3 ], (fun z -> (a + b * z) / (one + c * z + d * z * z))
      "(lambda^2 - 1)/(lambda^2 + lambda - 2)*A", [ 1, 2 ], (fun z -> (z + one) / (z + two))
      "A/(lambda - a) + b*A/(lambda - a)^2", [ 1, 3 ], (fun z -> (z - a + b) / ((z - a) * (z - a)))
      "k*(lambda^2 + a*lambda^3)*(A + B)", [ 1, 3 ], (fun z -> k * z * z * (one + a * z))
      "(lambda^2 + lambda^3)*A + lambda^2*B + lambda^3*C", [ 1, 2; 1, 3 ], (fun z -> z * z * (one + z))
      "lambda^(-1)*A + lambda^-1*B", [ 1, 2 ], (fun z -> one / z)
      "lambda^(3/2)*A", [ 2, 3 ], (fun z -> z * sqrt z)
      "lambda^(1/3)*A", [ 3, 3 ], (fun z -> Complex.Pow(z, 1.0 / 3.0))
      "lambda^0.5*A + i*sqrt(lambda)*B", [ 2, 2 ], sqrt
      "lambda^0.51/lambda^0.01*A", [ 2, 2 ], sqrt
      "1/sqrt(lambda)*A", [ 2, 3 ], (fun z -> one / sqrt z)
      "sqrt(2)*sqrt(c)*sqrt(lambda)*A", [ 2, 2 ], (fun z -> sqrt two * sqrt c * sqrt z)
      "sqrt(lambda)*A + lambda*sqrt(lambda)*A", [ 2, 3 ], (fun z -> (one + z) * sqrt z)
      "sqrt(lambda)*lambda^(1/3)*A", [ 6, 6 ], (fun z -> Complex.Pow(z, 5.0 / 6.0))
      "sqrt(lambda - a)*sqrt(lambda - b)*A + sqrt((lambda - a)*(lambda - b))*B",
      [ 2, 2; 2, 2 ],
      (fun z -> sqrt (z - a) * sqrt (z - b))
      "sqrt(k^2 - lambda^2)*A", [ 2, 2 ], (fun z -> sqrt (k * k - z * z))
      "sqrt(lambda^2 + a*lambda + b)*A", [ 2, 2 ], (fun z -> sqrt (z * z + a * z + b))
      "sqrt(lambda^2/c^2 - a)*A", [ 2, 3 ], (fun z -> sqrt (z * z / (c * c) - a))
      "lambda*sqrt(c^2 - lambda^2)*A", [ 2, 4 ], (fun z -> z * sqrt (c * c - z * z))
      "(1 + sqrt(lambda))^2*A", [ 2, 2 ], (fun z -> one + z + two * sqrt z)
      "lambda^2*(1/(a - lambda^2) + 1/(b - lambda^2) + 1/(c - lambda^2) + 1/(d - lambda^2))*A",
      List.replicate 4 (1, 3),
      (fun z -> [ a; b; c; d ] |> List.map (fun pole -> z * z / (pole - z * z)) |> List.reduce (+))
      "lambda^64*A", [ 1, 64 ], (fun z -> Complex.Pow(z, 64.0)) ]

let private termAt (text: string) (lambda: Complex) = at lambda (compile text).Terms[0].Value

[<Tests>]
let tests =
    testList
        "equations"
        [ for text, pencils, expected in cases do
              test text {
                  let equation = compile text

                  Expect.equal
                      [ for term in equation.Terms -> term.Sheets, term.Pencil.Size ]
                      pencils
                      "sheets and sizes"

                  for lambda in [ Complex(0.6, 0.9); Complex(-1.1, -0.3) ] do
                      expectClose 1e-12 (coefficient equation "A" lambda) (expected lambda) "the coefficient of A"
                      Array.iter (expectTermAgrees lambda) equation.Terms
              }

          test "the paper's two pencils come out as printed" {
              Expect.equal (compile "A + lambda^2*C").Terms[0].Pencil.Text "[-mu, lambda; lambda, -1]" "quadratic"

              Expect.equal
                  (compile "A + sqrt((b + lambda*e)*(c + lambda*f))*C").Terms[0].Pencil.Text
                  "[mu, e*lambda + b; f*lambda + c, mu]"
                  "square root"
          }

          test "names come in order of appearance, and scalar factors stay out of the terms" {
              let equation = compile "K - lambda*I + i*z*sqrt(lambda - cutoff^2)*W/z0 + K"
              Expect.equal [ for m in equation.Matrices -> m.Name, m.Column ] [ "K", 1; "I", 12; "W", 44 ] "matrices"

              Expect.equal
                  [ for x in equation.Scalars -> x.Name, x.Column ]
                  [ "z", 18; "cutoff", 34; "z0", 46 ]
                  "scalars"

              Expect.isTrue equation.Matrices[1].IsIdentity "I"
              Expect.equal equation.Terms[0].Text "sqrt(lambda - cutoff^2)" "the term"
              Expect.equal (equation.Matrices[2].Terms[0].ToText "lambda") "i*z/z0" "its factor"
          }

          test "a renamed eigenvalue frees lambda for a scalar" {
              let equation = Equation.Compile("lambda*K - E^2*M", "E", [], CancellationToken.None)
              Expect.equal [ for x in equation.Scalars -> x.Name ] [ "lambda" ] "scalars"
              Expect.equal equation.Terms[0].Text "E^2" "the term"
          }

          test "an equation of a two-parameter problem" {
              let equation =
                  Equation.CompileTwoParameter("K - (lambda - 2*μ + a)/c*M + mu*K", null, [], CancellationToken.None)

              let parts =
                  [ for m in equation.Matrices do
                        for x in [ m.Constant; m.Lambda; m.Mu ] -> x.ToText "lambda" ]

              Expect.equal parts [ "1"; "0"; "1"; "-a/c"; "-1/c"; "2/c" ] "coefficients"
          }

          test "roots are principal, and real arithmetic stays real" {
              for zero in [ 0.0; -0.0 ] do
                  Expect.equal (termAt "sqrt(lambda)*A" (Complex(-4.0, zero))) (Complex(0.0, 2.0)) "a negative radicand"

                  expectClose
                      1e-15
                      (termAt "lambda^(1/3)*A" (Complex(-8.0, zero)))
                      (Complex(1.0, sqrt 3.0))
                      "a cube root"

              Expect.equal (termAt "lambda^(2/3)*A" (real 1e30)).Imaginary 0.0 "a positive radicand"
              Expect.equal (termAt "lambda^(1/3)*A" (real 1e300)).Real (System.Math.Cbrt 1e300) "a large radicand"
              Expect.equal (termAt "lambda^7*A" (real -3.0)) (real -2187.0) "an integer power"
          }

          test "a term whose expansion is past the range of a double keeps its factors" {
              Expect.equal (termAt "(lambda - 1e6)^64*A" (real (1e6 + 2.0))) (real (2.0 ** 64.0)) "the value"
          }

          test "a term is evaluated as it was written" {
              Expect.equal (termAt "(lambda - 1e9)^2*A" (real (1e9 + 0.5))) (real 0.25) "no cancellation"
          } ]
