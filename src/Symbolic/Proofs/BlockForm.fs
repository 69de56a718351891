namespace Twopar.Symbolic

/// T(λ) = Constant + λ Slope + Σ_t g_t(λ) Nonlinear[t], with a symbol for each of these matrices.
/// Every block below is linear in the symbols, so it does not matter that matrices do not commute.
[<NoComparison>]
type internal Blocks = { Constant: Polynomial; Slope: Polynomial; Nonlinear: Polynomial list }

/// An equation as one linear problem L(λ) z = 0, with L = Δ1 − λ Δ0.
module internal BlockForm =
    /// The most block rows that are worth printing.
    let largest = 16

    /// Each symbol prints as the sum of the user's matrices that it stands for.
    let blocks (equation: Equation) : Blocks =
        let symbol (index: int) (coefficient: MatrixPart -> Expr) =
            Polynomial.ofVariable
                { Key = $"~block {index}"
                  Meaning =
                    Expr.sum [ for m in equation.Matrices -> Expr.product [ coefficient m; Expr.Matrix m.Name ] ] }

        { Constant = symbol 1 _.Constant
          Slope = symbol 2 _.Lambda
          Nonlinear = List.init equation.Terms.Length (fun t -> symbol (t + 3) (fun m -> m.Terms[t])) }

    let private linearPart (a: Blocks) : Polynomial = a.Constant +. Polynomial.lambda *. a.Slope

    /// B1 + λ B2, and B3.
    let private halves (b: Matrix) : Matrix * Matrix =
        Array2D.map (Polynomial.coefficient Variable.mu 0) b, Array2D.map (Polynomial.coefficient Variable.mu 1) b

    /// For one term, the operator determinants Δ1 = B3⊗A1 − B1⊗A3 and Δ0 = B2⊗A3 − B3⊗A2. They act on y⊗x.
    let operatorDeterminants (a: Blocks) (b: Matrix) : Matrix =
        let rest, b3 = halves b
        Matrix.subtract (Matrix.scale (linearPart a) b3) (Matrix.scale a.Nonlinear.Head rest)

    let private select (test: int -> bool) (a: Matrix) : Matrix =
        let kept = List.filter test [ 0 .. Matrix.rows a - 1 ] |> Array.ofList
        Array2D.init kept.Length (Matrix.columns a) (fun i j -> a[kept[i], j])

    let private hasMu (b: Matrix) (row: int) : bool =
        b[row, *] |> Array.exists (fun x -> Polynomial.degree Variable.mu x > 0)

    /// The k rows of B3 that are not zero.
    let private rowsOfB3 (b: Matrix) : Matrix = select (hasMu b) (snd (halves b))

    let private kronecker (factors: Matrix list) : Matrix = List.fold Matrix.kronecker (Matrix.identity 1) factors

    /// The number of block rows, given the size and the sheets of each pencil.
    let size (pencils: (int * int) list) : float =
        let sheets = pencils |> List.fold (fun total (_, k) -> total * float k) 1.0

        match pencils with
        | [ m, _ ] -> float m
        | _ -> sheets * (1.0 + List.sumBy (fun (m, k) -> float m / float k) pencils)

    /// With several terms the operator determinants are singular, so each term gets unknowns of its own. Let Q_t be the
    /// nonzero rows of its B3. Then z = [X; Y_1; Y_2; …], where X = Q_1 y_1 ⊗ Q_2 y_2 ⊗ ⋯ ⊗ x and Y_t has y_t for Q_t y_t.
    /// The rows of B_t with μ give μ_t X from Y_t, its other rows hold as they are, and Q_t Y_t = X.
    let bordered (a: Blocks) (pencils: Matrix list) : Matrix =
        let identities = [ for b in pencils -> Matrix.identity (Matrix.rows (rowsOfB3 b)) ]
        let onAxis (t: int) (factor: Matrix) = kronecker (List.updateAt t factor identities)
        let whole = kronecker identities
        let ofRows (test: int -> bool) (b: Matrix) = select test (fst (halves b))

        Matrix.ofBlocks
            [ 0, 0, Matrix.scale (linearPart a) whole
              for t, b in List.indexed pencils do
                  0, t + 1, Matrix.scale -.a.Nonlinear[t] (onAxis t (ofRows (hasMu b) b))
                  2 * t + 1, 0, Matrix.scale -.Polynomial.one whole
                  2 * t + 1, t + 1, onAxis t (rowsOfB3 b)
                  2 * t + 2, t + 1, onAxis t (ofRows (not << hasMu b) b) ]

    let linearization (a: Blocks) (pencils: Matrix list) : Matrix =
        match pencils with
        | [ b ] -> operatorDeterminants a b
        | _ -> bordered a pencils

    /// L z − s T(λ), where z and s come from the eigenvectors y_t, reduced modulo each term's curve in a μ of its own.
    let defect (a: Blocks) (l: Matrix) (terms: (Curve * Matrix * Matrix) list) : Matrix =
        let mus = [ for t in 1 .. terms.Length -> Variable.named $"mu[{t}]" ]
        let own (t: int) = Polynomial.substitute Variable.mu (Polynomial.ofVariable mus[t])
        let ys = terms |> List.mapi (fun t (_, _, y) -> Array2D.map (own t) y)
        let axes = (terms, ys) ||> List.map2 (fun (_, b, _) y -> Matrix.multiply (rowsOfB3 b) y)

        let z, s =
            match terms with
            | [ _, b, _ ] -> ys.Head, Matrix.multiply (snd (halves b)) ys.Head
            | _ ->
                let parts = kronecker axes :: List.mapi (fun t y -> kronecker (List.updateAt t y axes)) ys
                Matrix.column (List.collect Matrix.entries parts), parts.Head

        let equation =
            linearPart a
            +. Polynomial.sum (List.map2 (fun mu c -> Polynomial.ofVariable mu *. c) mus a.Nonlinear)

        let curves = terms |> List.mapi (fun t (curve, _, _) -> mus[t], own t (Curve.polynomial curve))

        Matrix.multiply l z
        |> Array2D.mapi (fun i _ x ->
            let difference = if i < Matrix.rows s then x -. s[i, 0] *. equation else x
            (difference, curves) ||> List.fold (fun rest (mu, curve) -> Division.pseudoRemainder mu rest curve))

    let present (eigenvalue: string) (l: Matrix) : BlockLinearization =
        let block (p: Polynomial) =
            match Polynomial.toExpr p with
            | x when Expr.hasMatrix x -> x
            | scalar -> Expr.product [ scalar; Expr.Matrix "I" ]

        let formula (delta: Matrix) =
            Formula(eigenvalue, (fun notation -> Print.matrix notation (Array2D.map block delta)))

        let delta1, minusDelta0, _ = Matrix.parts l
        BlockLinearization(formula delta1, formula (Matrix.scale -.Polynomial.one minusDelta0))
