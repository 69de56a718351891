namespace Twopar.Symbolic

open System

/// Why a text was refused.
type EquationError =
    /// The text is not in the equation language.
    | Syntax = 0
    /// An equation is not linear in its matrices.
    | NotLinearInMatrices = 1
    /// A pencil, or an equation of a two-parameter problem, is not linear in λ and μ.
    | NotLinearInParameters = 2
    /// A pencil is given for an equation in which no term can have one.
    | NoPencil = 3
    /// The text calls a function that the language does not have.
    | UnknownFunction = 4
    /// A name cannot stand where it does, or the eigenvalue does not occur.
    | Name = 5
    /// A denominator is identically zero.
    | DivisionByZero = 6
    /// The text is past a limit on length, nesting, degree, the size of an expansion, or relations between roots.
    | Limit = 7

/// An equation, a pencil or a formula was refused. The message is one line, with the cause and the mend.
[<Sealed>]
type EquationException internal (kind: EquationError, reason: string, subject: string, column: int, length: int) =
    inherit Exception(if column > 0 then $"Column {column} of the {subject}: {reason}" else reason)

    /// The kind of fault.
    member _.Kind: EquationError = kind

    /// The message without its column.
    member _.Reason: string = reason

    /// Which text is at fault: "equation", "pencil" or "formula".
    member _.Subject: string = subject

    /// Where the fault starts, counting UTF-16 characters from 1 across line breaks; 0 if it is not in the text.
    member _.Column: int = column

    /// How many characters are at fault; 0 where something is missing at the end.
    member _.Length: int = length

/// A stretch of the user's text.
type internal Span = { Column: int; Length: int }

module internal Refuse =
    let at (span: Span) (kind: EquationError) (reason: string) : 'T =
        raise (EquationException(kind, reason, "equation", span.Column, span.Length))

    /// For the algebra, which does not know the text: the enclosing `within` supplies the place.
    let because (kind: EquationError) (reason: string) : 'T = at { Column = 0; Length = 0 } kind reason

    let within (span: Span) (compute: unit -> 'T) : 'T =
        try
            compute ()
        with :? EquationException as error when error.Column = 0 ->
            at span error.Kind error.Reason
