module Twopar.Symbolic.Tests.GivenPencilTests

open System.Numerics
open System.Threading
open Expecto
open Twopar.Symbolic

let private sum (count: int) (term: string) : string =
    String.concat " + " [ for j in 1..count -> term.Replace("#", string j) ]

/// A diagonal with a last column and a last row, in which # is the index.
let private arrowhead (count: int) (diagonal: string, column: string, row: string) (corner: string) : string =
    let entry (i: int) (j: int) =
        if i > count && j > count then corner
        elif i > count then row.Replace("#", string j)
        elif j > count then column.Replace("#", string i)
        elif i = j then diagonal.Replace("#", string i)
        else "0"

    (Print.text "lambda").Matrix [ for i in 1 .. count + 1 -> [ for j in 1 .. count + 1 -> entry i j ] ]

let private prony = "g#*lambda/(lambda + a#)"
let private usual = "lambda + a#", "-lambda", "-g#"

/// Ways to write a series of n terms, each with a right pencil whose corner is μ plus this.
let private series (n: int) : (string * (string * string * string) * string) list =
    [ $"lambda^2*M + (1 + {sum n prony})*K", usual, "- 1"
      $"lambda^2*M + (1 + {sum n prony})*K", usual, ""
      $"lambda^2*M + e0*(1 + {sum n prony})*(K + L)", usual, "- 1"
      $"""K - lambda*M + {sum n (prony + "*K")}""", usual, "- 1"
      $"""K - lambda*M - {(sum n (prony + "*c*C")).Replace("+ g", "- g")}""", usual, ""
      $"lambda*M + (1 + {sum n prony})*K", ("lambda + a#", "a#", "-g#"), $"""- 1 - ({sum n "g#"})"""
      $"""lambda*M + ({sum n "g#*t#*lambda/(1 + t#*lambda)"})*K""", ("lambda + 1/t#", "-lambda", "-g#"), ""
      $"""lambda*M + ({sum n "sqrt(2)*lambda/(1 + 1e-#*lambda)"})*K""", ("1 + 1e-#*lambda", "-lambda", "-sqrt(2)"), "" ]

let private expectVerdict (isProved: bool) (equation: string) (pencil: string) : Claim =
    let result = Verify.Pencil(equation, pencil)
    Expect.equal result.IsProved isProved (string result)
    Seq.exactlyOne result.Claims

let private inMu =
    testList
        "in mu"
        [ for n in [ 2; 6; 7; 12 ] do
              for index, (equation, parts, corner) in List.indexed (series n) do
                  test
                      $"an arrowhead pencil of series {index} with {n} terms is proved, and a wrong one briefly refuted" {
                      expectVerdict true equation (arrowhead n parts $"mu {corner}") |> ignore
                      let claim = expectVerdict false equation (arrowhead n parts $"mu {corner} + 5")
                      Expect.isLessThan claim.Witness.Length 600 claim.Witness
                  }

          test "thirty terms are within the limits" {
              let equation = $"lambda^2*M + (1 + {sum 30 prony})*K"
              expectVerdict true equation (arrowhead 30 usual "mu - 1") |> ignore

              Expect.stringEnds
                  (expectVerdict false equation (arrowhead 30 usual "mu + 1")).Witness
                  "the remainder is 2"
                  "it"
          }

          test "one wrong entry among twelve terms is found" {
              let pencil = (arrowhead 12 usual "mu - 1").Replace("lambda + a7", "lambda - a7")

              Expect.stringContains
                  (expectVerdict false $"(1 + {sum 12 prony})*K" pencil).Witness
                  "the remainder is"
                  "it"
          }

          for equation, pencil, meaning, sheets in
              [ $"A + ({sum 3 prony})*K", "[lambda + a2, -lambda; -g2, mu]", "g2*lambda/(lambda + a2)", 1
                "A + (lambda^2 + lambda^3)*K", "[-mu, lambda; lambda, -1]", "lambda^2", 1
                "A + (lambda^2 + exp(lambda))*K", "[-mu, lambda; lambda, -1]", "lambda^2", 1
                "A + (sqrt(lambda) + sqrt(lambda - c))*K",
                "[mu, 1, 1, 0; lambda, mu, 0, 1; lambda - c, 0, mu, 1; 0, lambda - c, lambda, mu]",
                "sqrt(lambda) + sqrt(lambda - c)",
                4 ] do
              test $"{pencil} is right for a part of {equation}" {
                  let result = Verify.Pencil(equation, pencil)
                  Expect.equal [ for p in result.Pencils -> p.Term.Text, p.Sheets ] [ meaning, sheets ] (string result)
              }

          test "mu is nothing that lambda multiplies or that a root holds, and it takes every sheet" {
              expectVerdict false "A + lambda/(lambda - s)*K" "[lambda - s, -1; -1, mu]" |> ignore
              expectVerdict false "A + sqrt(lambda^2 + c)*K" "[-mu, lambda; lambda, -1]" |> ignore
              expectVerdict false "A + sqrt(lambda^2)*K" "[mu - lambda]" |> ignore
          }

          test "a verdict does not rest on functions of scalars being unrelated" {
              let verify (pencil: string) = Verify.Pencil("A + c*lambda*B + lambda^2*C", pencil)
              Expect.isFalse (verify "[mu, exp(c)*lambda; lambda, 1]").IsProved "one function"
              Expect.isTrue (verify "[mu, sin(c)*cos(c)*lambda; lambda/cos(c), sin(c)]").IsProved "they cancel"

              for right in [ "[mu, lambda; lambda, sin(c)^2 + cos(c)^2]"; "[mu + sin(pi), lambda; lambda, 1]" ] do
                  Expect.equal (refusal (fun () -> verify right)).Kind EquationError.Limit right
          }

          for index, (text, parts, corner) in List.indexed (series 8) do
              if index >= 3 then
                  test $"the two-parameter form of series {index} is the equation where its pencil is singular" {
                      let equation = compile text
                      let check = equation.CheckPencil(arrowhead 8 parts $"mu {corner}", CancellationToken.None)

                      let values =
                          readOnlyDict [ for x in equation.Scalars -> x.Name, Complex(1.0, 0.01 * float x.Column) ]

                      let lambda = Complex(0.3, 0.8)
                      let value (x: Expr) = x.ToFunction(values, cylinder).Invoke lambda

                      let determinant (mu: Complex) =
                          check.Pencil.B1
                          |> Array2D.mapi (fun i j x ->
                              value x + lambda * value check.Pencil.B2[i, j] + mu * value check.Pencil.B3[i, j])
                          |> MathNet.Numerics.LinearAlgebra.CreateMatrix.DenseOfArray
                          |> _.Determinant()

                      let mu = determinant Complex.Zero / (determinant Complex.Zero - determinant Complex.One)

                      for part, linear in Array.zip equation.Matrices check.FirstEquation do
                          let terms = (part.Terms, equation.Terms) ||> Array.map2 (fun c g -> value c * value g.Value)
                          let expected = Array.fold (+) (value part.Constant + lambda * value part.Lambda) terms

                          expectClose
                              1e-10
                              (value linear.Constant + lambda * value linear.Lambda + mu * value linear.Mu)
                              expected
                              part.Name
                  } ]

let private quadratic = "K + lambda*C + lambda^2*M"
let private cubic = "A0 + lambda*A1 + lambda^2*A2 + lambda^3*A3"
let private anySize = "matrices of any size"

let private inBlocks =
    testList
        "in blocks"
        [ for equation, pencil, sizes, determinant in
              [ quadratic, "[lambda*M + C, K; -I, lambda*I]", anySize, "M*lambda^2 + C*lambda + K"
                quadratic, "[lambda*M + C, -I; K, lambda*I]", anySize, "M*lambda^2 + C*lambda + K"
                quadratic, "[lambda*M + C, K; K, -lambda*K]", anySize, "-K*M*lambda^2 - C*K*lambda - K^2"
                quadratic, "[lambda*M + C - M, lambda*M + K; lambda*M + K, lambda*(C - K) + K]", anySize, ""
                cubic, "[lambda*A3 + A2, A1, A0; -I, lambda*I, 0; 0, -I, lambda*I]", anySize, ""
                cubic, "[lambda*A3 + A2, -I, 0; A1, lambda*I, A0; -I, 0, lambda*I]", "generic 1×1 and 2×2 matrices", ""
                "K - lambda*I + lambda/(lambda - s)*E", "[K - lambda*I, E; -lambda*I, (lambda - s)*I]", anySize, ""
                "K + sqrt(lambda - c)*W", "[K, (lambda - c)*W; W, K]", anySize, "" ] do
              test $"{pencil} linearizes {equation}, and does not with any factor changed" {
                  let claim = expectVerdict true equation pencil
                  Expect.equal claim.Sizes sizes "the sizes"
                  Expect.stringContains claim.Statement equation "the equation"
                  Expect.stringContains claim.Witness $"det L = {determinant}" "the witness"

                  for name in System.Text.RegularExpressions.Regex.Matches(pencil, "[A-Za-z]+[0-9]?") do
                      expectVerdict false equation (pencil.Insert(name.Index, "3*")) |> ignore
              }

          test "a pencil that is right only if the matrices commute is refuted" {
              // Eliminating the last two blocks leaves the companion form with K + K M − M K in place of K.
              let pencil = "[lambda*M + C, K, K, -M; -I, lambda*I, 0, 0; 0, -M, I, 0; 0, -K, 0, I]"
              Expect.equal (expectVerdict false quadratic pencil).Sizes "generic 2×2 matrices" "the size that shows it"
          }

          test "a pencil that is singular everywhere is refuted" {
              Expect.stringContains (expectVerdict false quadratic "[K, K; M, M]").Witness "det L = 0" "the witness"
          }

          test "a pencil must keep the eigenvalues at which all of T vanishes" {
              let equation = "lambda^2*M + lambda*C"

              Expect.stringContains
                  (expectVerdict false equation "[lambda*M + C]").Witness
                  "lacks T's factor lambda"
                  "it"

              expectVerdict true equation "[lambda*M + C, 0; -I, lambda*I]" |> ignore
          }

          test "a series of twelve terms has a linearization in blocks" {
              let pencil = arrowhead 12 ("(lambda + a#)*I", "-lambda*I", "g#*K") "K + lambda*M"
              Expect.equal (expectVerdict true $"lambda*M + (1 + {sum 12 prony})*K" pencil).Sizes anySize "the sizes"
          }

          test "declared scalars reach the pencil" {
              let verify scalars =
                  Verify.Pencil(
                      "K + lambda*Omega*G + lambda^2*M",
                      "[lambda*M + Omega*G, K; -I, lambda*I]",
                      null,
                      scalars,
                      CancellationToken.None
                  )

              Expect.isTrue (verify [ "Omega" ]).IsProved "declared"

              Expect.stringContains
                  (refusal (fun () -> verify [ "Omega"; "Speed" ])).Message
                  "no scalar 'Speed'"
                  "stray"
          }

          for equation, pencil, words in
              [ quadratic, "[lambda*M + C, K; -1, lambda*I]", "multiply this by I"
                quadratic, "[lambda^2*M + lambda*C + K]", "linear in lambda"
                quadratic, "[lambda*M + D, K; -I, lambda*I]", "D is not in the equation"
                quadratic, "[mu*M, K; -I, lambda*I]", "has no mu"
                "K + exp(lambda)*M", "[K + lambda*M]", "no linearization is exact" ] do
              test $"{pencil} is refused" {
                  Expect.stringContains (refusal (fun () -> Verify.Pencil(equation, pencil))).Message words "the cause"
              } ]

[<Tests>]
let tests = testList "a user's pencil" [ inMu; inBlocks ]
