namespace Twopar.Symbolic

/// B1 + λ B2 + μ B3, with entries that are expressions in the scalars.
type internal ScalarPencil =
    {
        B1: Expr[,]
        B2: Expr[,]
        B3: Expr[,]
        /// As [a, b; c, d].
        Text: string
    }

    member x.Size: int = x.B1.GetLength 0

/// A nonlinear term g(λ), with g^k = p(λ)/q(λ).
[<NoComparison>]
type internal Term =
    {
        Text: string
        /// The summand in which it first appears.
        Span: Span
        /// k. The other sheets are g exp(2πij/k).
        Sheets: int
        /// g as it was written, with principal roots.
        Value: Expr
        /// dg/dλ on the same sheet.
        Derivative: Expr
        /// Its determinant is a constant times q μ^k − p, and B3 has rank k.
        Pencil: ScalarPencil
        /// The exact form, for proofs.
        Exact: Nonlinearity
    }

/// A matrix A_j with what multiplies it: Constant + λ Lambda + μ Mu + Σ_t Terms[t] g_t(λ).
type internal MatrixPart =
    {
        Name: string
        Column: int
        Constant: Expr
        Lambda: Expr
        /// Zero but in a two-parameter problem.
        Mu: Expr
        Terms: Expr[]
    }

    member x.IsIdentity: bool = x.Name = "I"

/// What came of a user's pencil.
type internal PencilCheck =
    {
        IsProved: bool
        /// One line: what μ stands for, or the determinant, what should divide it, and the remainder.
        Message: string
        /// The index of the term that it is a pencil of; −1 if refuted.
        Term: int
        /// If proved, the pencil rewritten so that μ is that term's g, without the scalar factor that the user's μ may hold.
        Pencil: ScalarPencil
        /// The pencil as the user gave it, printed as [a, b; c, d].
        Given: string
    }
