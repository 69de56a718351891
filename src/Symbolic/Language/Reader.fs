namespace Twopar.Symbolic

/// A name, and the column where it first appears.
type internal Occurrence = { Name: string; Column: int }

/// Gives the syntax its meaning, and refuses at its column whatever has none.
module internal Reader =
    [<NoComparison; NoEquality>]
    type Scope =
        {
            /// What each name stands for.
            Meaning: string -> Expr
            /// Refuses a name that cannot stand in this kind of text.
            Admit: Span -> Expr -> Expr
        }

    /// λ and μ are other ways to write lambda and mu.
    let spelled (name: string) : string =
        match name with
        | "λ" -> "lambda"
        | "μ"
        | "\u00B5" -> "mu"
        | _ -> name

    let private isMu (name: string) : bool = spelled name = "mu"
    let canNameParameter (name: string) : bool = Parser.isName name && not (List.contains name [ "i"; "I"; "sqrt" ])

    /// The name of λ that the user chose, or the usual one.
    let eigenvalueName (chosen: string | null) : string =
        match chosen with
        | Null
        | NonNull "λ" -> "lambda"
        | NonNull name when canNameParameter name && not (isMu name) -> name
        | NonNull _ ->
            Refuse.because
                EquationError.Name
                "The eigenvalue needs a name such as k or omega: letters, digits and '_', other than i, I, mu and sqrt."

    /// A name that is no parameter. The names that are declared to be scalars may be capitals, or pi.
    let constant (scalars: Set<string>) (name: string) : Expr =
        if name = "i" then Expr.Number Gaussian.i
        elif scalars.Contains name then Expr.Scalar name
        elif name = "pi" then Expr.Pi
        elif System.Char.IsUpper name[0] then Expr.Matrix name
        else Expr.Scalar name

    /// The scope of a text in λ and μ that admits every name.
    let scope (eigenvalue: string) (scalars: string seq) : Scope =
        let declared = Set.ofSeq scalars

        let meaning (name: string) =
            if spelled name = eigenvalue then Expr.Lambda
            elif isMu name then Expr.Mu
            else constant declared name

        { Meaning = meaning; Admit = fun _ x -> x }

    let rec occurrences (x: Syntax) : Occurrence list =
        match x.Node with
        | Node.Number _ -> []
        | Node.Name name -> [ { Name = name; Column = x.Span.Column } ]
        | Node.Negative inner
        | Node.Reciprocal inner -> occurrences inner
        | Node.Call(_, _, parts)
        | Node.Sum parts
        | Node.Product parts -> List.collect occurrences parts
        | Node.Power(inner, exponent) -> occurrences inner @ occurrences exponent

    let namesEigenvalue (scope: Scope) (syntax: Syntax) : bool =
        occurrences syntax |> List.exists (fun x -> (scope.Meaning x.Name).IsLambda)

    /// The matrices and the scalars, each in order of first appearance.
    let names (scope: Scope) (syntax: Syntax) : Occurrence list * Occurrence list =
        let all = occurrences syntax |> List.distinctBy _.Name
        let those (test: Expr -> bool) = all |> List.filter (_.Name >> scope.Meaning >> test)
        those _.IsMatrix, those _.IsScalar

    let private notLinear (span: Span) (reason: string) : 'T = Refuse.at span EquationError.NotLinearInMatrices reason

    /// The mend for a part that lacks a matrix. A capital inside a scalar's name suggests a product, such as λM.
    let private missingMatrix (scope: Scope) (part: Syntax) (otherwise: string) : string =
        let _, scalars = names scope part

        match scalars |> List.tryFind (fun scalar -> String.exists System.Char.IsUpper scalar.Name) with
        | Some scalar -> $"{scalar.Name} is one scalar's name, so write * between factors, or {otherwise}"
        | None -> otherwise

    let private checkDivisor (divisor: Expr) : unit =
        let vanishes = Ratio.ofExpr >> Roots.vanishes
        let reciprocal = Expr.power divisor (Exponent.ofInt -1)

        let factors (x: Summand) = List.map fst x.Powers @ snd (Expr.fraction (Expr.product x.Scalars))

        let isZero =
            if Expr.lacksPencil reciprocal then
                // Such a term is never expanded, so it is not refused for the size of its expansion.
                Work.attempt 20_000 (fun () -> vanishes divisor) = Some true
            else
                Summand.ofExpr reciprocal |> List.collect factors |> List.exists vanishes

        if isZero then
            Gaussian.divisionByZero ()

    let private withoutMatrix (place: string) (x: Expr) : Expr =
        if Expr.hasMatrix x then
            Refuse.because
                EquationError.NotLinearInMatrices
                $"An equation is linear in its matrices, so a matrix cannot be {place}; \
                  start a scalar's name with a small letter, or declare it a scalar."

        x

    let private underPower = withoutMatrix "under a power, a root or a fraction bar"

    let private power (x: Expr) (e: Exponent) : Expr =
        if e <> Exponent.one then
            underPower x |> ignore

        if e.Top < 0 then
            checkDivisor x

        if not (Expr.varies x) || abs e.Top <= Limits.degree then Expr.power x e
        elif e.IsInteger then Limits.exceeded "The degree" Limits.degree "lower the power"
        else Expr.Raise(x, Expr.ofExponent e)

    /// The exponent, if it is an integer or a fraction of small integers.
    let private simpleFraction (exponent: Expr) : Exponent option =
        match exponent with
        | Expr.Number n when n.Im.IsZero && max (abs n.Re) n.Den <= bigint Limits.exponent ->
            Some(Exponent.create (int n.Re) (int n.Den))
        | Expr.Number n when n.Im.IsZero && n.Den.IsOne -> Exponent.tooLarge ()
        | _ -> None

    let private order (x: Expr) : Expr =
        match x with
        | Expr.Number n when not n.Im.IsZero ->
            Refuse.because EquationError.Syntax "The order of a cylinder function is real; give a real number."
        | _ when Expr.varies x ->
            Refuse.because
                EquationError.Syntax
                "The order of a cylinder function cannot depend on the eigenvalue; write the order first, then the argument."
        | _ -> x

    /// Refuses a call of one of these functions with the wrong number of arguments, or a call of any other name.
    let badCall (functions: string list) (name: string) (span: Span) : 'T =
        match name with
        | Functions.Named Functions.bessel _ ->
            Refuse.at span EquationError.Syntax $"{name} takes an order and an argument; write {name}(n, z)."
        | _ when List.contains name functions ->
            Refuse.at span EquationError.Syntax $"{name} takes one argument; write decimals with a point."
        | _ ->
            let known = String.concat ", " functions

            Refuse.at
                span
                EquationError.UnknownFunction
                $"{name} is not a function; for a product write {name}*(...). The functions are {known}."

    let private unknownFunction (scope: Scope) (name: string) (span: Span) (arguments: Expr list) : 'T =
        let lowered = name.ToLowerInvariant()

        let refuse (mend: string) =
            Refuse.at span EquationError.UnknownFunction $"{name} is not a function; {mend}."

        match scope.Meaning name, arguments with
        | _ when List.contains name Functions.names -> badCall Functions.names name span
        | _ when List.contains lowered Functions.names -> refuse $"write {lowered}"
        | Expr.Matrix _, [ Expr.Lambda ] -> refuse $"write out what it stands for, or for a product write {name}*(...)"
        | Expr.Scalar _, _ when not (List.exists Expr.hasMatrix arguments) -> badCall Functions.names name span
        | _ -> refuse $"for a product write {name}*(...)"

    let rec expr (scope: Scope) (syntax: Syntax) : Expr =
        let withSyntax (parts: Syntax list) = [ for part in parts -> expr scope part, part ]

        let argument (place: string) (check: Expr -> 'T) (inner: Syntax) : 'T =
            Refuse.within inner.Span (fun () -> check (withoutMatrix place (expr scope inner)))

        Refuse.within syntax.Span
        <| fun () ->
            match syntax.Node with
            | Node.Number n -> Expr.Number n
            | Node.Name "sqrt" -> Refuse.because EquationError.Syntax "Expected '(' after sqrt."
            | Node.Name name -> scope.Admit syntax.Span (scope.Meaning name)
            | Node.Call("sqrt", _, [ inner ]) -> power (expr scope inner) (Exponent.create 1 2)
            | Node.Call(Functions.Named Functions.elementary f, _, [ inner ]) ->
                Expr.Apply(f, argument "inside a function" id inner)
            | Node.Call(Functions.Named Functions.bessel kind, _, [ n; inner ]) ->
                Expr.Bessel(kind, argument "inside a function" order n, argument "inside a function" id inner)
            | Node.Call(name, span, arguments) -> unknownFunction scope name span (List.map (expr scope) arguments)
            | Node.Negative inner -> Expr.negate (expr scope inner)
            | Node.Reciprocal inner -> power (expr scope inner) (Exponent.ofInt -1)
            | Node.Power(inner, exponent) ->
                let x = expr scope inner

                match argument "in an exponent" (fun e -> e, simpleFraction e) exponent with
                | _, Some e -> power x e
                | e, None -> Expr.Raise(underPower x, e)
            | Node.Product parts ->
                let factors = withSyntax parts

                match factors |> List.filter (fst >> Expr.hasMatrix) with
                | _ :: (_, second) :: _ ->
                    notLinear
                        second.Span
                        "An equation is linear in its matrices, but this multiplies two; \
                         give their product as one matrix, or start a scalar's name with a small letter or declare it a scalar."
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
