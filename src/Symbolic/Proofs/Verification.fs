namespace Twopar.Symbolic

open System.Collections.Generic

/// The outcome of an exact comparison.
type ClaimStatus =
    /// The two sides are equal for all values of their symbols.
    | Proved = 0
    /// They differ; the witness shows how.
    | Refuted = 1

/// A statement, and what came of comparing it with something that was derived independently.
[<Sealed>]
type Claim
    internal (name: string, statement: string, comparedWith: string, sizes: string, outcome: Result<string, string>) =

    /// A few words that tell it from the other claims.
    member _.Name: string = name

    /// Whether it holds.
    member _.Status: ClaimStatus = if Result.isOk outcome then ClaimStatus.Proved else ClaimStatus.Refuted

    /// What is claimed.
    member _.Statement: string = statement

    /// What it was compared with.
    member _.ComparedWith: string = comparedWith

    /// The sizes of matrices that the proof covers.
    member _.Sizes: string = sizes

    /// The evidence on one line: for a refuted claim, what should have been zero.
    member _.Witness: string =
        match outcome with
        | Ok witness
        | Error witness -> witness

    /// The status, the statement and the witness, on one line.
    override x.ToString() : string = $"{x.Status}: {name}: {statement} ({x.Witness})"

/// A piece of mathematics, for a terminal and for a paper.
[<Sealed>]
type Formula internal (eigenvalue: string, print: Print.Notation -> string) =
    let text, latex = print (Print.text eigenvalue), print (Print.latex eigenvalue)

    /// In the equation language.
    member _.Text: string = text

    /// The same, but a matrix has a line for each row, and its columns aligned.
    member internal _.Grid: string = print (Print.grid eigenvalue)

    /// For LaTeX's math mode, with amsmath.
    member _.Latex: string = latex

    /// The text.
    override _.ToString() : string = text

/// The small pencil B(λ, μ) of a nonlinear term.
[<Sealed>]
type TermPencil internal (term: Formula, sheets: int, size: int, pencil: Formula) =
    /// The function of λ that μ stands for.
    member _.Term: Formula = term

    /// How many values the term has over all choices of its roots.
    member _.Sheets: int = sheets

    /// The number of rows of B.
    member _.Size: int = size

    /// B1 + λ B2 + μ B3.
    member _.Pencil: Formula = pencil

/// An equation as the linear problem Δ1 z = λ Δ0 z, in blocks of the size of its matrices.
[<Sealed>]
type BlockLinearization internal (delta1: Formula, delta0: Formula) =
    /// The matrix on the left.
    member _.Delta1: Formula = delta1

    /// The matrix on the right.
    member _.Delta0: Formula = delta0

/// The claims that one call checked, with the pencils that they are about.
[<Sealed>]
type Verification
    internal
    (claims: Claim list, pencils: TermPencil list, linearization: BlockLinearization | null, approximated: Formula list)
    =
    internal new(claims: Claim list) = Verification(claims, [], null, [])

    /// Whether every claim holds.
    member _.IsProved: bool = claims |> List.forall (fun claim -> claim.Status = ClaimStatus.Proved)

    /// The claims. An equation needs none if no term has a pencil.
    member val Claims: IReadOnlyList<Claim> = Array.ofList claims

    /// The pencils that were proved.
    member val Pencils: IReadOnlyList<TermPencil> = Array.ofList pencils

    /// The terms that have no exact pencil. A search approximates them; refinement, bounds and counts use them as they are.
    member val Approximated: IReadOnlyList<Formula> = Array.ofList approximated

    /// The equation as a linear problem. It is null if that has more than 16 block rows or a term is approximated,
    /// for a given pencil that is refuted or is for one term of several, and where no equation was verified.
    member _.Linearization: BlockLinearization | null = linearization

    /// A line for each claim, which makes a good message for a failed assertion.
    override _.ToString() : string = claims |> List.map string |> String.concat "\n"
