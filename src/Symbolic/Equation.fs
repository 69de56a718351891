namespace Twopar.Symbolic

open System.Threading

/// The steps from a text to its parts.
module private Compilation =
    let parts (text: string) (pencil: Expr[,]) : ScalarPencil =
        let entries = Array2D.map (GivenPencil.tryLinear >> Option.get) pencil

        { B1 = entries |> Array2D.map (fun (x, _, _) -> x)
          B2 = entries |> Array2D.map (fun (_, x, _) -> x)
          B3 = entries |> Array2D.map (fun (_, _, x) -> x)
          Text = text }

    let checkRange (x: Expr) : unit =
        let overflows =
            function
            | Expr.Number n -> not (Gaussian.fitsDouble n)
            | _ -> false

        if Expr.exists overflows x then
            Limits.exceeded "A number's decimal exponent" 308 "change the units"

    /// No pencil leaves unproved. Scalars in a denominator go back below the bar, so that they do not scale a row of B3.
    let term (eigenvalue: string) (exact: Nonlinearity) : Term =
        let power = exact.Curve.Power
        let over (divisor: Polynomial) (p: Polynomial) = Expr.divide (Polynomial.toExpr p) (Polynomial.toExpr divisor)

        let coefficients (p: Polynomial) =
            [| for c in Polynomial.coefficients Variable.lambda p -> Polynomial.toExpr c |]

        let entry (row: int) (p: Polynomial) =
            match Division.divide p (if row = 0 then power.Below.Scale else Polynomial.one) with
            | whole, rest when rest.IsZero -> Polynomial.toExpr whole
            | _ -> over power.Below.Scale p

        let b = Linearization.pencil exact.Curve

        match GivenPencil.judge eigenvalue [ GivenPencil.bare 0 exact ] (Matrix.determinant b) with
        | GivenPencil.Proved _ -> ()
        | GivenPencil.Refuted(_, witness) -> invalidOp $"The derived pencil is wrong: {witness}"

        let b1, b2, b3 = Matrix.parts b
        let toExprs = Array2D.mapi (fun row _ (p: Polynomial) -> if p.IsZero then Expr.zero else entry row p)
        let p, q = coefficients (Ratio.numerator power), coefficients (Ratio.denominator power)
        Seq.iter checkRange (Seq.concat [ p; q; [| exact.Shape.Value |] ])

        { Text = exact.Shape.Value.ToText eigenvalue
          Span = exact.Span
          Sheets = exact.Curve.Sheets
          Value = exact.Shape.Value
          Derivative = Expr.derivative exact.Shape.Value
          Numerator = p
          Denominator = q
          Pencil =
            { B1 = toExprs b1
              B2 = toExprs b2
              B3 = toExprs b3
              Text = Print.matrix (Print.text eigenvalue) (toExprs b) }
          Exact = exact }

    /// A matrix with the sum of its contributions to the coefficients of 1, λ and μ.
    let matrix
        (linear: (string * (Expr * Expr * Expr)) list)
        (terms: Nonlinearity list)
        (name: Occurrence)
        : MatrixPart =
        let own (items: (string * 'T) list) = items |> List.filter (fst >> (=) name.Name) |> List.map snd
        let constant, ofLambda, ofMu = List.unzip3 (own linear)

        let part =
            { Name = name.Name
              Column = name.Column
              Constant = Expr.sum constant
              Lambda = Expr.sum ofLambda
              Mu = Expr.sum ofMu
              Terms = [| for term in terms -> Expr.sum (own term.Coefficients) |] }

        Seq.iter checkRange (Seq.append [ part.Constant; part.Lambda; part.Mu ] part.Terms)
        part

    let oneParameter (eigenvalue: string) (syntax: Syntax) =
        let admit (span: Span) (x: Expr) =
            if x.IsMu then
                Refuse.at
                    span
                    EquationError.Name
                    "mu is the second parameter of a problem with two equations; give a scalar another name, such as mu0."

            x

        let split = Splitting.split (Reader.summands { Eigenvalue = eigenvalue; Admit = admit } syntax)
        [ for name, a, b in split.Affine -> name, (a, b, Expr.zero) ], split.Terms

    let twoParameters (eigenvalue: string) (syntax: Syntax) =
        let linear (summand: Summand, span: Span) =
            let scaled (x: Expr) = Expr.product (summand.Scalars @ [ x ])
            let value = Expr.product [ for x, e in summand.Powers -> Expr.power x e ]

            match Refuse.within span (fun () -> GivenPencil.tryLinear value) with
            | Some(a, b, c) -> summand.Matrix.Value, (scaled a, scaled b, scaled c)
            | None ->
                Refuse.at
                    span
                    EquationError.NotLinearInParameters
                    $"Each equation of a two-parameter problem is linear in {eigenvalue} and mu, but this summand is not; \
                      write a nonlinear problem as one equation."

        Reader.summands { Eigenvalue = eigenvalue; Admit = fun _ x -> x } syntax |> List.map linear, []

/// An equation as the library and the generator need it: T(λ) = Σ_j (a_j + λ b_j + Σ_t c_jt g_t(λ)) A_j.
/// Every call is bounded by the limits, and throws EquationException for a text that it refuses.
[<NoComparison>]
type internal Equation =
    {
        Text: string
        /// The name of λ.
        Eigenvalue: string
        /// In order of first appearance, I included.
        Matrices: MatrixPart[]
        /// In order of first appearance.
        Scalars: Occurrence[]
        /// The distinct nonlinear terms.
        Terms: Term[]
    }

    member x.UsesIdentity: bool = x.Matrices |> Array.exists _.IsIdentity

    static member private Read(text: string, eigenvalue: string | null, token: CancellationToken, split) : Equation =
        let name = Reader.eigenvalueName eigenvalue

        Work.reading "equation" text token
        <| fun () ->
            let syntax = Parser.equation text
            let matrices, scalars = Reader.names name syntax
            let linear, terms = split name syntax

            { Text = text
              Eigenvalue = name
              Matrices = [| for matrix in matrices -> Compilation.matrix linear terms matrix |]
              Scalars = Array.ofList scalars
              Terms = [| for term in terms -> Refuse.within term.Span (fun () -> Compilation.term name term) |] }

    /// Reads an equation in λ, and derives and proves a pencil for each nonlinear term. A null eigenvalue is lambda.
    static member Compile(text: string, eigenvalue: string | null, token: CancellationToken) : Equation =
        Equation.Read(text, eigenvalue, token, Compilation.oneParameter)

    /// Reads one equation of a two-parameter problem. It is linear in λ and μ, so it has no terms.
    static member CompileTwoParameter(text: string, eigenvalue: string | null, token: CancellationToken) : Equation =
        Equation.Read(text, eigenvalue, token, Compilation.twoParameters)

    /// A user's pencil with its determinant, and the verdict on it.
    member x.Judge(pencil: string) : Expr[,] * Polynomial * GivenPencil.Verdict =
        let entries = GivenPencil.read x.Eigenvalue [ for scalar in x.Scalars -> scalar.Name ] pencil

        let affine (name: string) =
            let part = x.Matrices |> Array.find (fun part -> part.Name = name)
            part.Constant, part.Lambda

        if Array.isEmpty x.Terms then
            Refuse.because
                EquationError.NoPencil
                "The equation has no nonlinear term, so it takes no pencil; leave it out."

        let determinant = Ratio.reduceRoots (Matrix.determinant (GivenPencil.clearDenominators entries))
        let readings = GivenPencil.readings affine [ for term in x.Terms -> term.Exact ]
        entries, determinant, GivenPencil.judge x.Eigenvalue readings determinant

    /// Proves or refutes a user's pencil for whichever term it fits. The columns of a refusal count in the pencil's text.
    member x.CheckPencil(pencil: string, token: CancellationToken) : PencilCheck =
        Work.reading "pencil" pencil token
        <| fun () ->
            let entries, determinant, verdict = x.Judge pencil
            let text = Print.matrix (Print.text x.Eigenvalue) entries

            match verdict with
            | GivenPencil.Refuted(_, witness) ->
                { IsProved = false
                  Message = witness
                  Term = -1
                  Pencil = Compilation.parts text entries
                  IsMinimal = false }
            | GivenPencil.Proved reading ->
                let _, _, b3 = Matrix.parts (GivenPencil.clearDenominators entries)
                let degrees (p: Polynomial) = Polynomial.degree Variable.lambda p, Polynomial.degree Variable.mu p

                { IsProved = true
                  Message = "mu = " + (GivenPencil.meaning reading).ToText x.Eigenvalue
                  Term = reading.Index
                  Pencil = Compilation.parts text (Array2D.map (GivenPencil.forTerm reading) entries)
                  IsMinimal =
                    degrees determinant = degrees (GivenPencil.divisor reading)
                    && Matrix.rank b3 = reading.Term.Curve.Sheets }
