namespace Twopar.Symbolic

/// A summand of one block of L0 + λ L1 + μ L2. A block may have several.
type internal PencilBlock =
    {
        /// 0, 1 or 2, for L0, L1 or L2.
        Part: int
        Row: int
        Column: int
        /// 1 or −1.
        Sign: int
        /// The exponents of λ and μ in the monomial whose coefficient matrix stands here; null for I.
        Monomial: int[] | null
    }

/// L0 + λ L1 + μ L2 for P = Σ λ^a μ^b C_ab. Its determinant is ±det P, and the first block of its null vector is that of P.
type internal PolynomialPencil =
    {
        /// The number of block rows.
        Size: int
        Blocks: PencilBlock[]
    }

/// Writes P as Σ s^i M_ij t^j with blocks M_ij that are linear in the two parameters s and t. The unknowns are t^j x
/// and the partial sums of Horner's rule in s. Each power beyond the first costs one block row: degree d takes 2d − 1.
module internal PolynomialPencil =
    let private build (monomials: int[] list) : PolynomialPencil =
        let degree (parameter: int) = monomials |> List.fold (fun most m -> max most m[parameter]) 1
        let t = if degree 1 > degree 0 then 1 else 0
        let s, rows = 1 - t, degree (1 - t)

        // A block holds s or t, but not their product.
        let hasCorner = monomials |> List.exists (fun m -> m[s] = rows && m[t] = degree t)
        let columns = if hasCorner then degree t + 1 else degree t

        let identity (part: int) (row: int) (column: int) =
            { Part = part
              Row = row
              Column = column
              Sign = if part = 0 then -1 else 1
              Monomial = null }

        { Size = rows + columns - 1
          Blocks =
            [| for m in monomials do
                   { Part =
                       if m[s] = rows then s + 1
                       elif m[t] = columns then t + 1
                       else 0
                     Row = min m[s] (rows - 1)
                     Column = min m[t] (columns - 1)
                     Sign = 1
                     Monomial = m }
               for i in 1 .. rows - 1 do
                   identity (s + 1) (i - 1) (columns + i - 1)
                   identity 0 i (columns + i - 1)
               for j in 1 .. columns - 1 do
                   identity (t + 1) (rows + j - 1) (j - 1)
                   identity 0 (rows + j - 1) j |] }

    let private symbol (m: int[]) : Polynomial = Polynomial.named $"C[{m[0]},{m[1]}]"

    /// L, with a symbol for each coefficient matrix.
    let toMatrix (pencil: PolynomialPencil) : Matrix =
        let l = Array2D.create pencil.Size pencil.Size Polynomial.zero

        for block in pencil.Blocks do
            let matrix =
                match block.Monomial with
                | Null -> Polynomial.one
                | NonNull m -> symbol m

            let parameter = [ Polynomial.one; Polynomial.lambda; Polynomial.mu ][block.Part]

            l[block.Row, block.Column] <-
                l[block.Row, block.Column] +. Polynomial.ofInt block.Sign *. parameter *. matrix

        l

    /// Solves all block rows but the first for the blocks after x, each from a row in which it stands alone with a number,
    /// and checks that the first row is then P x. No two matrices are multiplied, so this holds for any size.
    let isRight (monomials: int[] list) (l: Matrix) : bool =
        let indices = [ 0 .. Matrix.rows l - 1 ]
        let hasMatrix (p: Polynomial) = Polynomial.variables p |> List.exists _.Meaning.IsScalar

        let rowTimes (i: int) (z: Map<int, Polynomial>) =
            let pairs =
                [ for KeyValue(j, x) in z do
                      if not l[i, j].IsZero then
                          l[i, j], x ]

            if pairs |> List.exists (fun (a, x) -> hasMatrix a && hasMatrix x) then
                None
            else
                Some(Polynomial.sum [ for a, x in pairs -> a *. x ])

        let rec solve (rows: int list) (z: Map<int, Polynomial>) =
            let next (i: int) =
                match indices |> List.filter (fun j -> not (l[i, j].IsZero || z.ContainsKey j)) with
                | [ j ] ->
                    match l[i, j], rowTimes i z with
                    | Polynomial.Constant pivot, Some rest ->
                        Some(i, z.Add(j, rest.Times([], -.(Gaussian.inverse pivot))))
                    | _ -> None
                | _ -> None

            match List.tryPick next rows with
            | Some(i, more) -> solve (List.filter ((<>) i) rows) more
            | None -> if rows.IsEmpty then rowTimes 0 z else None

        let monomial (m: int[]) = Polynomial.power Polynomial.lambda m[0] *. Polynomial.power Polynomial.mu m[1]

        solve (List.rev indices.Tail) (Map [ 0, Polynomial.one ]) =
            Some(Polynomial.sum [ for m in monomials -> monomial m *. symbol m ])

    /// No pencil leaves unproved.
    let ofMonomials (monomials: int[] list) : PolynomialPencil =
        let pencil = build monomials

        if isRight monomials (toMatrix pencil) then
            pencil
        else
            invalidOp "The derived linearization is wrong."
