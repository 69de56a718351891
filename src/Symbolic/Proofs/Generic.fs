namespace Twopar.Symbolic

/// One equation of a two-parameter problem at a solution (λ, μ), with a symbol for every entry of its matrices.
/// The symbols are those of B(λ, μ), B2 and B3, from which B1 follows. That loses no generality, and keeps det B short.
[<NoComparison>]
type internal GenericEquation =
    {
        /// B(λ, μ).
        At: Matrix
        /// B1, B2 and B3, and B4 if there is a third parameter.
        Parts: Matrix list
        /// Their perturbations.
        Changes: Matrix list
        /// A column of adj B, times any factor: the right eigenvector, modulo det B.
        Right: Matrix
        /// A row of adj B, times any factor: the left eigenvector, conjugated and transposed.
        Left: Matrix
    }

module internal Generic =
    /// No name in a user's formula has brackets, so none can clash with these.
    let matrix (name: string) (rows: int) (columns: int) : Matrix =
        Array2D.init rows columns (fun i j -> Polynomial.named $"{name}[{i + 1},{j + 1}]")

    /// X1 + λ X2 + μ X3, and + ν X4 if there is one.
    let combine (parts: Matrix list) : Matrix =
        let factors = [ Polynomial.one; Polynomial.lambda; Polynomial.mu; Polynomial.named "nu" ]
        List.map2 Matrix.scale (List.take parts.Length factors) parts |> List.reduce Matrix.add

    /// An equation in two or three parameters.
    let equationIn (parameters: int) (name: string) (size: int) : GenericEquation =
        let square (label: string) = matrix label size size
        let at, multiples = square name, [ for j in 2 .. parameters + 1 -> square $"{name}{j}" ]
        let first = Matrix.subtract at (combine (Array2D.create size size Polynomial.zero :: multiples))
        let adjugate = Matrix.adjugate at

        { At = at
          Parts = first :: multiples
          Changes = [ for j in 1 .. parameters + 1 -> square $"d{name}{j}" ]
          Right = Matrix.scale (Polynomial.named $"right[{name}]") adjugate[*, 0..0]
          Left = Matrix.scale (Polynomial.named $"left[{name}]") adjugate[0..0, *] }

    let equation: string -> int -> GenericEquation = equationIn 2

    /// wᴴ X y.
    let between (equation: GenericEquation) (x: Matrix) : Polynomial =
        (Matrix.multiply equation.Left (Matrix.multiply x equation.Right))[0, 0]

    /// d/dt det(B + t X) at t = 0. With X = B2, B3 or ΔB(λ, μ) these are the partial derivatives in λ, μ and ε.
    let slope (equation: GenericEquation) (direction: Matrix) : Polynomial =
        let t = Variable.named "[t]"

        Matrix.add equation.At (Matrix.scale (Polynomial.ofVariable t) direction)
        |> Matrix.determinant
        |> Polynomial.derivative t
        |> Polynomial.substitute t Polynomial.zero

    /// The remainder modulo the determinants. They share no symbol, so it is zero exactly where they imply that.
    let reduce (equations: GenericEquation list) (p: Polynomial) : Polynomial =
        (p, equations)
        ||> List.fold (fun rest equation -> Division.remainder rest (Matrix.determinant equation.At))

    /// Reads a formula in which every name, capital or not, is a commuting symbol out of those that are listed.
    let expression (names: string list) (syntax: Syntax) : Expr =
        let admit (span: Span) (x: Expr) =
            match x with
            | Expr.Matrix name
            | Expr.Scalar name ->
                if not (List.contains name names) then
                    let known = String.concat ", " ("lambda" :: "mu" :: names)
                    Refuse.at span EquationError.Name $"{name} has no meaning in this formula; it may use {known}."

                Expr.Scalar name
            | _ -> x

        let x = Reader.expr { Reader.scope "lambda" [ "pi" ] with Admit = admit } syntax

        let isIrrational =
            function
            | Expr.Power(_, e) -> not e.IsInteger
            | part -> Expr.isFunction part

        if Expr.exists isIrrational x then
            Refuse.at
                syntax.Span
                EquationError.Syntax
                "A formula is rational, so it takes no roots or functions; use + - * / and integer powers."

        x

    let read (names: string list) (syntax: Syntax) : Ratio = Ratio.ofExpr (expression names syntax)
