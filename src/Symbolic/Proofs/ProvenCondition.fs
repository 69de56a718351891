namespace Twopar.Symbolic

open System.Collections.Generic
open System.Numerics

/// A condition number, Σ weight |coefficient| / |Denominator|, made by bounding each term of a first-order change.
/// With unit vectors |vᴴ ΔA_j x| ≤ ε α_j, and a perturbation of rank one attains that with any phase.
[<NoComparison>]
type internal ProvenCondition =
    { Weighted: (string * Polynomial) list
      Denominator: Polynomial }

    static member OfChange(change: Ratio) : ProvenCondition =
        let weights =
            [ for j in 1..4 -> $"vdA{j}x", $"alpha{j}" ]
            @ [ for j in 1..4 -> $"wdB{j}y", $"beta{j}" ]
            @ [ for j in 1..4 -> $"udC{j}z", $"gamma{j}" ]
            @ [ "dlambda", "gamma" ]

        let top = Ratio.numerator change

        { Weighted =
            [ for perturbation, weight in weights -> weight, Polynomial.derivative (Variable.named perturbation) top ]
            |> List.filter (fun (_, coefficient) -> not coefficient.IsZero)
          Denominator = Ratio.denominator change }

    member x.Text: string =
        let modulus (p: Polynomial) =
            let positive = if (Polynomial.leading p).IsNegative then -.p else p
            "|" + (Polynomial.toExpr positive).ToText "lambda" + "|"

        let terms = [ for weight, coefficient in x.Weighted -> $"{weight} {modulus coefficient}" ]
        $"""({String.concat " + " terms})/{modulus x.Denominator}"""

    /// Its value, given mu, the products vA2x, vA3x, wB2y and wB3y of unit vectors, and alpha1, …, beta3 and gamma.
    /// With three parameters it also needs nu, vA4x, wB4y, uC2z to uC4z, alpha4, beta4, and gamma1 to gamma4.
    member x.Evaluate(lambda: Complex, values: IReadOnlyDictionary<string, Complex>) : float =
        let modulus (p: Polynomial) =
            let inScalars = Polynomial.substitute Variable.mu (Polynomial.named "mu") p
            (Polynomial.toExpr inScalars).ToFunction(values, Principal.NoCylinder).Invoke(lambda).Magnitude

        List.sumBy (fun (weight, c) -> values[weight].Real * modulus c) x.Weighted / modulus x.Denominator
