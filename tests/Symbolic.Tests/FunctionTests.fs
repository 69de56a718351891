module Twopar.Symbolic.Tests.FunctionTests

open System
open System.Numerics
open System.Threading
open Expecto
open Twopar.Symbolic

let private a, b, c = scalars["a"], scalars["b"], scalars["c"]
let private one, two, i = Complex.One, real 2.0, Complex.ImaginaryOne
let private term (text: string) : Term = Array.exactlyOne (compile $"({text})*A").Terms

/// What multiplies A, and the same in the runtime's own arithmetic.
let private analytic: (string * (Complex -> Complex)) list =
    [ "exp(-a*lambda)", (fun z -> exp (-a * z))
      "c*log(lambda - b)", (fun z -> c * log (z - b))
      "sin(a*lambda)*cos(lambda^2)", (fun z -> sin (a * z) * cos (z * z))
      "lambda/(tan(b*lambda) - lambda)", (fun z -> z / (tan (b * z) - z))
      "sinh(lambda) - cosh(a)*tanh(c*lambda)/cosh(lambda)", (fun z -> sinh z - cosh a * tanh (c * z) / cosh z)
      "lambda^a", (fun z -> Complex.Pow(z, a))
      "b^lambda", (fun z -> Complex.Pow(b, z))
      "(a + lambda)^(b*lambda)", (fun z -> Complex.Pow(a + z, b * z))
      "lambda^(1 + 2i)", (fun z -> Complex.Pow(z, one + two * i))
      "lambda^0.013", (fun z -> Complex.Pow(z, 0.013))
      "lambda^0.67531", (fun z -> Complex.Pow(z, 0.67531))
      "lambda^(1/61)*lambda^(1/59)", (fun z -> Complex.Pow(z, 1.0 / 61.0 + 1.0 / 59.0))
      "lambda^(1/9)*(lambda + a)^(1/8)", (fun z -> Complex.Pow(z, 1.0 / 9.0) * Complex.Pow(z + a, 0.125))
      "sqrt(a + sqrt(lambda))", (fun z -> sqrt (a + sqrt z))
      "(a + sqrt(lambda))/(b + sqrt(lambda))", (fun z -> (a + sqrt z) / (b + sqrt z))
      "(1 + sqrt(lambda))^12", (fun z -> Complex.Pow(one + sqrt z, 12.0))
      "exp(pi*i*lambda)", (fun z -> exp (real Math.PI * i * z))
      "besselj(1/2, a*lambda)", (fun z -> sqrt (two / real Math.PI) / sqrt (a * z) * sin (a * z))
      "bessely(1/2, lambda)", (fun z -> -sqrt(two / real Math.PI) / sqrt z * cos z)
      "besseli(1/2, lambda)", (fun z -> sqrt (two / real Math.PI) / sqrt z * sinh z)
      "besselk(1/2, a*lambda)", (fun z -> sqrt (real Math.PI / two) / sqrt (a * z) * exp (-a * z))
      "hankel1(1/2, lambda)", (fun z -> -i * sqrt (two / real Math.PI) / sqrt z * exp (i * z))
      "hankel2(1/2, lambda)", (fun z -> i * sqrt (two / real Math.PI) / sqrt z * exp (-i * z)) ]

let private singular: (string * string list) list =
    [ "exp(-a*lambda)/exp(lambda^2) + 2^lambda", []
      "log(lambda - a)", [ "Cut lambda - a" ]
      "lambda^a", [ "Cut lambda" ]
      "tan(lambda)^2", [ "Denominator cos(lambda) 2" ]
      "1/tanh(lambda) + exp(lambda)/lambda", [ "Denominator sinh(lambda) 1"; "Denominator lambda 1" ]
      "1/(tan(lambda) - lambda)", [ "Denominator sin(lambda) - lambda*cos(lambda) 1" ]
      "exp(1/(lambda - a))", [ "Essential lambda - a" ]
      "sin(tan(lambda))", [ "Essential cos(lambda)" ]
      "cos(1/sqrt(lambda))", [ "Essential lambda" ]
      "log(lambda/(lambda + 1))", [ "Cut lambda/(lambda + 1)"; "Denominator lambda + 1 1" ]
      "cos(7*sqrt(-lambda - 10))", []
      "sin(7*sqrt(lambda))/sqrt(lambda)", []
      "exp(sin(sqrt(lambda))/sqrt(lambda))", []
      "sin(7*sqrt(lambda))", [ "Cut lambda" ]
      "cos(sqrt(lambda)) + log(lambda)", [ "Cut lambda" ]
      "cos(sqrt(lambda))/sqrt(lambda)", [ "Cut lambda"; "Denominator sqrt(lambda) 1" ]
      "sqrt(lambda)/tan(sqrt(lambda))", [ "Denominator sin(sqrt(lambda))/sqrt(lambda) 1" ]
      "1/(sqrt(lambda)*sin(sqrt(lambda)))", [ "Denominator sin(sqrt(lambda))/sqrt(lambda) 1"; "Denominator lambda 1" ]
      "besselj(2, sqrt(lambda)) + sqrt(lambda)*besseli(1, sqrt(lambda))", []
      "besselj(1, sqrt(lambda))", [ "Cut lambda" ]
      "besselj(0.5, a*lambda)", [ "Cut a*lambda" ]
      "besselk(0, sqrt(lambda))", [ "Cut sqrt(lambda)"; "Cut lambda" ]
      "1/(1 + lambda^0.675)", [ "Cut lambda"; "Denominator 1 + lambda^(27/40) 1" ]
      "sqrt(lambda - a)/(lambda + 1)^2", [ "Cut lambda - a"; "Denominator lambda + 1 2" ] ]

let private describe (x: Singularity) : string =
    let z = x.Z.ToText "lambda"
    if x.Kind = SingularityKind.Denominator then $"{x.Kind} {z} {x.Power}" else $"{x.Kind} {z}"

/// The nearest doubles, and those nearest to the rest.
let private numberParts (text: string) : Complex * Complex =
    match (compile $"({text})*A + lambda*B").Matrices[0].Constant with
    | Expr.Number n -> Gaussian.toTwoComplex n
    | other -> failtest $"{other} is no number."

[<Tests>]
let tests =
    testList
        "functions"
        [ for text, expected in analytic do
              test $"the value and the derivatives of {text}" {
                  let equation, g, h = compile $"({text})*A", term text, real 1e-6
                  Expect.equal (g.Sheets, box g.Pencil) (1, null) "no pencil"

                  for z in [ Complex(0.6, 0.9); Complex(-1.1, 0.01); Complex(-1.1, -0.01) ] do
                      expectClose 1e-13 (coefficient equation "A" z) (expected z) "the value"
                      expectClose 1e-13 (at z (term g.Text).Value) (at z g.Value) "the printed term"
                      expectClose 1e-8 (at z g.Derivative) ((at (z + h) g.Value - at (z - h) g.Value) / (two * h)) "g′"

                      for name in [ "a"; "b"; "c" ] do
                          let moved (step: Complex) =
                              let values = Collections.Generic.Dictionary scalars
                              values[name] <- values[name] + step
                              g.Value.ToFunction(values, cylinder).Invoke z

                          expectClose 1e-8 (at z (g.Value.DerivativeBy name)) ((moved h - moved -h) / (two * h)) name
              }

          for text, expected in singular do
              test $"the singularities of {text}" {
                  Expect.equal [ for x in (term text).Singularities -> describe x ] expected "the list"
              }

          for text, _ in singular @ [ "lambda*(1 - 2*lambda/tan(2*lambda))/(tan(lambda) - lambda)", [] ] do
              let g = term text

              if g.Singularities |> Array.forall (fun x -> x.Kind = SingularityKind.Denominator) then
                  test $"{text} times its denominators obeys Cauchy's formula, and so does each of those" {
                      let expectEntire (f: Complex -> Complex) =
                          let center = Complex(0.3, 0.2)

                          let circle =
                              [ for j in 1..256 -> center + Complex.FromPolarCoordinates(3.0, float j * Math.PI / 128.0) ]

                          let values = List.map f circle
                          let size = values |> List.map _.Magnitude |> List.max |> real
                          expectClose 1e-12 (List.reduce (+) values / real 256.0 / size) (f center / size) "the mean"

                      for x in g.Singularities do
                          expectEntire (fun z -> at z x.Z)

                      expectEntire (fun z ->
                          (at z g.Value, g.Singularities)
                          ||> Array.fold (fun total x -> total * Principal.Power(at z x.Z, x.Power)))
                  }

          test "a point on a cut belongs to the upper side" {
              for zero in [ 0.0; -0.0 ] do
                  Expect.equal (at (Complex(-1.0, zero)) (term "log(lambda)").Value) (Complex(0.0, Math.PI)) "log"

                  expectClose
                      1e-15
                      (at (Complex(-1.0, zero)) (term "lambda^a").Value)
                      (Complex(cos (0.7 * Math.PI), sin (0.7 * Math.PI)))
                      "a power"
          }

          test "functions keep their accuracy near zero, and tan and tanh far from it" {
              for name in [ "sin"; "tan"; "sinh"; "tanh" ] do
                  let z = Complex(3e-20, -2e-20)
                  expectClose 1e-15 (at z (term $"{name}(lambda)").Value / z) one name

              let g, far = term "tanh(lambda)", Complex(-900.0, 1.0)
              Expect.equal (at far g.Value, at far g.Derivative) (-one, Complex.Zero) "tanh"
              Expect.equal (at (i * far) (term "tan(lambda)").Derivative) Complex.Zero "tan"
          }

          test "terms with a pencil keep it beside those without, and equal terms are one" {
              let equation =
                  compile "lambda*exp(-lambda)*A + lambda^2*B - 2*a*exp(-lambda)*lambda*C + cos(a)*lambda^0.675*C"

              Expect.equal
                  [ for t in equation.Terms -> t.Text, t.Sheets, t.Exact.IsSome ]
                  [ "lambda*exp(-lambda)", 1, false; "lambda^2", 1, true; "lambda^(27/40)", 40, true ]
                  "terms"

              Expect.equal [ for x in equation.Matrices[2].Terms -> x.ToText "lambda" ] [ "-2*a"; "0"; "cos(a)" ] "C"
          }

          test "declared names are scalars, and a function's name is one only before a bracket" {
              let names (declared: string list) =
                  let equation = Equation.Compile("exp*pi*lambda*K + A", null, declared, CancellationToken.None)
                  [ for x in equation.Scalars -> x.Name ]

              Expect.equal (names []) [ "exp" ] "pi is π"
              Expect.equal (names [ "pi"; "other" ]) [ "exp"; "pi" ] "pi has a value"

              let rotor =
                  Equation.Compile("E*I*K + Omega^2*lambda*G", null, [ "Omega"; "E"; "I" ], CancellationToken.None)

              Expect.equal [ for m in rotor.Matrices -> m.Name ] [ "K"; "G" ] "matrices"
          }

          test "there is no derivative by the order of a cylinder function" {
              let error = refusal (fun () -> (term "besselj(a, lambda)").Value.DerivativeBy "a")
              Expect.stringContains error.Message "a is in the order of besselj" "the cause"
          }

          test "a number comes with what its double leaves out" {
              Expect.equal
                  (numberParts "0.1 - i/3")
                  (Complex(0.1, -1.0 / 3.0), Complex(-5.551115123125783e-18, -1.850371707708594e-17))
                  "small"

              Expect.equal (numberParts "1e23") (real 1e23, real 8388608.0) "large"
              Expect.equal (numberParts "0.75") (real 0.75, Complex.Zero) "exact"
          }

          test "hundreds of terms without a pencil are read" {
              let summands = [ for j in 1..400 -> $"exp(i*sqrt(0.2*(lambda - 0.1230442284746{j}7)))*A{j}" ]
              Expect.hasLength (compile (String.concat " - " summands)).Terms 400 "terms"
          } ]
