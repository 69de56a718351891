/// The paper's results, and their extensions. Each is stated as text, and that very text is what gets checked.
module internal Twopar.Symbolic.Theory

open System.Threading

/// A formula, and the way to check it or any other in its place.
[<NoComparison; NoEquality>]
type Statement = { Formula: string; Check: string -> Claim }

let private names = [ "b"; "c"; "e"; "f"; "A1"; "A2"; "A3"; "B1"; "B2"; "B3" ]
let private polynomial (syntax: Syntax) : Polynomial = Ratio.numerator (Generic.read names syntax)
let private matrix (text: string) : Matrix = array2D [ for row, _ in Parser.pencil text -> List.map polynomial row ]

/// A nonlinear term's pencil, its eigenvector, and its block pencil Δ1 − λ Δ0.
let private specialCase
    (name: string)
    (term: string)
    (pencil: string, eigenvector: string, blocks: string)
    : Statement list =
    let exact = lazy (Equation.Compile($"{term}*A3", null, [], CancellationToken.None).Terms[0].Exact.Value)

    let checkBlocks (text: string) =
        let symbols =
            { Constant = Polynomial.named "A1"
              Slope = Polynomial.named "A2"
              Nonlinear = [ Polynomial.named "A3" ] }

        let difference = Matrix.subtract (matrix text) (BlockForm.operatorDeterminants symbols (matrix pencil))

        Claim(
            name,
            $"A1 + lambda*A2 + {term}*A3 has the linearization {text}",
            $"the operator determinants Δ1 - lambda Δ0 of {pencil}",
            "matrices of any size",
            PencilProofs.allZero "lambda" (Matrix.entries difference)
        )

    [ { Formula = pencil
        Check = fun text -> PencilProofs.determinant "lambda" exact.Value (matrix text) }
      { Formula = eigenvector
        Check = fun text -> PencilProofs.eigenvector "lambda" exact.Value (matrix pencil) (matrix text) }
      { Formula = blocks; Check = checkBlocks } ]

/// A formula that is bilinear in the B's and the A's, with each product B_i A_j replaced by pair(B_i, A_j).
let private bilinear
    (text: string)
    (bs: Matrix list)
    (others: Matrix list)
    (pair: Matrix -> Matrix -> Matrix)
    : Matrix =
    let formula = polynomial (Parser.formula text)
    let part (name: string) = Polynomial.coefficient (Variable.named name) 1

    [ for i, b in List.indexed bs do
          for j, a in List.indexed others -> Matrix.scale (formula |> part $"B{i + 1}" |> part $"A{j + 1}") (pair b a) ]
    |> List.reduce Matrix.add

let private operatorDeterminants (name: string) (text: string) : Claim =
    let remainders (n: int, m: int) =
        let a, b = Generic.equation "A" n, Generic.equation "B" m

        Matrix.multiply (bilinear text b.Parts a.Parts Matrix.kronecker) (Matrix.kronecker b.Right a.Right)
        |> Matrix.entries
        |> Seq.map (Generic.reduce [ a; b ])

    Claim(
        name,
        "(" + text.Replace("*A", "⊗A") + ") (y⊗x) = 0",
        "its expansion with x and y from the adjugates, modulo det A and det B",
        "generic 2×2 and 3×3 matrices",
        List.allPairs [ 2; 3 ] [ 2; 3 ] |> Seq.collect remainders |> PencilProofs.allZero "lambda"
    )

let private rayleighFunctional (text: string) : Claim =
    let remainders (size: int) =
        let a, b = Generic.equation "A" size, Generic.equation "B" size

        let project (x: Matrix) =
            Matrix.multiply (Generic.matrix "w" 1 size) (Matrix.multiply x (Generic.matrix "v" size 1))

        Matrix.multiply (bilinear text b.Parts (List.map project a.Parts) Matrix.kronecker) b.Right
        |> Matrix.entries
        |> Seq.map (fun x -> Division.remainder (Generic.reduce [ b ] x) (project a.At).[0, 0])

    Claim(
        "Rayleigh functional",
        $"wᵀA(lambda, mu) v = 0 and B y = 0 give ({text}) y = 0, where each Aj stands for wᵀAj v",
        "its expansion with any v and w, modulo wᵀA v and det B",
        "generic 2×2 and 3×3 matrices",
        [ 2; 3 ] |> Seq.collect remainders |> PencilProofs.allZero "lambda"
    )

let statements: Statement list =
    [ yield!
          specialCase
              "symmetric companion form"
              "lambda^2"
              ("[-mu, lambda; lambda, -1]", "[1; lambda]", "[-A1 - lambda*A2, -lambda*A3; -lambda*A3, A3]")
      yield!
          specialCase
              "block pencil of a square root"
              "sqrt((b + lambda*e)*(c + lambda*f))"
              ("[mu, b + lambda*e; c + lambda*f, mu]",
               "[b + lambda*e; -mu]",
               "[A1 + lambda*A2, -(b + lambda*e)*A3; -(c + lambda*f)*A3, A1 + lambda*A2]")
      { Formula = "B3*A1 - B1*A3 - lambda*(B2*A3 - B3*A2)"
        Check = operatorDeterminants "Δ1 z = lambda Δ0 z" }
      { Formula = "B1*A2 - B2*A1 - mu*(B2*A3 - B3*A2)"
        Check = operatorDeterminants "Δ2 z = mu Δ0 z" }
      { Formula = "A3*B1 - A1*B3 - lambda*(A2*B3 - A3*B2)"
        Check = rayleighFunctional }
      { Formula = FirstOrder.detC0; Check = FirstOrder.determinantOfC0 }
      for KeyValue(quantity, formula) in FirstOrder.formulas do
          { Formula = formula; Check = FirstOrder.check quantity }
      for j in 0..2 do
          { Formula = ThreeParameters.operatorMatrix j
            Check = ThreeParameters.operatorDeterminant j }
      for j in 0..2 do
          { Formula = ThreeParameters.change j; Check = ThreeParameters.firstOrder j } ]

let prove (token: CancellationToken) : Claim list =
    [ for statement in statements do
          Work.bounded token (fun () -> statement.Check statement.Formula)
      Work.bounded token (fun () -> Recursion.check Recursion.corrected)
      Work.bounded token (fun () -> Recursion.checkMisprint Recursion.misprinted)
      for degree in [ 2; 3 ] do
          Work.bounded token (fun () -> PencilProofs.polynomial degree) ]
