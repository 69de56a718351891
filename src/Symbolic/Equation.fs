namespace Twopar.Symbolic

open System.Threading

/// The steps from a text to its parts.
module private Compilation =
    let checkedPencil (pencil: ScalarPencil) : ScalarPencil =
        for part in [ pencil.B1; pencil.B2; pencil.B3 ] do
            Array2D.iter Expr.checkRange part

        pencil

    let parts (eigenvalue: string) (pencil: Expr[,]) : ScalarPencil =
        let entries = Array2D.map (GivenPencil.tryLinear >> Option.get) pencil

        { B1 = entries |> Array2D.map (fun (x, _, _) -> x)
          B2 = entries |> Array2D.map (fun (_, x, _) -> x)
          B3 = entries |> Array2D.map (fun (_, _, x) -> x)
          Text = Print.matrix (Print.text eigenvalue) pencil }

    let withoutPencil (eigenvalue: string) (value: Expr) (span: Span) (singularities: Singularity[]) : Term =
        let derivative = value.DerivativeByLambda()
        List.iter Expr.checkRange [ value; derivative ]

        { Text = value.ToText eigenvalue
          Span = span
          Sheets = 1
          Value = value
          Derivative = derivative
          Pencil = null
          Singularities = singularities
          Exact = None }

    /// No pencil leaves unproved. Scalars in a denominator go back below the bar, so that they do not scale a row of B3.
    let term (eigenvalue: string) (exact: Nonlinearity) : Term =
        let power = exact.Curve.Power
        let over (divisor: Polynomial) (p: Polynomial) = Expr.divide (Polynomial.toExpr p) (Polynomial.toExpr divisor)

        let entry (row: int) (p: Polynomial) =
            match Division.divide p (if row = 0 then power.Below.Scale else Polynomial.one) with
            | whole, rest when rest.IsZero -> Polynomial.toExpr whole
            | _ -> over power.Below.Scale p

        let b = Linearization.pencil exact.Curve
        let determinant = Ratio.ofPolynomial (Matrix.determinant b)

        GivenPencil.judge eigenvalue (GivenPencil.bare 0 exact) determinant
        |> Result.defaultWith (fun witness -> invalidOp $"The derived pencil is wrong: {witness}")
        |> ignore

        let b1, b2, b3 = Matrix.parts b
        let toExprs = Array2D.mapi (fun row _ (p: Polynomial) -> if p.IsZero then Expr.zero else entry row p)

        { withoutPencil eigenvalue exact.Shape.Value exact.Span (Singularities.ofShape exact.Shape) with
            Sheets = exact.Curve.Sheets
            Pencil =
                checkedPencil
                    { B1 = toExprs b1
                      B2 = toExprs b2
                      B3 = toExprs b3
                      Text = Print.matrix (Print.text eigenvalue) (toExprs b) }
            Exact = Some exact }

    /// A matrix with the sum of its contributions to the coefficients of 1, λ and μ, and of each term.
    let matrix
        (linear: (string * (Expr * Expr * Expr)) list)
        (terms: (string * Expr) list list)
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
              Terms = [| for term in terms -> Expr.sum (own term) |] }

        Seq.iter Expr.checkRange (Seq.append [ part.Constant; part.Lambda; part.Mu ] part.Terms)
        part

    let oneParameter (eigenvalue: string) (scope: Reader.Scope) (syntax: Syntax) =
        let admit (span: Span) (x: Expr) =
            if x.IsMu then
                Refuse.at
                    span
                    EquationError.Name
                    "mu is the second parameter of a problem with two equations; give a scalar another name, such as mu0."

            x

        let split = Splitting.split (Reader.summands { scope with Admit = admit } syntax)

        if not (Reader.namesEigenvalue scope syntax) then
            Refuse.because
                EquationError.Name
                $"The eigenvalue {eigenvalue} does not occur; write it in, or say which name is the eigenvalue."

        let exact (x: Nonlinearity) = Refuse.within x.Span (fun () -> term eigenvalue x), x.Coefficients

        let analytic (x: Analytic) =
            Refuse.within x.Place (fun () -> withoutPencil eigenvalue x.Value x.Place (Singularities.ofExpr x.Value)),
            x.Factors

        [ for name, a, b in split.Affine -> name, (a, b, Expr.zero) ],
        List.map exact split.Terms @ List.map analytic split.Analytic
        |> List.sortBy (fun (term, _) -> term.Span.Column)

    let twoParameters (eigenvalue: string) (scope: Reader.Scope) (syntax: Syntax) =
        let linear (summand: Summand, span: Span) =
            let scaled (x: Expr) = Expr.product (summand.Scalars @ [ x ])

            match Refuse.within span (fun () -> GivenPencil.tryLinear (Summand.value summand)) with
            | Some(a, b, c) -> summand.Matrix.Value, (scaled a, scaled b, scaled c)
            | None ->
                Refuse.at
                    span
                    EquationError.NotLinearInParameters
                    $"Each equation of a two-parameter problem is linear in {eigenvalue} and mu, but this summand is not; \
                      write a nonlinear problem as one equation."

        Reader.summands scope syntax |> List.map linear, []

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
        /// The distinct nonlinear terms, in order of first appearance.
        Terms: Term[]
    }

    static member private Read
        (text: string, eigenvalue: string | null, declaredScalars: string seq, token: CancellationToken, split)
        : Equation =
        let name = Reader.eigenvalueName eigenvalue

        Work.reading "equation" text token
        <| fun () ->
            let syntax = Parser.equation text
            let scope = Reader.scope name declaredScalars
            let matrices, scalars = Reader.names scope syntax
            let linear, terms = split name scope syntax

            { Text = text
              Eigenvalue = name
              Matrices = [| for matrix in matrices -> Compilation.matrix linear (List.map snd terms) matrix |]
              Scalars = Array.ofList scalars
              Terms = [| for term, _ in terms -> term |] }

    /// Reads an equation in λ, and derives and proves a pencil for each term that has one. A null eigenvalue is lambda.
    /// The declared names are scalars even if they start with a capital or are pi; they need not all occur.
    static member Compile
        (text: string, eigenvalue: string | null, declaredScalars: string seq, token: CancellationToken)
        : Equation =
        Equation.Read(text, eigenvalue, declaredScalars, token, Compilation.oneParameter)

    /// Reads one equation of a two-parameter problem. It is linear in λ and μ, so it has no terms.
    static member CompileTwoParameter
        (text: string, eigenvalue: string | null, declaredScalars: string seq, token: CancellationToken)
        : Equation =
        Equation.Read(text, eigenvalue, declaredScalars, token, Compilation.twoParameters)

    /// Reads k equations in k parameters. A refusal's Subject says which equation its column counts in.
    static member CompileSystem
        (texts: string seq, parameterNames: string seq, declaredScalars: string seq, token: CancellationToken)
        : EquationSystem =
        SystemReader.read (List.ofSeq texts) (List.ofSeq parameterNames) (Set.ofSeq declaredScalars) token

    /// The names as the equation means them.
    member x.Scope: Reader.Scope = Reader.scope x.Eigenvalue [ for scalar in x.Scalars -> scalar.Name ]

    /// The verdict on a user's pencil in λ and μ.
    member x.Judge(pencil: string) : Judgement =
        let entries = GivenPencil.read x.Eigenvalue [ for scalar in x.Scalars -> scalar.Name ] pencil

        match Candidates.all (Reader.expr x.Scope (Parser.equation x.Text)) x.Matrices x.Terms with
        | _ :: _ as candidates when x.Terms.Length > 0 -> Judgement.judge x.Eigenvalue candidates entries
        | _ ->
            Refuse.because
                EquationError.NoPencil
                "The equation has no nonlinear term that takes a pencil; leave it out."

    /// Proves or refutes a user's pencil for whatever it fits. The columns of a refusal count in the pencil's text.
    member x.CheckPencil(pencil: string, token: CancellationToken) : PencilCheck =
        Work.reading "pencil" pencil token
        <| fun () ->
            let judgement = x.Judge pencil

            let given, mu =
                Compilation.parts x.Eigenvalue judgement.Entries, judgement.Candidate.Mu.ToText x.Eigenvalue

            let asGiven =
                { IsProved = Result.isOk judgement.Outcome
                  Message = "mu = " + mu
                  Term = -1
                  Pencil = given
                  Mu = mu
                  Given = given.Text
                  Text = pencil
                  FirstEquation = Option.toObj judgement.Candidate.FirstEquation }

            match judgement.Outcome, judgement.Candidate.Reading with
            | Error witness, _ -> { asGiven with Message = witness; FirstEquation = null }
            | Ok _, None -> { asGiven with Pencil = Compilation.checkedPencil given }
            | Ok _, Some reading ->
                let forTerm = Array2D.map (GivenPencil.forTerm reading) judgement.Entries

                { asGiven with
                    Term = reading.Index
                    Pencil = Compilation.checkedPencil (Compilation.parts x.Eigenvalue forTerm)
                    Mu = x.Terms[reading.Index].Text }
