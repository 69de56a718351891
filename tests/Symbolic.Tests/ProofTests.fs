module Twopar.Symbolic.Tests.ProofTests

open System.Numerics
open System.Text.RegularExpressions
open System.Threading
open Expecto
open Twopar.Symbolic

let private expectRefuted (claim: Claim) = Expect.equal claim.Status ClaimStatus.Refuted (string claim)

/// The formula with one of its symbols or numbers negated, or doubled.
let private corruptions (formula: string) : string list =
    [ for operand in Regex.Matches(formula, @"\w+") do
          for factor in [ "-1"; "2" ] ->
              formula.Remove(operand.Index, operand.Length).Insert(operand.Index, $"({factor}*{operand.Value})") ]

/// The matrix with one of its nonzero entries negated, or doubled.
let private corruptEntries (a: Matrix) : Matrix list =
    [ for i, j in List.allPairs [ 0 .. Matrix.rows a - 1 ] [ 0 .. Matrix.columns a - 1 ] do
          for factor in (if a[i, j].IsZero then [] else [ -1; 2 ]) ->
              a |> Array2D.mapi (fun r c x -> if (r, c) = (i, j) then Polynomial.ofInt factor *. x else x) ]

let private theory =
    testList
        "theory"
        [ test "every claim is proved" {
              let result = Verify.Theory()
              Expect.isTrue result.IsProved (string result)
              Expect.hasLength result.Claims (Theory.statements.Length + 4) "with the recursion and the polynomials"
          }

          for statement in Theory.statements do
              test $"any changed sign or factor refutes {statement.Formula}" {
                  List.iter (statement.Check >> expectRefuted) (corruptions statement.Formula)
              }

          test "the misprinted recursion is refuted, and so is any other changed weight" {
              let right = Recursion.corrected
              expectRefuted (Recursion.check Recursion.misprinted)
              expectRefuted (Recursion.checkMisprint right)

              for order, factor in List.allPairs [ 1..4 ] [ -1; 2 ] do
                  let scale (isChanged: bool) (weight: int) = if isChanged then factor * weight else weight
                  expectRefuted (Recursion.check { right with First = fun k -> scale (k = order) (right.First k) })

                  for changed in 1 .. order - 1 do
                      let mixed k j = scale (k = order && j = changed) (right.Mixed k j)
                      expectRefuted (Recursion.check { right with Mixed = mixed })
          } ]

let private derived =
    testList
        "derived pencils"
        [ for text in [ "K + lambda*C + lambda^3*M"; "K + lambda*C + lambda/(lambda - s)*E + i*sqrt(k^2 - lambda^2)*R" ] do
              test $"any changed entry refutes a claim on {text}" {
                  let equation = compile text

                  let parts =
                      [ for { Curve = c } in Array.choose _.Exact equation.Terms ->
                            c, Linearization.pencil c, Linearization.eigenvector c ]

                  let blocks = BlockForm.blocks equation

                  for term, (_, b, y) in Seq.zip equation.Terms parts do
                      corruptEntries b
                      |> List.iter (PencilProofs.determinant "lambda" term.Exact.Value >> expectRefuted)

                      corruptEntries y
                      |> List.iter (PencilProofs.eigenvector "lambda" term.Exact.Value b >> expectRefuted)

                      expectRefuted (
                          PencilProofs.eigenvector "lambda" term.Exact.Value b (Matrix.scale Polynomial.zero y)
                      )

                  for l in corruptEntries (BlockForm.linearization blocks [ for _, b, _ in parts -> b ]) do
                      expectRefuted (PencilProofs.blockForm "lambda" blocks l parts)
              }

          test "the block form of several terms has the equation's determinant" {
              let equation = compile "K + lambda^2*M + E/(lambda - s)"

              let symbols =
                  { Constant = Polynomial.named "a"
                    Slope = Polynomial.zero
                    Nonlinear = List.map Polynomial.named [ "b"; "c" ] }

              let l =
                  BlockForm.linearization
                      symbols
                      [ for term in equation.Terms -> Linearization.pencil term.Exact.Value.Curve ]

              let expected = Generic.read [ "a"; "b"; "c"; "s" ] (Parser.formula "(a + lambda^2*b)*(lambda - s) + c")

              Expect.equal
                  (Polynomial.monic (Matrix.determinant l))
                  (Polynomial.monic (Ratio.numerator expected))
                  "det L"
          }

          test "pencils and blocks print as text and as LaTeX" {
              let result = Verify.Equation("K_0 + omega*C1 + omega^2*M/c^2", "omega")
              Expect.equal result.Pencils[0].Pencil.Grid "[   -mu   omega ]\n[ omega      -1 ]" "a grid"
              Expect.equal result.Linearization.Delta1.Text "[-K_0, 0; 0, M/c^2]" "text"

              Expect.equal
                  result.Linearization.Delta0.Latex
                  @"\begin{bmatrix} C_{1} & \frac{M}{c^{2}} \\ \frac{M}{c^{2}} & 0 \end{bmatrix}"
                  "LaTeX"

              Expect.stringStarts
                  (Verify.Equation("lambda^11*A").Pencils[0].Pencil.Latex)
                  @"\left[\begin{array}{ccccccccccc} -\mu &"
                  "more columns than a bmatrix takes"
          } ]

let private given =
    let gun = "K + i*sqrt(lambda)*W1 + i*sqrt(lambda - c^2)*W2"

    testList
        "given pencils"
        [ for equation, pencil, meaning, term in
              [ "A + lambda^2*C", "[-mu, lambda; lambda, -1]", "lambda^2", 0
                "A + lambda^2*C", "[μ/3, λ; λ/3, 1;]", "lambda^2", 0
                "A - lambda^2*C", "[mu, lambda; lambda, -1]", "-lambda^2", 0
                "A + (1 + lambda + lambda^2)*C", "[mu - 1, lambda; lambda + 1, 1]", "1 + lambda + lambda^2", 0
                "A + lambda^2*C", "[mu, sqrt(2)*lambda; sqrt(3)*lambda, sqrt(6)]", "lambda^2", 0
                "c*A + lambda^2*C", "[mu, sqrt(4*c)*lambda; lambda, 2*sqrt(c)]", "lambda^2", 0
                "c*A + lambda^2*C", "[mu, c^(1/3)*lambda; c^(1/6)*lambda, sqrt(c)]", "lambda^2", 0
                "A + lambda^2*C", "[mu, 2^(1/4)*lambda; 8^(1/4)*lambda, 2]", "lambda^2", 0
                "A + lambda^2*C", "[mu, 2^(1/4)*lambda; 2^(1/4)*lambda, sqrt(2)]", "lambda^2", 0
                "c*A + lambda^2*C", "[mu, (1 + sqrt(c))*lambda; lambda, 1 + sqrt(c)]", "lambda^2", 0
                "A + lambda^2*C", "[mu, lambda, 0; lambda, 1, 0; 0, 0, mu - 1]", "lambda^2", 0
                "A + lambda^2*C", "[mu, lambda, 0; lambda, 1, 0; 0, 0, lambda]", "lambda^2", 0
                gun, "[mu, lambda - c^2; 1, mu]", "sqrt(lambda - c^2)", 1
                gun, "[mu, lambda/c; -c, mu]", "i*sqrt(lambda)", 0 ] do
              test $"{pencil} is right for {equation}" {
                  let compiled, lambda = compile equation, Complex(0.4, -1.2)
                  let check = compiled.CheckPencil(pencil, CancellationToken.None)

                  Expect.equal (check.IsProved, check.Message, check.Term) (true, $"mu = {meaning}", term) "the check"

                  let atTerm = pencilAt check.Pencil lambda (at lambda compiled.Terms[term].Value)
                  expectClose 1e-14 (atTerm.Determinant()) Complex.Zero "the rewritten pencil at the bare term"
                  Expect.equal (Verify.Pencil(equation, pencil).Pencils[0].Term.Text) meaning "the public face"
              }

          for pencil, witness in
              [ "[mu, lambda; lambda, -1]",
                "det B = -mu - lambda^2; for mu = lambda^2 it should be divisible by mu - lambda^2, but the remainder is -2*lambda^2"
                "[-mu, lambda; 1.00000000000000000001*lambda, -1]", "the remainder is -1e-20*lambda^2"
                "[0, 0; lambda, mu]", "det B = 0;"
                "[sqrt(2), 2; mu, sqrt(2)*mu]", "det B = 0;"
                "[mu, lambda, 0; lambda, 1, 0; 0, 0, sqrt(4*c) - 2*sqrt(c)]", "det B = 0;"
                "[mu, lambda/c; lambda, 2/c]", "det B = (2*mu - lambda^2)/c;"
                "[mu, sqrt(1/c)*lambda; sqrt(1/c)*lambda, 1]", "det B = (c*mu - lambda^2)/c;"
                "[mu, sqrt(c)*lambda; lambda, 1 + c^(1/3)]", "the remainder is"
                "[1]", "the remainder is 1" ] do
              test $"{pencil} is refuted" {
                  let result = Verify.Pencil("A + c*lambda*B + lambda^2*C", pencil)
                  Expect.isFalse result.IsProved "the verdict"
                  Expect.stringContains result.Claims[0].Witness witness "the witness"
              } ]

let private formulas =
    testList
        "given formulas"
        [ test "a formula that is right only at eigenvalues is proved" {
              let result = Verify.Formula(Quantity.BranchDerivative, "(wB1y/wB3y + mu)/lambda")
              Expect.isTrue result.IsProved (string result)
          }

          test "the paper's form of the change of lambda is proved" {
              let theta = "-(wdB1y + lambda*wdB2y + mu*wdB3y)/wB3y"
              let formula = $"-(vdA1x + lambda*vdA2x + mu*vdA3x + {theta}*vA3x)/(vA2x - wB2y/wB3y*vA3x)"
              Expect.isTrue (Verify.Formula(Quantity.LambdaChange, formula).IsProved) formula
          }

          for formula, witness in
              [ "wB2y/wB3y", "off by 2*wB2y/wB3y"
                "-wB2y", "off by"
                "0", "off by wB2y/wB3y"
                "wB2y/(wB1y + lambda*wB2y + mu*wB3y)", "denominator is zero"
                "-wB2y*(wB1y + lambda*wB2y + mu*wB3y)/(wB3y*(wB1y + lambda*wB2y + mu*wB3y))", "denominator is zero" ] do
              test $"g′ is not {formula}" {
                  let claim = Verify.Formula(Quantity.BranchDerivative, formula).Claims[0]
                  expectRefuted claim
                  Expect.stringContains claim.Witness witness "the witness"
              } ]

let private surface =
    test "only the face of the proofs is public" {
        Expect.equal
            (typeof<Verify>.Assembly.GetExportedTypes() |> Seq.map _.Name |> Seq.sort |> String.concat " ")
            "BlockLinearization Claim ClaimStatus EquationError EquationException Formula Quantity TermPencil \
             Verification Verify"
            "the types"
    }

[<Tests>]
let tests = testList "proofs" [ theory; derived; given; formulas; surface ]
