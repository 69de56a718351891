module Twopar.Symbolic.Tests.ExpressionTests

open System
open System.Numerics
open Expecto
open Twopar.Symbolic

let private vocabulary = Vocabulary([ "lambda"; "slope" ], [ "w"; "Omega" ], cylinder)

let private values =
    readOnlyDict [ "lambda", Complex(-3.0, 4.0); "slope", Complex(0.0, 2.0); "w", real 6.0; "Omega", real 0.5 ]

[<Tests>]
let tests =
    testList
        "expressions"
        [ for text, expected, isReal in
              [ "w/re(lambda)", real -2.0, true
                "im(λ)/(2*pi)", real (2.0 / Math.PI), true
                "-re(lambda)/abs(lambda)", real 0.6, true
                "arg(slope) + arg(-w)", real (1.5 * Math.PI), true
                "w/2/Omega*3 - 2^-1", real 17.5, true
                "sqrt(lambda) + i", Complex(1.0, 3.0), false
                "slope^2*exp(log(w))", real -24.0, false
                "besselj(0, 2*Omega)", real 0.7651976865579666, true ] do
              test text {
                  let expression = Expression.Parse(text, vocabulary)
                  expectClose 1e-14 (expression.Evaluate values) expected "the value"
                  Expect.equal expression.IsReal isReal "whether it is real"
              }

          for text, expected in
              [ "abs(im(lambda)) < 4", false
                "abs(im(lambda)) <= 4", true
                "0 < w < 7", true
                "0 < w < 5", false
                "w ≥ 6 and re(lambda) > 0", false
                "w == 6 or w > 7 and w != 6", true
                "sqrt(-w) < 1", false
                "0/(w - 6) != 1", false ] do
              test text { Expect.equal (Condition.Parse(text, vocabulary).Holds values) expected "whether it holds" }

          test "the names that occur are listed as the vocabulary spells them" {
              Expect.equal (Expression.Parse("λ*w + pi*lambda", vocabulary).Names) [| "lambda"; "w" |] "an expression"
              Expect.equal (Condition.Parse("1 < re(slope)", vocabulary).Names) [| "slope" |] "a comparison"
          }

          for text, message in
              [ "w/re(k)",
                "Column 6 of the expression: k has no value here; the expression may use lambda, slope, w, Omega."
                "real(lambda)", "Column 1 of the expression: real is not a function"
                "abs(1,5)", "abs takes one argument"
                "1e308*1 + 10e308", "Column 11 of the expression: A number's decimal exponent"
                "w < 1", "Column 3 of the expression: Expected an operator or the end" ] do
              test $"the expression {text} is refused" {
                  Expect.stringContains
                      (refusal (fun () -> Expression.Parse(text, vocabulary))).Message
                      message
                      "the cause"
              }

          for text, message in
              [ "1 < 2*lambda", "Column 5 of the comparison: This may be complex"
                "re(lambda)", "a comparison such as '<'"
                "w = 6", "Column 3 of the comparison" ] do
              test $"the comparison {text} is refused" {
                  Expect.stringContains
                      (refusal (fun () -> Condition.Parse(text, vocabulary))).Message
                      message
                      "the cause"
              } ]
