module Twopar.Symbolic.Tests.RefusalTests

open System
open System.Threading
open Expecto
open Twopar.Symbolic

/// A text with its fault between « and », the kind of fault, and words of the message.
let private equations: (string * EquationError * string) list =
    [ "«»", EquationError.Syntax, "Expected a number, a name or '('"
      "A + «»", EquationError.Syntax, "the text ends"
      "A + (lambda*B«»", EquationError.Syntax, "')'"
      "A + 2«l»ambda*B", EquationError.Syntax, "write * between"
      "A + lambda*«*»2*B", EquationError.Syntax, "with ^"
      "A + 0«,»5*B", EquationError.Syntax, "with a point"
      "A +\r\n B «\u001b»", EquationError.Syntax, "U+001B"
      "K - «𝜆»*M", EquationError.Syntax, "U+1D706; type it as a plain letter"
      "K - λ«⁴»*M", EquationError.Syntax, "with ^"
      "K - λ«.»^2*M", EquationError.Syntax, "without a point"
      "K - λ*M«'»", EquationError.Syntax, "no transpose"
      "K - λ*M«)»", EquationError.Syntax, "no '(' is open"
      "K - «\\»lambda*M", EquationError.Syntax, "not LaTeX"
      "K =«=» λ*M", EquationError.Syntax, "one ="
      "K + sqrt «λ»*M", EquationError.Syntax, "write sqrt(...)"
      "K «- λM»", EquationError.NotLinearInMatrices, "λM is one scalar's name, so write *"
      "«T»(λ) = K - λ*M", EquationError.UnknownFunction, "write out what it stands for"
      "«K - omega^2*M»", EquationError.Name, "which name is the eigenvalue"
      "A + lambda^«B»", EquationError.NotLinearInMatrices, "in an exponent"
      "A + «B^lambda»", EquationError.NotLinearInMatrices, "under a power"
      "A + «sqrt» * B", EquationError.Syntax, "'('"
      "A + lambda*B*«C»", EquationError.NotLinearInMatrices, "multiplies two"
      "A «- lambda»  + B", EquationError.NotLinearInMatrices, "by I"
      "A + «B^2»", EquationError.NotLinearInMatrices, "under a power"
      "A + lambda«/B»", EquationError.NotLinearInMatrices, "fraction bar"
      "«a + lambda*b»", EquationError.NotLinearInMatrices, "no matrix"
      "K + exp(«-lambda*M»)", EquationError.NotLinearInMatrices, "inside a function"
      "K + exp «λ»*M", EquationError.Syntax, "write exp(...)"
      "K + «Exp»(lambda)*M", EquationError.UnknownFunction, "write exp"
      "K + «erf»(lambda)*M", EquationError.UnknownFunction, "The functions are sqrt, exp"
      "K + «sqrt»(0,5*lambda)*M", EquationError.Syntax, "with a point"
      "K + «besselj»(lambda)*M", EquationError.Syntax, "besselj(n, z)"
      "K + besselj(«lambda», 0)*M", EquationError.Syntax, "the order first"
      "K + besselk(«2i», lambda)*M", EquationError.Syntax, "is real"
      "K«/(exp(lambda) - exp(lambda))»", EquationError.DivisionByZero, "zero"
      "K + «lambda»(M + C)", EquationError.UnknownFunction, "lambda*(...)"
      "K + «mu»*M", EquationError.Name, "two equations"
      "K«/0»", EquationError.DivisionByZero, "zero"
      "K«/(c*(lambda - lambda))»", EquationError.DivisionByZero, "zero"
      "K«/(sqrt(2)*sqrt(8) - 4)»", EquationError.DivisionByZero, "zero"
      "A + lambda^«1000000000»*B", EquationError.Limit, "limit"
      "A + «lambda^129»*B", EquationError.Limit, "limit of 128"
      "A + «lambda^100*(lambda + 1)^100*B»", EquationError.Limit, "limit of 128"
      "A + «1e999999999999»*B", EquationError.Limit, "limit"
      "«1e300*1e300*lambda*B»", EquationError.Limit, "limit"
      "«(9^999)^999»*B", EquationError.Limit, "limit"
      "A + «(1 + sqrt(lambda))^9*(A + B)»", EquationError.Limit, "limit of 512"
      "A + «(a + b + c + d + e + f + lambda)^60*B»", EquationError.Limit, "limit" ]

let private pencils: (string * EquationError * string) list =
    [ "«m»u, 1", EquationError.Syntax, "'['"
      "[mu «l»ambda; 1, mu]", EquationError.Syntax, "','"
      "[«[»mu, 1], [1, 1]]", EquationError.Syntax, "[a, b; c, d]"
      "«[mu, sqrt(c^2)*lambda; lambda, c]»", EquationError.Limit, "relation between roots"
      "«[mu, sqrt(10609*107)*lambda; lambda, 103*sqrt(107)]»", EquationError.Limit, "relation between roots"
      "«[mu, lambda, 0; lambda, 1, 0; 0, 0, sqrt(4*c + 4) - 2*sqrt(c + 1)]»", EquationError.Limit, "between roots"
      "[mu, 1; «lambda»]", EquationError.Syntax, "square"
      "[«mu*lambda», 1; 1, 1]", EquationError.NotLinearInParameters, "linear"
      "[mu, «1/lambda»; 1, 1]", EquationError.NotLinearInParameters, "linear"
      "[mu, «lamda»; 1, 1]", EquationError.Name, "lambda, mu, c" ]

let private expectRefused (read: string -> 'T) (subject: string) (marked: string, kind: EquationError, words: string) =
    test $"{subject} {Uri.EscapeDataString marked}" {
        let error = refusal (fun () -> read (marked.Replace("«", "").Replace("»", "")))
        let start = marked.IndexOf '«'
        let expected = kind, subject, start + 1, marked.IndexOf '»' - start - 1
        Expect.equal (error.Kind, error.Subject, error.Column, error.Length) expected error.Message
        Expect.stringContains error.Message words "the message"
    }

/// A compiler's worker thread may have a small stack.
let private onSmallStack (run: unit -> 'T) : 'T =
    let task = new Tasks.Task<'T>(run)
    let thread = Thread((fun () -> task.RunSynchronously()), 256 * 1024)
    thread.Start()
    task.GetAwaiter().GetResult()

[<Tests>]
let tests =
    testList
        "refusals"
        [ yield! List.map (expectRefused compile "equation") equations
          yield! List.map (expectRefused (fun text -> Verify.Pencil("A + c*lambda^2*B", text)) "pencil") pencils

          expectRefused
              (fun text -> Equation.CompileTwoParameter(text, null, [], CancellationToken.None))
              "equation"
              ("A + «lambda*mu*B»", EquationError.NotLinearInParameters, "linear")

          expectRefused
              (fun text -> Verify.Formula(Quantity.BranchDerivative, text))
              "formula"
              ("-«vA2x»/wB3y", EquationError.Name, "wB1y, wB2y, wB3y")

          test "deep and long texts meet a limit, not the end of the stack" {
              for piece in [ "("; "-"; "2^"; "sqrt("; "exp("; "1/("; String.replicate 20 "A + " ] do
                  let text = String.replicate 700 piece + "A"

                  Expect.equal
                      (onSmallStack (fun () -> refusal (fun () -> compile text))).Kind
                      EquationError.Limit
                      piece
          }

          test "the longest and the deepest texts within the limits are read on a small stack" {
              let names = [ for j in 1..700 -> $"a{j}" ]

              for text in
                  [ String.replicate 20_000 "A+" + "lambda^2*A"
                    "A*sqrt(lambda+" + String.concat "*" names + ")"
                    "A*sqrt(lambda+" + String.concat "+" names + ")"
                    "A*" + String.replicate 31 "(1+lambda/" + "(lambda+3)" + String.replicate 31 ")"
                    "lambda^128*A" ] do
                  Expect.hasLength (onSmallStack (fun () -> Verify.Equation text)).Pencils 1 (text.Substring(0, 12))
          }

          test "the eigenvalue needs a name that is free" {
              for name in [ ""; "mu"; "i"; "I"; "2k"; "a b" ] do
                  Expect.equal (refusal (fun () -> Verify.Equation("A", name))).Kind EquationError.Name name
          }

          test "null is no text, and a cancelled token stops a call" {
              Expect.throwsT<ArgumentNullException> (fun () -> Verify.Equation null |> ignore) "null"

              Expect.throwsT<OperationCanceledException>
                  (fun () -> Verify.Theory(CancellationToken true) |> ignore)
                  "cancelled"
          } ]
