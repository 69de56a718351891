/// The recursion for the derivatives of a branch, J [y^(k); g^(k)] = [−b_k; 0] with J = [B, B3 y; cᵀ, 0].
module internal Twopar.Symbolic.Recursion

/// b_k = First(k) B2 y^(k−1) + Σ_(0<j<k) Mixed(k, j) g^(k−j) B3 y^(j).
[<NoComparison; NoEquality>]
type Weights = { First: int -> int; Mixed: int -> int -> int }

let rec private binomial (k: int) (j: int) : int = if j = 0 then 1 else binomial (k - 1) (j - 1) * k / j

let corrected: Weights = { First = id; Mixed = binomial }
let misprinted: Weights = { corrected with First = fun _ -> 1 }

/// B(λ, μ), B2, B3 and y, in a basis of y and of vectors that c annihilates. There y and c are the first unit vector,
/// so the first column of B is zero. All other entries are symbols.
let private problem (size: int) : Matrix * Matrix * Matrix * Matrix =
    let b = Generic.matrix "B" size size |> Array2D.mapi (fun _ j x -> if j = 0 then Polynomial.zero else x)
    b, Generic.matrix "B2" size size, Generic.matrix "B3" size size, (Matrix.identity size)[*, 0..0]

/// D = det J, and the numerators of g′, g″, … over D, D³, D⁵, …
let private derivatives (weights: Weights) (size: int) (order: int) : Polynomial * Polynomial list =
    let b, b2, b3, y = problem size

    let jacobian =
        Matrix.ofBlocks [ 0, 0, b; 0, 1, Matrix.multiply b3 y; 1, 0, (Matrix.identity size)[0..0, *] ]

    let d, adjugate = Matrix.determinant jacobian, (Matrix.adjugate jacobian)[*, .. size - 1]

    let next (ys: Matrix list, gs: Polynomial list) (k: int) =
        let times (weight: int) (factor: Polynomial) = Matrix.scale (Polynomial.ofInt -weight *. factor)
        let first = times (weights.First k) (if k = 1 then Polynomial.one else d) (Matrix.multiply b2 ys[k - 1])

        let mixed =
            [ for j in 1 .. k - 1 -> times (weights.Mixed k j) gs[k - j - 1] (Matrix.multiply b3 ys[j]) ]

        let solution = Matrix.multiply adjugate (List.fold Matrix.add first mixed)
        ys @ [ solution[.. size - 1, *] ], gs @ [ solution[size, 0] ]

    d, snd (List.fold next ([ y ], []) [ 1..order ])

/// d^k/dλ^k det B(λ, g(λ)) for k = 1, 2, …, by the chain rule, with the recursion's derivatives put in.
/// Each is linear in g^(k), so they all vanish for the true derivatives only.
let private residuals (weights: Weights) (size: int) (order: int) : Polynomial seq =
    let b, b2, b3, _ = problem size
    let d, numerators = derivatives weights size order
    let gs = Variable.mu :: [ for k in 1..order -> Variable.named $"[g{k}]" ]

    let differentiate (f: Polynomial) =
        Polynomial.derivative Variable.lambda f
        +. Polynomial.sum [ for g, next in List.pairwise gs -> Polynomial.derivative g f *. Polynomial.ofVariable next ]

    // Puts in g^(j), g^(j−1), … and multiplies by D^spare, which clears their denominators.
    let rec insert (j: int) (spare: int) (f: Polynomial) =
        if f.IsZero then
            f
        elif j = 0 then
            f *. Polynomial.power d spare
        else
            Polynomial.coefficients gs[j] f
            |> List.mapi (fun n c -> insert (j - 1) (spare - n * (2 * j - 1)) c *. Polynomial.power numerators[j - 1] n)
            |> Polynomial.sum

    // Here λ and μ measure the distance from the solution.
    let atSolution = Polynomial.coefficient Variable.lambda 0 >> Polynomial.coefficient Variable.mu 0

    Seq.scan (fun f _ -> differentiate f) (Matrix.determinant (Generic.combine [ b; b2; b3 ])) [ 1..order ]
    |> Seq.indexed
    |> Seq.tail
    |> Seq.map (fun (k, f) -> insert k (2 * k - 1) (atSolution f))

let private outcome (weights: Weights) : Result<string, string> =
    [ 2, 4; 3, 2 ]
    |> Seq.collect (fun (size, order) -> residuals weights size order)
    |> PencilProofs.allZero "lambda"

let private against = "implicit differentiation of det B = 0"

let check (weights: Weights) : Claim =
    Claim(
        "recursion for derivatives",
        "[B, B3 y; cᵀ, 0] [y^(k); g^(k)] = [-b_k; 0], where b_k = k B2 y^(k-1) + Σ_(0<j<k) C(k,j) g^(k-j) B3 y^(j)",
        against,
        "generic 2×2 matrices up to order 4, and 3×3 up to order 2",
        outcome weights
    )

/// The claim that these weights are wrong, which is proved by refuting them.
let checkMisprint (weights: Weights) : Claim =
    Claim(
        "misprint in the recursion",
        "the recursion as the paper prints it, without the factor k before B2, is wrong",
        against,
        "generic 2×2 matrices",
        match residuals weights 2 2 |> PencilProofs.allZero "lambda" with
        | Error witness -> Ok $"it is refuted: {witness}"
        | Ok witness -> Error witness
    )
