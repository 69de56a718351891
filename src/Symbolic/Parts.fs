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

/// A nonlinear term g(λ). It has a pencil if g^k = p(λ)/q(λ).
[<NoComparison>]
type internal Term =
    {
        Text: string
        /// The summand in which it first appears.
        Span: Span
        /// k, or 1 without a pencil. The other sheets are g exp(2πij/k).
        Sheets: int
        /// g as it was written, with principal values.
        Value: Expr
        /// dg/dλ on the same sheet.
        Derivative: Expr
        /// Its determinant is a constant times q μ^k − p, and B3 has rank k. Null if the term has no pencil.
        Pencil: ScalarPencil | null
        /// Those of Value, with or without a pencil.
        Singularities: Singularity[]
        /// The exact form of a term with a pencil, for proofs.
        Exact: Nonlinearity option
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
        /// The index of the term that it is a pencil of; −1 if it is refuted, or is for a sum of terms or a part of one.
        Term: int
        /// The pencil, rewritten if it is a term's so that μ is that g, without the scalar factor that the user's μ may hold.
        Pencil: ScalarPencil
        /// What the μ of Pencil stands for.
        Mu: string
        /// The pencil as the user gave it, printed as [a, b; c, d].
        Given: string
        /// The pencil as it was typed.
        Text: string
        /// If the pencil stands for all that is nonlinear, the equation with Pencil's μ in place of that.
        FirstEquation: MatrixPart[] | null
    }
