namespace Twopar.Symbolic

/// A matrix of polynomials. A vector is a matrix with one column.
type internal Matrix = Polynomial[,]

module internal Matrix =
    let rows (a: Matrix) : int = a.GetLength 0
    let columns (a: Matrix) : int = a.GetLength 1
    let entries (a: Matrix) : Polynomial list = List.ofSeq (Seq.cast a)
    let column (items: Polynomial list) : Matrix = array2D (List.map List.singleton items)
    let scale (factor: Polynomial) (a: Matrix) : Matrix = Array2D.map (fun x -> factor *. x) a
    let add (a: Matrix) (b: Matrix) : Matrix = a |> Array2D.mapi (fun i j x -> x +. b[i, j])
    let subtract (a: Matrix) (b: Matrix) : Matrix = a |> Array2D.mapi (fun i j x -> x -. b[i, j])

    let identity (size: int) : Matrix = Array2D.init size size (fun i j -> Polynomial.ofInt (if i = j then 1 else 0))

    /// A matrix from its nonzero blocks, each with its block row and block column.
    let ofBlocks (blocks: (int * int * Matrix) list) : Matrix =
        let offsets (sizes: (int * int) list) = sizes |> List.distinct |> List.sort |> List.map snd |> List.scan (+) 0
        let top = offsets [ for i, _, block in blocks -> i, rows block ]
        let left = offsets [ for _, j, block in blocks -> j, columns block ]
        let whole = Array2D.create (List.last top) (List.last left) Polynomial.zero

        for i, j, block in blocks do
            block |> Array2D.iteri (fun r c x -> whole[top[i] + r, left[j] + c] <- x)

        whole

    let multiply (a: Matrix) (b: Matrix) : Matrix =
        Array2D.init (rows a) (columns b) (fun i j -> Polynomial.sum (Array.map2 ( *. ) a[i, *] b[*, j]))

    let kronecker (a: Matrix) (b: Matrix) : Matrix =
        let m, n = rows b, columns b
        Array2D.init (rows a * m) (columns a * n) (fun i j -> a[i / m, j / n] *. b[i % m, j % n])

    /// Laplace's expansion row by row, with each minor computed once and known by the set of its columns.
    /// It needs no division, and a sparse matrix has few minors: one that misses a finished column is dropped.
    let determinant (a: Matrix) : Polynomial =
        let indices = [ 0 .. rows a - 1 ]

        let lastRow = Array.init (rows a) (fun j -> a[*, j] |> Array.tryFindIndexBack (fun x -> not x.IsZero))

        let expand (minors: (bigint * Polynomial) list) (i: int) =
            let nonzero = indices |> List.filter (fun j -> not a[i, j].IsZero)
            let finished = nonzero |> List.sumBy (fun j -> if lastRow[j] = Some i then 1I <<< j else 0I)
            let rec isOdd (set: bigint) = not set.IsZero && not (isOdd (set &&& set - 1I))

            [ for used, minor in minors do
                  Work.spend nonzero.Length

                  for j in nonzero do
                      let next = used ||| (1I <<< j)

                      if next <> used && (next &&& finished) = finished then
                          next, (if isOdd (used >>> j) then -.a[i, j] else a[i, j]) *. minor ]
            |> List.groupBy fst
            |> List.map (fun (used, parts) -> used, Polynomial.sum (List.map snd parts))

        List.fold expand [ 0I, Polynomial.one ] indices |> List.map snd |> Polynomial.sum

    /// adj A, with A adj A = adj A A = det A I. Where det A = 0, its columns and rows are null vectors.
    let adjugate (a: Matrix) : Matrix =
        let skip (index: int) (k: int) = if k < index then k else k + 1

        a
        |> Array2D.mapi (fun i j _ ->
            let minor = Array2D.init (rows a - 1) (rows a - 1) (fun r c -> a[skip j r, skip i c])
            if (i + j) % 2 = 0 then determinant minor else -.(determinant minor))

    /// B1, B2 and B3 of B = B1 + λ B2 + μ B3.
    let parts (b: Matrix) : Matrix * Matrix * Matrix =
        let part (ofLambda: int) (ofMu: int) =
            Array2D.map (Polynomial.coefficient Variable.lambda ofLambda >> Polynomial.coefficient Variable.mu ofMu) b

        part 0 0, part 1 0, part 0 1
