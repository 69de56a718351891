namespace Twopar.Symbolic

/// The curve q(λ) μ^k = p(λ), on which μ = g(λ) and its k − 1 other sheets lie.
[<NoComparison>]
type internal Curve = { Sheets: int; Power: Ratio }

module internal Curve =
    /// q μ^k − p.
    let polynomial (curve: Curve) : Polynomial =
        Ratio.denominator curve.Power *. Polynomial.power Polynomial.mu curve.Sheets
        -. Ratio.numerator curve.Power

    /// What is left of a polynomial modulo q μ^k − p: zero exactly when it vanishes on every sheet.
    let reduce (curve: Curve) : Polynomial -> Polynomial =
        let divisor = polynomial curve
        fun x -> Roots.reduce (Division.pseudoRemainder Variable.mu x divisor)

/// From a curve back to a pencil B(λ, μ) whose determinant is ±(q μ^k − p).
///
/// Write q μ^k = d_1 ⋯ d_N and p = e_1 ⋯ e_N. The cycle of equations d_j y_j = e_j y_(j+1), with y_(N+1) = y_1, has a
/// solution exactly on the curve. Where a d or an e is not linear, its unknown is followed by λ y_j, λ² y_j, …
/// The paper's pencils for λ² and for √((b + λe)(c + λf)) are the cycles of length two.
module internal Linearization =
    /// d_j and e_j.
    [<NoComparison>]
    type private Link = { Own: Polynomial; Next: Polynomial }

    let private degree: Polynomial -> int = Polynomial.degree Variable.lambda

    /// How many of y_j, λ y_j, … each unknown needs. An entry may hold λ or μ, but not their product.
    let private heights (links: Link list) : int list =
        (links, List.last links :: List.take (links.Length - 1) links)
        ||> List.map2 (fun link previous ->
            List.max [ 1; degree link.Own + Polynomial.degree Variable.mu link.Own; degree previous.Next ])

    let private link (scale: Ratio) (own: Polynomial list) (next: Polynomial list) : Link list =
        let count = max own.Length next.Length

        let padded (first: Polynomial) (factors: Polynomial list) =
            List.init count (fun j -> List.tryItem j factors |> Option.defaultValue Polynomial.one)
            |> List.mapi (fun j factor -> if j = 0 then first *. factor else factor)

        List.map2 (fun d e -> { Own = d; Next = e }) (padded scale.Below.Scale own) (padded scale.Above.Scale next)

    /// The shorter of two cycles: with p and q in their factors, or multiplied out as in a companion matrix.
    let private cycle (curve: Curve) : Link list =
        let p, q = curve.Power.Above.Factors, curve.Power.Below.Factors
        let mus = List.replicate curve.Sheets Polynomial.mu
        let factored = link curve.Power (mus @ q) p
        let companionSize = curve.Sheets + max (List.sumBy degree q) (List.sumBy degree p - 1)

        if List.sum (heights factored) <= companionSize then
            factored
        else
            let ones = List.replicate (curve.Sheets - 1) Polynomial.one
            link curve.Power (Polynomial.mu *. Polynomial.product q :: mus.Tail) (ones @ [ Polynomial.product p ])

    /// A real square root of a single term.
    let private trySqrt (x: Polynomial) : Polynomial option =
        match x.Terms with
        | [] -> Some x
        | [ monomial, c ] when not c.IsNegative && monomial |> List.forall (fun (_, n) -> n % 2 = 0) ->
            Gaussian.tryRoot 2 c
            |> Option.map (fun root -> { Terms = [ [ for v, n in monomial -> v, n / 2 ], root ] })
        | _ -> None

    /// μ² = u² + v w with linear u, v and w has the pencil [μ + u, v; w, μ − u]. It serves √(c² − λ²) and √(λ² + c).
    let private conic (curve: Curve) : (Matrix * Matrix) option =
        let lambda, mu = Polynomial.lambda, Polynomial.mu
        let pencil u v w = array2D [ [ mu +. u; v ]; [ w; mu -. u ] ], Matrix.column [ u -. mu; w ]

        match curve.Power.Above.Factors with
        | [ _ ] when curve.Sheets = 2 && Ratio.denominator curve.Power = Polynomial.one ->
            match Polynomial.coefficients Variable.lambda (Ratio.numerator curve.Power) with
            | [ c; b; a ] ->
                trySqrt c
                |> Option.map (fun u -> pencil u lambda (a *. lambda +. b))
                |> Option.orElse (
                    trySqrt a |> Option.map (fun u -> pencil (u *. lambda) Polynomial.one (b *. lambda +. c))
                )
            | _ -> None
        | _ -> None

    let private assemble (links: Link list) : Matrix =
        let sizes = heights links
        let starts = List.scan (+) 0 sizes
        let b = Array2D.create (List.sum sizes) (List.sum sizes) Polynomial.zero

        // Adds f(λ) y_j to a row. The highest power of λ has no unknown of its own.
        let place (row: int) (j: int) (f: Polynomial) =
            for n, c in List.indexed (Polynomial.coefficients Variable.lambda f) do
                let column = starts[j] + min n (sizes[j] - 1)
                b[row, column] <- b[row, column] +. (if n < sizes[j] then c else Polynomial.lambda *. c)

        for j, link in List.indexed links do
            place starts[j] j -.link.Own
            place starts[j] ((j + 1) % links.Length) link.Next

            for row in starts[j] + 1 .. starts[j + 1] - 1 do
                b[row, row - 1] <- Polynomial.lambda
                b[row, row] <- -.Polynomial.one

        b

    /// y_1 = d_2 ⋯ d_N and y_j = d_2 ⋯ d_(j−1) e_j ⋯ e_N.
    let private nullVector (links: Link list) : Matrix =
        let before = links.Tail |> List.scan (fun total link -> link.Own *. total) Polynomial.one
        let after = List.scanBack (fun link total -> link.Next *. total) links.Tail Polynomial.one
        let ys = List.map2 ( *. ) before after

        Matrix.column
            [ for y, height in List.zip (List.last ys :: List.take links.Tail.Length ys) (heights links) do
                  for n in 0 .. height - 1 -> Polynomial.power Polynomial.lambda n *. y ]

    /// In a cycle of two μ's, both may change sign. That gives the square root's pencil as the paper prints it.
    let private signedCycle (curve: Curve) : Link list =
        match cycle curve with
        | [ _; _ ] as links when curve.Sheets = 2 -> [ for link in links -> { link with Own = -.link.Own } ]
        | links -> links

    let size (curve: Curve) : int =
        match conic curve with
        | Some _ -> 2
        | None -> List.sum (heights (cycle curve))

    /// B(λ, μ). B3 has rank k, and its first row carries the scalars in the denominator of p/q.
    let pencil (curve: Curve) : Matrix =
        conic curve |> Option.map fst |> Option.defaultWith (fun () -> assemble (signedCycle curve))

    /// The y(λ, μ) with B y = 0 on the curve.
    let eigenvector (curve: Curve) : Matrix =
        conic curve |> Option.map snd |> Option.defaultWith (fun () -> nullVector (signedCycle curve))
