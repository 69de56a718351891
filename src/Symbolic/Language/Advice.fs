/// What a syntax error found, with the mend for what users of papers and of other languages tend to type.
module internal Twopar.Symbolic.Advice

open System
open System.Globalization

/// What stands before the character at fault, and what the parser expected in its place.
let private mend (before: string) (found: char) (expected: string list) : string option =
    let follows (suffix: string) = before.TrimEnd().EndsWith(suffix, StringComparison.Ordinal)
    let operandEnded = List.contains "an operator" expected
    let startsOperand = Char.IsLetterOrDigit found || found = '_' || found = '('

    match found with
    | '*' when follows "*" -> Some "write a power with ^"
    | _ when "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".IndexOf found >= 0 -> Some "write a power with ^"
    | _ when "₀₁₂₃₄₅₆₇₈₉".IndexOf found >= 0 -> Some "write an index with plain digits"
    | '√' -> Some "write sqrt(...)"
    | '\\' -> Some "write plain text, not LaTeX"
    | '\'' -> Some "there is no transpose, so give it a name of its own"
    | '=' when follows "=" -> Some "write one ="
    | '.' when operandEnded -> Some "write * / ^ without a point"
    | ',' when operandEnded -> Some "write decimals with a point"
    | ')' when List.contains "the end" expected -> Some "no '(' is open"
    | '[' when before.Trim() = "[" -> Some "write a pencil as [a, b; c, d]"
    | '['
    | '{' when not operandEnded -> Some "group with round brackets"
    | _ when not (operandEnded && startsOperand) -> None
    | _ when List.exists follows Functions.names -> Some $"write {List.find follows Functions.names}(...)"
    | _ when List.contains "','" expected -> Some "put ',' between entries, ';' between rows and * between factors"
    | _ -> Some "write * between factors"

/// The end of the message, and how many characters are at fault. Only a visible character is quoted.
let describe (text: string) (index: int) (expected: string list) : string * int =
    let code (point: int) = "found the character U+" + point.ToString("X4", CultureInfo.InvariantCulture)

    match Seq.tryItem index text with
    | None -> "the text ends", 0
    | Some _ when Char.IsSurrogatePair(text, index) ->
        code (Char.ConvertToUtf32(text, index)) + "; type it as a plain letter or sign", 2
    | Some c when c > ' ' && c <= '~' || Char.IsLetterOrDigit c || Char.IsSymbol c || Char.IsNumber c ->
        match mend (text.Substring(0, index)) c expected with
        | Some advice -> $"found '{c}'; {advice}", 1
        | None -> $"found '{c}'", 1
    | Some c -> code (int c), 1
