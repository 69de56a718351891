/// The operator determinants and the first-order changes for three equations in lambda, mu and nu:
/// (A1 + λ A2 + μ A3 + ν A4) x = 0, and likewise B with y and C with z. The left eigenvectors are v, w and u.
module internal Twopar.Symbolic.ThreeParameters

let parameters: string list = [ "lambda"; "mu"; "nu" ]

/// Each equation's letter, with those of its left and its right eigenvector.
let private letters = [ "A", "v", "x"; "B", "w", "y"; "C", "u", "z" ]

let private equations (size: int) : GenericEquation list =
    [ for letter, _, _ in letters -> Generic.equationIn parameters.Length letter size ]

/// The matrix whose determinant, with Kronecker products, is λ_j Δ0 − Δ_j.
let operatorMatrix (j: int) : string =
    let entry (letter: string) (column: int) =
        if column = j then $"{letter}1 + {parameters[j]}*{letter}{j + 2}" else $"{letter}{column + 2}"

    (Print.text "lambda").Matrix [ for letter, _, _ in letters -> List.init parameters.Length (entry letter) ]

let operatorDeterminant (j: int) (text: string) : Claim =
    let generic = equations 2
    let names = [ for letter, _, _ in letters -> [ for k in 1..4 -> $"{letter}{k}" ] ]
    let polynomial = Generic.read ("nu" :: List.concat names) >> Ratio.numerator

    let formula =
        Matrix.determinant (array2D [ for row, _ in Parser.pencil text -> List.map polynomial row ])

    let operator =
        (List.zip names generic, [ formula, Matrix.identity 1 ])
        ||> List.foldBack (fun (own, equation) partial ->
            [ for (rest, product), (name, part) in List.allPairs partial (List.zip own equation.Parts) ->
                  Polynomial.coefficient (Variable.named name) 1 rest, lazy (Matrix.kronecker part product) ]
            |> List.filter (fun (rest, _) -> not rest.IsZero)
            |> List.map (fun (rest, product) -> rest, product.Value))
        |> List.map (fun (factor, product) -> Matrix.scale factor product)
        |> List.reduce Matrix.add

    Claim(
        $"Δ{j + 1} z = {parameters[j]} Δ0 z for three parameters",
        $"the determinant of {text}, with Kronecker products, takes x⊗y⊗z to 0",
        "its expansion with x, y and z from the adjugates, modulo det A, det B and det C",
        "generic 2×2 matrices",
        Matrix.multiply operator (generic |> List.map _.Right |> List.reduce Matrix.kronecker)
        |> Matrix.entries
        |> Seq.map (Generic.reduce generic)
        |> PencilProofs.allZero "lambda"
    )

/// The names of vᴴA_k x and of vᴴ ΔA_k x for one equation, k = 1 to 4.
let private products (letter: string, left: string, right: string) : string list * string list =
    [ for k in 1..4 -> $"{left}{letter}{k}{right}" ], [ for k in 1..4 -> $"{left}d{letter}{k}{right}" ]

/// dλ_j = −Σ_i (C0⁻¹)_ji v_iᴴ ΔA_i(λ, μ, ν) x_i, with the inverse of C0 = [v_iᴴ A_ij x_i] from its cofactors.
let change (j: int) : string =
    let c0 (row: int) (column: int) = (fst (products letters[row % 3]))[column % 3 + 1]

    let cofactor (i: int) =
        $"({c0 (i + 1) (j + 1)}*{c0 (i + 2) (j + 2)} - {c0 (i + 1) (j + 2)}*{c0 (i + 2) (j + 1)})"

    let residual (i: int) =
        let moved = snd (products letters[i])

        "("
        + String.concat " + " (moved.Head :: List.map2 (fun p x -> $"{p}*{x}") parameters moved.Tail)
        + ")"

    let expansion (entry: int -> string) = String.concat " + " [ for i in 0..2 -> $"{cofactor i}*{entry i}" ]
    $"-({expansion residual})/({expansion (fun i -> c0 i j)})"

let private read (formula: string) : Ratio =
    let names = letters |> List.collect (fun equation -> products equation ||> (@))
    Generic.read ("nu" :: names) (Parser.formula formula)

/// The condition number of parameter j. Its weights are alpha1 to alpha4, beta1 to beta4, and gamma1 to gamma4.
let condition (j: int) : ProvenCondition = ProvenCondition.OfChange(read (change j))

/// Expanding the whole formula in the entries would take millions of terms, so the proof has two steps. First, each
/// vᴴ X x is the derivative of det A in the direction X, times one factor for the equation. Then, with symbols for those
/// derivatives and factors, the formula is what Cramer's rule gives for the three differentiated determinants.
let firstOrder (j: int) (formula: string) : Claim =
    let jacobi (size: int) =
        let a = Generic.equation "A" size
        let factor = a.Left[0, 0] *. Polynomial.named "right[A]"
        Generic.reduce [ a ] (Generic.between a a.Changes.Head -. factor *. Generic.slope a a.Changes.Head)

    let slope (name: string) = Polynomial.named $"slope[{name}]"

    let inSlopes (p: Polynomial) =
        [ for (letter, _, _) as equation in letters do
              for name in products equation ||> (@) -> name, Polynomial.named $"factor[{letter}]" *. slope name ]
        |> List.fold (fun rest (name, value) -> Polynomial.substitute (Variable.named name) value rest) p

    let jacobian = array2D [ for equation in letters -> List.map slope (fst (products equation)).Tail ]

    let inEpsilon (i: int) =
        (Generic.combine [ for name in snd (products letters[i]) -> Matrix.column [ slope name ] ])[0, 0]

    let top =
        Matrix.determinant (jacobian |> Array2D.mapi (fun i k x -> if k = j then -.(inEpsilon i) else x))

    let exact = read formula

    Claim(
        $"change of {parameters[j]} for three parameters",
        $"d{parameters[j]} = {formula}",
        "implicit differentiation of det(A + ε dA) = det(B + ε dB) = det(C + ε dC) = 0",
        "generic 2×2 and 3×3 matrices",
        [ inSlopes (Ratio.numerator exact) *. Matrix.determinant jacobian
          -. top *. inSlopes (Ratio.denominator exact)
          jacobi 2
          jacobi 3 ]
        |> PencilProofs.allZero "lambda"
        |> Result.map (fun witness ->
            $"{witness}; bounding each term gives κ = Σ_i |(C0⁻¹)_{j + 1}i| θ_i, where θ_i is the sum of equation i's \
              weights times 1, |lambda|, |mu| and |nu|")
    )
