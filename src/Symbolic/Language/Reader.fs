namespace Twopar.Symbolic

/// A name, and the column where it first appears.
type internal Occurrence = { Name: string; Column: int }

/// Gives the syntax its meaning, and refuses at its column whatever has none.
module internal Reader =
    type Scope =
        {
            /// The name of λ.
            Eigenvalue: string
            /// What a name means in this kind of text, which may refuse it.
            Admit: Span -> Expr -> Expr
        }

    let private isMu (name: string) : bool = List.contains name [ "mu"; "μ"; "\u00B5" ]

    /// The name of λ that the user chose, or the usual one.
    let eigenvalueName (chosen: string | null) : string =
        match chosen with
        | Null
        | NonNull "λ" -> "lambda"
        | NonNull name when Parser.isName name && not (isMu name || List.contains name [ "i"; "I"; "sqrt" ]) -> name
        | NonNull _ ->
            Refuse.because
                EquationError.Name
                "The eigenvalue needs a name such as k or omega: letters, digits and '_', other than i, I, mu and sqrt."

    let private meaning (eigenvalue: string) (name: string) : Expr =
        if name = eigenvalue || (name = "λ" && eigenvalue = "lambda") then Expr.Lambda
        elif isMu name then Expr.Mu
        elif name = "i" then Expr.Number Gaussian.i
        elif System.Char.IsUpper name[0] then Expr.Matrix name
        else Expr.Scalar name

    let rec private occurrences (x: Syntax) : Occurrence list =
        match x.Node with
        | Node.Number _ -> []
        | Node.Name name -> [ { Name = name; Column = x.Span.Column } ]
        | Node.Call(_, _, inner)
        | Node.Negative inner
        | Node.Reciprocal inner -> occurrences inner
        | Node.Sum parts
        | Node.Product parts -> List.collect occurrences parts
        | Node.Power(inner, exponent) -> occurrences inner @ occurrences exponent

    let namesEigenvalue (eigenvalue: string) (syntax: Syntax) : bool =
        occurrences syntax |> List.exists (fun x -> (meaning eigenvalue x.Name).IsLambda)

    /// The matrices and the scalars, each in order of first appearance.
    let names (eigenvalue: string) (syntax: Syntax) : Occurrence list * Occurrence list =
        let all = occurrences syntax |> List.distinctBy _.Name
        let those (test: Expr -> bool) = all |> List.filter (_.Name >> meaning eigenvalue >> test)
        those _.IsMatrix, those _.IsScalar

    let private notLinear (span: Span) (reason: string) : 'T = Refuse.at span EquationError.NotLinearInMatrices reason

    /// The mend for a part that lacks a matrix. A capital inside a scalar's name suggests a product, such as λM.
    let private missingMatrix (scope: Scope) (part: Syntax) (otherwise: string) : string =
        let _, scalars = names scope.Eigenvalue part

        match scalars |> List.tryFind (fun scalar -> String.exists System.Char.IsUpper scalar.Name) with
        | Some scalar -> $"{scalar.Name} is one scalar's name, so write * between factors, or {otherwise}"
        | None -> otherwise

    let private exponentOf (x: Expr) : Exponent =
        match x with
        | Expr.Number n when n.Im.IsZero && max (abs n.Re) n.Den > bigint Limits.exponent -> Exponent.tooLarge ()
        | Expr.Number n when n.Im.IsZero -> Exponent.create (int n.Re) (int n.Den)
        | _ when Expr.varies x ->
            Refuse.because
                EquationError.NoPencil
                "An exponential has no pencil; replace it by a polynomial or rational approximation."
        | _ ->
            Refuse.because EquationError.Syntax "Expected an integer or a fraction as the exponent, such as 2 or (1/3)."

    let private checkDivisor (divisor: Expr) : unit =
        for summand in Summand.ofExpr (Expr.power divisor (Exponent.ofInt -1)) do
            let factors = List.map fst summand.Powers @ snd (Expr.fraction (Expr.product summand.Scalars))

            if factors |> List.exists (Ratio.ofExpr >> Roots.vanishes) then
                Gaussian.divisionByZero ()

    let private power (x: Expr) (e: Exponent) : Expr =
        if Expr.hasMatrix x && e <> Exponent.one then
            Refuse.because
                EquationError.NotLinearInMatrices
                "An equation is linear in its matrices, so a matrix cannot be under a power, a root or a fraction bar; \
                 a scalar's name starts with a small letter."

        if not e.IsInteger && Expr.hasRoot x then
            Refuse.because
                EquationError.NoPencil
                "A nested root has no pencil; write one root, such as lambda^(1/4), or make the inner root the eigenvalue."

        if Expr.varies x && abs e.Top > Limits.degree then
            Limits.exceeded "The degree" Limits.degree "lower the power"

        if e.Top < 0 then
            checkDivisor x

        Expr.power x e

    let private unknownFunction (scope: Scope) (name: string) (span: Span) (argument: Expr) : 'T =
        let transcendental =
            "exp log ln log10 log2 sin cos tan cot sinh cosh tanh coth asin acos atan abs conj".Split ' '

        if Array.contains name transcendental && Expr.varies argument then
            Refuse.at
                span
                EquationError.NoPencil
                $"{name} has no pencil; replace it by a polynomial or rational approximation."
        elif argument.IsLambda && (meaning scope.Eigenvalue name).IsMatrix && name <> "Sqrt" then
            Refuse.at
                span
                EquationError.UnknownFunction
                $"{name} is not a function; write out what it stands for, or for a product write {name}*(...)."
        elif Expr.hasMatrix argument || not (meaning scope.Eigenvalue name).IsScalar && name <> "Sqrt" then
            Refuse.at span EquationError.UnknownFunction $"{name} is not a function; for a product write {name}*(...)."
        else
            Refuse.at
                span
                EquationError.UnknownFunction
                $"The only function is sqrt, not {name}; give a constant as a scalar, or for a product write {name}*(...)."

    let rec expr (scope: Scope) (syntax: Syntax) : Expr =
        let withSyntax (parts: Syntax list) = [ for part in parts -> expr scope part, part ]

        Refuse.within syntax.Span
        <| fun () ->
            match syntax.Node with
            | Node.Number n -> Expr.Number n
            | Node.Name "sqrt" -> Refuse.because EquationError.Syntax "Expected '(' after sqrt."
            | Node.Name name -> scope.Admit syntax.Span (meaning scope.Eigenvalue name)
            | Node.Call("sqrt", _, inner) -> power (expr scope inner) (Exponent.create 1 2)
            | Node.Call(name, span, inner) -> unknownFunction scope name span (expr scope inner)
            | Node.Negative inner -> Expr.negate (expr scope inner)
            | Node.Reciprocal inner -> power (expr scope inner) (Exponent.ofInt -1)
            | Node.Power(inner, exponent) ->
                let x = expr scope inner
                power x (Refuse.within exponent.Span (fun () -> exponentOf (expr scope exponent)))
            | Node.Product parts ->
                let factors = withSyntax parts

                match factors |> List.filter (fst >> Expr.hasMatrix) with
                | _ :: (_, second) :: _ ->
                    notLinear
                        second.Span
                        "An equation is linear in its matrices, but this multiplies two; \
                         give their product as one matrix, or start a scalar's name with a small letter."
                | _ -> Expr.product (List.map fst factors)
            | Node.Sum parts ->
                let summands = withSyntax parts |> List.filter (fst >> (<>) Expr.zero)

                match summands |> List.partition (fst >> Expr.hasMatrix) with
                | _ :: _, (_, bare) :: _ ->
                    let mend =
                        missingMatrix scope bare "multiply it by I, or start a matrix's name with a capital letter"

                    notLinear bare.Span $"An equation is linear in its matrices, but this summand has none; {mend}."
                | _ -> Expr.sum (List.map fst summands)

    /// The summands of an equation, each with its matrix and the stretch of text that it came from.
    let summands (scope: Scope) (syntax: Syntax) : (Summand * Span) list =
        if not (Expr.hasMatrix (expr scope syntax)) then
            let mend = missingMatrix scope syntax "start a matrix's name with a capital letter"
            notLinear syntax.Span $"The equation has no matrix; {mend}."

        let rec outermost (x: Syntax) =
            match x.Node with
            | Node.Sum parts -> List.collect outermost parts
            | _ -> [ x ]

        [ for part in outermost syntax do
              let expand () = expr scope part |> Summand.ofExpr |> List.collect Summand.distribute

              for summand in Refuse.within part.Span expand do
                  if summand.Matrix.IsSome then
                      summand, part.Span ]
