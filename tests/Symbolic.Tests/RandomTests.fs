module Twopar.Symbolic.Tests.RandomTests

open System
open System.Numerics
open Expecto
open FsCheck.FSharp
open Twopar.Symbolic

/// A function of λ as text, and as plain floating point that owes nothing to the parser.
type private Sample = string * (Complex -> Complex)

let private combine
    (sign: string)
    (operation: Complex -> Complex -> Complex)
    ((left, f): Sample)
    ((right, g): Sample)
    : Sample =
    $"({left}){sign}({right})", (fun z -> operation (f z) (g z))

let private constants: FsCheck.Gen<Sample> =
    [ "1", Complex.One
      "-2", real -2.0
      "0.25", real 0.25
      "1 + 2i", Complex(1.0, 2.0)
      "a", scalars["a"]
      "1/b", Complex.One / scalars["b"]
      "c^2", scalars["c"] * scalars["c"]
      "sqrt(d)", sqrt scalars["d"]
      "sqrt(2)", real (sqrt 2.0) ]
    |> List.map (fun (text, value) -> text, (fun _ -> value))
    |> Gen.elements

let private several (most: int) (join: Sample -> Sample -> Sample) (items: FsCheck.Gen<Sample>) =
    Gen.choose (1, most)
    |> Gen.bind (fun count -> Gen.listOfLength count items)
    |> Gen.map (List.reduce join)

let private polynomials =
    let lambda: Sample = "lambda", id
    let horner (p: Sample) (c: Sample) = combine "+" (+) (combine "*" (*) p lambda) c
    Gen.oneof [ Gen.constant lambda; Gen.map2 horner (several 2 horner constants) constants ]

let private powers =
    let raised ((text, f): Sample) (top: int, bottom: int) : Sample =
        $"({text})^({top}/{bottom})", (fun z -> Complex.Pow(f z, float top / float bottom))

    Gen.map2 raised polynomials (Gen.elements [ 1, 1; 1, 1; 2, 1; -1, 1; -1, 1; 1, 2; 1, 2; -1, 2; 3, 2; 1, 3 ])

let private functions =
    Gen.map2 (combine "*" (*)) constants (several 2 (combine "*" (*)) powers)
    |> several 3 (combine "-" (-))

let private pieces =
    "A B I lambda λ mu i c sqrt exp tan besselj pi ( ( ) ) + - * * / ^ = [ ] , ; . 0 1 2 0.5 1e3 e 64 999 _ \n \t \u0000 \ud83d ² ٣"
        .Split
        ' '

let private mutations (seeds: string list) =
    let edit (text: string) (place: int, removed: int, inserted: string) =
        let start = place % (text.Length + 1)
        text.Remove(start, min removed (text.Length - start)).Insert(start, inserted)

    let edits =
        Gen.zip3 (Gen.choose (0, 200)) (Gen.choose (0, 3)) (Gen.elements (Array.append pieces [| ""; ""; " " |]))

    Gen.map2 (List.fold edit) (Gen.elements seeds) (Gen.choose (1, 3) |> Gen.bind (fun n -> Gen.listOfLength n edits))

let private noise = Gen.listOf (Gen.elements pieces) |> Gen.map (String.concat "")

/// A text gets a verdict, or a one-line refusal that points into it. Any other exception fails the test.
let private expectVerdict (verify: string -> unit) (text: string) =
    try
        verify text
    with :? EquationException as error ->
        Expect.isTrue
            (error.Column >= 1 && error.Length >= 0 && error.Column + error.Length <= text.Length + 1)
            "the place"

        Expect.isFalse (Seq.exists Char.IsControl error.Message) "one line"

let private expectProved (text: string) =
    let result = Verify.Equation text
    Expect.isTrue result.IsProved (string result)

[<Tests>]
let tests =
    let gun = "K - lambda*M + i*sqrt(lambda)*W1 + i*sqrt(lambda - 108.8774^2)*W2"
    let rational = "(a + b*lambda)/(1 + c*lambda^2)*E - lambda^(3/2)*(A + I/c) = 0"

    testList
        "random"
        [ property "terms get pencils that prove, and that agree with floating point" 150 (Gen.two functions)
          <| fun ((first, f), (second, g)) ->
              let text = $"({first})*A + B*({second})"
              let equation, lambda = compile text, Complex(0.43, 0.71)
              expectProved text
              expectClose 1e-10 (coefficient equation "A" lambda) (f lambda) "the coefficient of A"
              expectClose 1e-10 (coefficient equation "B" lambda) (g lambda) "the coefficient of B"

              for term in equation.Terms do
                  expectTermAgrees lambda term

          property "printed terms and pencils are read back" 60 functions
          <| fun (text, _) ->
              for term in (compile $"({text})*A").Terms do
                  let again, lambda = $"({term.Text})*A", Complex(-0.8, 0.35)
                  expectClose 1e-10 (coefficient (compile again) "A" lambda) (at lambda term.Value) term.Text

                  if term.Pencil.Text.Length <= Limits.length && (compile again).Terms.Length = 1 then
                      Expect.isTrue (Verify.Pencil($"({text})*A", term.Pencil.Text).IsProved) term.Pencil.Text

          property "noise is no equation" 1000 noise (expectVerdict expectProved)
          property "mutated equations" 3000 (mutations [ gun; rational ]) (expectVerdict expectProved)

          property "mutated pencils" 1000 (mutations [ "[mu, lambda - 108.8774^2; -1/1, mu]" ])
          <| expectVerdict (fun text -> Expect.hasLength (Verify.Pencil(gun, text).Claims) 1 "a verdict")

          property "mutated formulas" 300 (mutations [ "-(wB2y*2)/(2*wB3y)" ])
          <| expectVerdict (fun text ->
              Expect.hasLength (Verify.Formula(Quantity.BranchDerivative, text).Claims) 1 "a verdict") ]
