module MyTests.Program

open System.Numerics
open Expecto
open MathNet.Numerics.LinearAlgebra
open Twopar
open Twopar.Symbolic

let equation: string = "K + 1.2*lambda*I + lambda^2*I"

/// Two masses between three springs. K has the eigenvalues 1 and 3.
let masses: NonlinearProblem =
    let k = Matrix<float>.Build.DenseOfRowArrays([| 2.0; -1.0 |], [| -1.0; 2.0 |])
    NonlinearProblem(equation, readOnlyDict [ "K", Coefficient.From k ])

let pencils: Test =
    test "only the right pencil is proved" {
        let right = Verify.Pencil(equation, "[-mu, lambda; lambda, -1]")
        let wrong = Verify.Pencil(equation, "[-mu, lambda; lambda, 1]")
        Expect.isTrue right.IsProved (string right)
        Expect.isFalse wrong.IsProved (string wrong)
    }

let computed: Test =
    test "computed eigenvalues are well conditioned" {
        let pairs = masses.SolveAll().Eigenpairs
        Expect.hasLength pairs 4 "a quadratic problem has 2n eigenvalues"
        Expect.all pairs (fun pair -> pair.Condition < 10.0) "κ is small"
    }

let fromElsewhere: Test =
    test "an eigenvalue from elsewhere is accurate" {
        // A root of λ² + 1.2 λ + 1.
        let conditioning = masses.ConditioningAt(Complex(-0.6, 0.8))
        Expect.isLessThan conditioning.Kappa 10.0 "κ is small"
        Expect.isLessThan conditioning.ErrorBound 1e-13 "λ is right to 13 digits"
    }

[<EntryPoint>]
let main (arguments: string[]) : int =
    testList "oscillator" [ pencils; computed; fromElsewhere ]
    |> runTestsWithCLIArgs [] arguments
