module Twopar.Symbolic.Tests.SystemTests

open System
open System.Numerics
open System.Threading
open Expecto
open FsCheck.FSharp
open MathNet.Numerics.LinearAlgebra
open Twopar.Symbolic

let private system (parameters: string) (texts: string list) : EquationSystem =
    Equation.CompileSystem(texts, parameters.Split ',', [ "Omega" ], CancellationToken.None)

let private describe (equation: SystemEquation) : string list =
    [ for matrix in equation.Matrices do
          for m in matrix.Monomials ->
              $"""{matrix.Name} {String.Join("", m.Exponents)} {m.Coefficient.ToText "lambda"}""" ]

let private ofMonomials (monomials: (int * int) list) : SystemEquation =
    let text = String.concat " + " [ for a, b in monomials -> $"lambda^{a}*mu^{b}*C{a}_{b}" ]
    (system "lambda,mu" [ text; "lambda*A + mu*B" ]).Equations[0]

let private full (degree: int) =
    [ for a in 0..degree do
          for b in 0 .. degree - a -> a, b ]

let private random (generator: Random) : Matrix<Complex> =
    CreateMatrix.Dense(2, 2, fun _ _ -> Complex(generator.NextDouble() - 0.5, generator.NextDouble() - 0.5))

[<Tests>]
let tests =
    testList
        "systems"
        [ test "three linear equations" {
              let read =
                  system
                      "lambda,mu,Nu"
                      [ "A - (λ - 2*μ + a)/c*M + Nu*A"; "B + Omega*Nu*I"; "C = mu*pi*D + lambda*(E - E)" ]

              Expect.containsAll
                  (describe read.Equations[0])
                  [ "A 000 1"; "A 001 1"; "M 100 -1/c"; "M 010 2/c"; "M 000 -a/c" ]
                  "first"

              Expect.equal (describe read.Equations[1]) [ "B 000 1"; "I 001 Omega" ] "second"
              Expect.equal (describe read.Equations[2]) [ "C 000 1"; "D 010 -pi" ] "third"

              Expect.equal
                  [ for x in read.Equations do
                        for s in x.Scalars -> s.Name ]
                  [ "a"; "c"; "Omega" ]
                  "scalars"

              Expect.all read.Equations (fun x -> isNull (box x.Linearization)) "no linearization"
          }

          test "two polynomial equations" {
              let read = system "k,w" [ "A + exp(c)*(k - w)^2*B"; "C + mu*k*D" ]

              Expect.equal
                  (describe read.Equations[0])
                  [ "A 00 1"; "B 20 exp(c)"; "B 11 -2*exp(c)"; "B 02 exp(c)" ]
                  "first"

              Expect.equal (describe read.Equations[1]) [ "C 00 1"; "D 10 mu" ] "mu is a scalar here"
          }

          for monomials, size in
              [ full 2, 3
                full 3, 5
                full 5, 9
                [ 0, 0; 1, 0; 0, 1; 2, 0 ], 2
                [ 0, 0; 1, 1 ], 2
                [ 1, 0; 0, 4 ], 4
                [ 2, 3 ], 5 ] do
              test $"%A{monomials} takes {size} block rows" {
                  Expect.equal (ofMonomials monomials).Linearization.Size size "the size"
              }

          property "L has the determinant of P, and L z = P x e1 gives z the first block x" 60 (Gen.subListOf (full 4))
          <| fun chosen ->
              let monomials = List.distinct ((1, 1) :: chosen)
              let pencil, generator = (ofMonomials monomials).Linearization, Random 5
              let matrices = Map [ for m in monomials -> m, random generator ]
              let lambda, mu = Complex(0.7, 0.4), Complex(-0.5, 0.9)
              let l = CreateMatrix.Dense<Complex>(2 * pencil.Size, 2 * pencil.Size)

              for block in pencil.Blocks do
                  let matrix =
                      if isNull block.Monomial then
                          CreateMatrix.DenseIdentity 2
                      else
                          matrices[block.Monomial[0], block.Monomial[1]]

                  let factor = real (float block.Sign) * [ Complex.One; lambda; mu ][block.Part]

                  l.SetSubMatrix(
                      2 * block.Row,
                      2 * block.Column,
                      l.SubMatrix(2 * block.Row, 2, 2 * block.Column, 2) + matrix.Multiply factor
                  )

              let p =
                  [ for KeyValue((a, b), c) in matrices ->
                        c.Multiply(Complex.Pow(lambda, float a) * Complex.Pow(mu, float b)) ]
                  |> List.reduce (+)

              expectClose 1e-11 (l.Determinant() / p.Determinant()) Complex.One "the determinant"

              expectClose
                  1e-11
                  (real ((l.Inverse().SubMatrix(0, 2, 0, 2) - p.Inverse()).L1Norm()))
                  Complex.Zero
                  "the first block"

          test "the proof fails for any changed block" {
              let monomials = [ for a, b in full 3 -> [| a; b |] ]
              let pencil = PolynomialPencil.ofMonomials monomials

              for j, block in Array.indexed pencil.Blocks do
                  for changed in [ { block with Sign = -block.Sign }; { block with Part = (block.Part + 1) % 3 } ] do
                      let l = PolynomialPencil.toMatrix { pencil with Blocks = Array.updateAt j changed pencil.Blocks }
                      Expect.isFalse (PolynomialPencil.isRight monomials l) $"%A{changed}"
          }

          for parameters, texts, words in
              [ "lambda,mu", [ "lambda*A"; "mu*B"; "lambda*C" ], "not 3 equations for 2 parameters (lambda, mu)"
                "lambda,mu,nu", [ "lambda*A"; "mu*B"; "lambda*C + nu*(D - D)" ], "nu occurs in no equation"
                "lambda,mu", [ "lambda*A + mu*B"; "C" ], "No parameter occurs in the second equation"
                "lambda,λ", [ "lambda*A"; "lambda*B" ], "lambda is listed twice"
                "lambda,i", [ "lambda*A"; "i*B" ], "needs a name"
                "lambda,mu,nu",
                [ "lambda*A"; "mu*B"; "C + mu*nu*D" ],
                "Column 5 of the third equation: These equations must be linear"
                "lambda,mu", [ "A + lambda*B/mu"; "mu*B" ], "in a denominator"
                "lambda,mu", [ "A + lambda*B"; "A + sqrt(mu)*B" ], "a root"
                "lambda,mu", [ "A + lambda*B"; "A + exp(mu)*B" ], "a function"
                "lambda,mu", [ "A + lambda^900*B"; "mu*B" ], "limit of 128" ] do
              test $"%A{texts} in {parameters} are refused" {
                  Expect.stringContains (refusal (fun () -> system parameters texts)).Message words "the cause"
              }

          test "the proven condition numbers for three parameters are the sums over the inverse of C0" {
              let generator = Random 3
              let number () = Complex(generator.NextDouble() - 0.5, generator.NextDouble() - 0.5)

              let c0, at =
                  CreateMatrix.Dense(3, 3, fun _ _ -> number ()), [ Complex.One; number (); number (); number () ]

              let weights = Array2D.init 3 4 (fun _ _ -> generator.NextDouble())

              let values =
                  readOnlyDict
                      [ "mu", at[2]
                        "nu", at[3]
                        for i, (product, weight) in List.indexed [ "vA#x", "alpha"; "wB#y", "beta"; "uC#z", "gamma" ] do
                            for k in 0..3 do
                                $"{weight}{k + 1}", real weights[i, k]

                                if k > 0 then
                                    product.Replace("#", string (k + 1)), c0[i, k - 1] ]

              for j in 0..2 do
                  let expected =
                      List.sum
                          [ for i in 0..2 do
                                for k in 0..3 -> c0.Inverse().[j, i].Magnitude * weights[i, k] * at[k].Magnitude ]

                  expectClose 1e-12 (real ((ThreeParameters.condition j).Evaluate(at[1], values))) (real expected) "κ"
          } ]
