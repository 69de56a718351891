namespace Twopar.Symbolic

open System.Threading

/// A coefficient in the scalars, times a power of each parameter.
type internal ParameterMonomial = { Exponents: int[]; Coefficient: Expr }

/// A matrix with the polynomial that multiplies it. No two monomials have the same exponents.
type internal SystemMatrix =
    { Name: string
      Column: int
      Monomials: ParameterMonomial[] }

    member x.IsIdentity: bool = x.Name = "I"

/// One equation of a multiparameter problem.
type internal SystemEquation =
    {
        Text: string
        /// In order of first appearance, I included.
        Matrices: SystemMatrix[]
        /// In order of first appearance.
        Scalars: Occurrence[]
        /// Null if the equation is linear. A monomial's coefficient matrix sums over the matrices that have it.
        Linearization: PolynomialPencil | null
    }

/// k equations in k parameters: linear, or for k = 2 polynomial.
type internal EquationSystem = { Parameters: string[]; Equations: SystemEquation[] }

/// Reads the equations of a multiparameter problem. To the algebra, each parameter is one more scalar.
module internal SystemReader =
    let private checkNames (count: int) (parameters: string list) : unit =
        let refuse (reason: string) = Refuse.because EquationError.Name reason

        if not (List.forall Reader.canNameParameter parameters) then
            refuse "A parameter needs a name such as lambda or nu: letters, digits and '_', other than i, I and sqrt."

        for name, uses in List.countBy Reader.spelled parameters do
            if uses > 1 then
                refuse $"The parameter {name} is listed twice; give each its own name."

        if count <> parameters.Length || count = 0 then
            let counted (n: int) (noun: string) = if n = 1 then $"1 {noun}" else $"{n} {noun}s"
            let names = if parameters.IsEmpty then "" else $""" ({String.concat ", " parameters})"""

            refuse
                $"""There must be one equation for each parameter, not {counted count "equation"} for {counted parameters.Length "parameter"}{names}."""

    let private monomials (parameters: string list) (summand: Summand) : (int[] * Expr) list =
        let variables = List.map Variable.named parameters
        let isParameter (x: Expr) = variables |> List.exists (fun v -> v.Meaning = x)

        let varying, scalars =
            List.collect Expr.factors summand.Scalars |> List.partition (Expr.exists isParameter)

        let exact = Ratio.ofExpr (Expr.product varying)
        let top, bottom = Roots.lower (Ratio.numerator exact) |> fun (p, q) -> p, q *. Ratio.denominator exact
        let hides (v: Variable) = not (isParameter v.Meaning) && Expr.exists isParameter v.Meaning
        let exponents (monomial: Monomial, _) = [| for v in variables -> Monomial.degree v monomial |]
        let degree = top.Terms |> List.fold (fun most term -> max most (Array.sum (exponents term))) 0
        let names = String.concat ", " parameters

        if Expr.exists isParameter (Polynomial.toExpr bottom) || List.exists hides (Polynomial.variables top) then
            let shape = if parameters.Length = 2 then "polynomial" else "linear"

            Refuse.because
                EquationError.NotLinearInParameters
                $"These equations must be {shape} in {names}, but this summand has a parameter in a denominator, a root or a function."

        if degree > 1 && parameters.Length <> 2 then
            Refuse.because
                EquationError.NotLinearInParameters
                $"These equations must be linear in {names}, but this summand has degree {degree}; only two equations may be polynomial."

        if degree > Limits.degree then
            Limits.exceeded "The degree" Limits.degree "lower the powers"

        [ for powers, _ in List.groupBy exponents top.Terms ->
              let coefficient = Seq.fold2 (fun p v n -> Polynomial.coefficient v n p) top variables powers

              powers,
              Expr.divide (Expr.product (scalars @ [ Polynomial.toExpr coefficient ])) (Polynomial.toExpr bottom) ]

    let private equation (parameters: string list) (declared: Set<string>) (text: string) : SystemEquation =
        let parameterNamed (name: string) = parameters |> List.tryFind (fun p -> Reader.spelled p = Reader.spelled name)

        let scope: Reader.Scope =
            { Meaning =
                fun name ->
                    parameterNamed name |> Option.fold (fun _ p -> Expr.Scalar p) (Reader.constant declared name)
              Admit = fun _ x -> x }

        let syntax = Parser.equation text
        let names, scalars = Reader.names scope syntax

        let contributions =
            [ for summand, span in Reader.summands scope syntax do
                  for powers, c in Refuse.within span (fun () -> monomials parameters summand) ->
                      (summand.Matrix.Value, powers), c ]
            |> Splitting.totals

        List.iter (snd >> Expr.checkRange) contributions
        let exponents = contributions |> List.map (fst >> snd) |> List.distinct

        { Text = text
          Matrices =
            [| for x in names ->
                   { Name = x.Name
                     Column = x.Column
                     Monomials =
                       [| for (name, powers), c in contributions do
                              if name = x.Name then
                                  { Exponents = powers; Coefficient = c } |] } |]
          Scalars = scalars |> List.filter (fun x -> (parameterNamed x.Name).IsNone) |> Array.ofList
          Linearization =
            if exponents |> List.exists (fun powers -> Array.sum powers > 1) then
                PolynomialPencil.ofMonomials exponents
            else
                null }

    /// What a refusal calls the equation with this index.
    let subject (index: int) : string =
        match List.tryItem index [ "first"; "second"; "third"; "fourth"; "fifth"; "sixth" ] with
        | Some ordinal -> $"{ordinal} equation"
        | None -> $"equation number {index + 1}"

    let read
        (texts: string list)
        (parameters: string list)
        (declared: Set<string>)
        (token: CancellationToken)
        : EquationSystem =
        checkNames texts.Length parameters

        let equations =
            texts
            |> List.mapi (fun j text ->
                Work.reading (subject j) text token (fun () -> equation parameters declared text))

        let exponents (x: SystemEquation) = x.Matrices |> Array.collect _.Monomials |> Array.map _.Exponents

        for j, name in List.indexed parameters do
            if equations |> Seq.collect exponents |> Seq.forall (fun powers -> powers[j] = 0) then
                Refuse.because
                    EquationError.Name
                    $"The parameter {name} occurs in no equation, so nothing determines it; write it in, or name the parameters that do."

        for j, x in List.indexed equations do
            if exponents x |> Array.forall (Array.forall ((=) 0)) then
                Refuse.because
                    EquationError.Name
                    $"No parameter occurs in the {subject j}, so the others cannot determine them all; write one in."

        { Parameters = Array.ofList parameters; Equations = Array.ofList equations }
