namespace Twopar.Symbolic

open System
open System.Globalization
open FParsec

/// What was written, and where.
type internal Syntax = { Node: Node; Span: Span }

and [<RequireQualifiedAccess>] internal Node =
    | Number of Gaussian
    | Name of string
    | Call of name: string * nameSpan: Span * arguments: Syntax list
    | Negative of Syntax
    | Reciprocal of Syntax
    | Sum of Syntax list
    | Product of Syntax list
    | Power of Syntax * exponent: Syntax

/// The grammar. Sums and products are lists, so only nesting, which is limited, makes a tree deep.
///
///     equation = sum ["=" sum]                   pencil = "[" sum {"," sum} {";" sum {"," sum}} "]"
///     sum      = product {("+" | "-") product}   product = signed {("*" | "/") signed}
///     signed   = ("+" | "-") signed | atom ["^" signed]
///     atom     = number | name | name "(" sum {"," sum} ")" | "(" sum ")"
///     condition = chain {("and" | "or") chain}   chain = sum relation sum {relation sum}
module internal Parser =
    /// The user state is the depth of nesting, in a cell: to FParsec a new state would count as input consumed.
    type private Parser<'T> = Parser<'T, int ref>

    let private startsName (c: char) : bool = Char.IsLetter c || c = '_'

    let private continuesName (c: char) : bool =
        startsName c || isDigit c || Char.GetUnicodeCategory c = UnicodeCategory.NonSpacingMark

    let isName (text: string) : bool = text.Length > 0 && startsName text[0] && String.forall continuesName text

    let private blanks: Parser<unit> = skipManySatisfy Char.IsWhiteSpace

    let private symbol (spellings: string) (label: string) : Parser<unit> = skipAnyOf spellings <?> label .>> blanks
    let private mark (c: char) : Parser<unit> = symbol (string c) $"'{c}'"
    let private operator (spellings: string) : Parser<unit> = symbol spellings "an operator"

    /// Adds the stretch of text that was read, without the blanks after it.
    let private spanned (parser: Parser<'T>) : Parser<'T * Span> =
        fun stream ->
            let start = int stream.Index

            let locate (result: 'T) =
                let trailing = Seq.initInfinite id |> Seq.find (fun n -> not (Char.IsWhiteSpace(stream.Peek(-n - 1))))

                result, { Column = start + 1; Length = int stream.Index - start - trailing }

            (parser |>> locate) stream

    let private located (parser: Parser<Node>) : Parser<Syntax> =
        spanned parser |>> fun (node, span) -> { Node = node; Span = span }

    let private nested (parser: Parser<'T>) : Parser<'T> =
        fun stream ->
            if stream.UserState.Value > Limits.nesting then
                Refuse.within { Column = int stream.Index; Length = 1 } (fun () ->
                    Limits.exceeded "The nesting of brackets, signs and powers" Limits.nesting "write it flatter")

            stream.UserState.Value <- stream.UserState.Value + 1
            let reply = parser stream
            stream.UserState.Value <- stream.UserState.Value - 1
            reply

    let private exactValue (literal: NumberLiteral) : Gaussian =
        let integer (digits: string) = bigint.Parse(digits, CultureInfo.InvariantCulture)
        let parts = literal.String.Split('e', 'E')
        let decimals = if literal.HasFraction then parts[0].Length - parts[0].IndexOf '.' - 1 else 0
        let exponent = if literal.HasExponent then integer parts[1] else 0I

        if abs exponent > 308I then
            Limits.exceeded "The decimal exponent" 308 "change the units"

        Gaussian.ofInteger (integer (parts[0].Replace(".", "")))
        *. Gaussian.power (Gaussian.ofInt 10) (int exponent - decimals)

    let private number: Parser<Node> =
        let format =
            NumberLiteralOptions.AllowFraction
            ||| NumberLiteralOptions.AllowFractionWOIntegerPart
            ||| NumberLiteralOptions.AllowExponent

        let imaginary = attempt (skipAnyOf "ij" .>> nextCharSatisfiesNot continuesName) <?> ""

        let value =
            spanned (numberLiteral format "a number")
            |>> fun (literal, span) -> Refuse.within span (fun () -> exactValue literal)

        pipe2 value (imaginary >>% Gaussian.i <|>% Gaussian.one) (fun x unit -> Node.Number(x *. unit))
        .>> blanks

    let private sum: Parser<Syntax> =
        let sum, sumRule = createParserForwardedToRef ()
        let signed, signedRule = createParserForwardedToRef ()
        let bracketed = between (mark '(') (mark ')') sum
        let arguments = between (mark '(') (mark ')') (sepBy1 sum (symbol "," ""))
        let minus = "-−–"

        let nameOrCall =
            pipe2 (spanned (many1Satisfy2 startsName continuesName .>> blanks)) (opt arguments <?> "")
            <| fun (name, span) argument ->
                match argument with
                | Some inner -> Node.Call(name, span, inner)
                | None -> Node.Name name

        let chain (join: Syntax list -> Node) (first: Parser<Syntax>) (next: Parser<Syntax>) =
            located (pipe2 first (many next) (fun head tail -> if tail.IsEmpty then head.Node else join (head :: tail)))

        let atom = located (number <|> nameOrCall <|> (bracketed |>> _.Node))

        let power =
            pipe2 atom (opt (operator "^" >>. signed))
            <| fun x exponent -> exponent |> Option.fold (fun _ e -> Node.Power(x, e)) x.Node

        let negative (operand: Parser<Syntax>) = located (operator minus >>. operand |>> Node.Negative)
        let reciprocal = located (operator "/" >>. signed |>> Node.Reciprocal)
        let product = chain Node.Product signed (operator "*·⋅×∗" >>. signed <|> reciprocal)

        signedRule.Value <-
            nested (negative signed <|> (operator "+" >>. signed) <|> located power)
            <?> "a number, a name or '('"

        sumRule.Value <- chain Node.Sum product (operator "+" >>. product <|> negative product)
        sum

    let private refuse (text: string) (error: ParserError) : 'T =
        let index = int error.Position.Index

        let expected =
            [ for message in ErrorMessageList.ToSortedArray error.Messages do
                  match message with
                  | Expected label when label <> "" -> label
                  | _ -> () ]

        let found, length = Advice.describe text index expected

        Refuse.at
            { Column = index + 1; Length = length }
            EquationError.Syntax
            $"""Expected {String.concat " or " expected}, but {found}."""

    let private parse (parser: Parser<'T>) (text: string) : 'T =
        if text.Length > Limits.length then
            Refuse.within { Column = Limits.length + 1; Length = text.Length - Limits.length } (fun () ->
                Limits.exceeded "The number of characters" Limits.length "shorten the text")

        match runParserOnString (blanks >>. parser .>> (eof <?> "the end")) (ref 0) "" text with
        | Success(result, _, _) -> result
        | Failure(_, error, _) -> refuse text error

    /// The text with single spaces for its line breaks and other blanks.
    let oneLine (text: string) : string = Text.RegularExpressions.Regex.Replace(text.Trim(), @"\s+", " ")

    let formula (text: string) : Syntax = parse sum text

    /// Left = right is read as left − right.
    let equation (text: string) : Syntax =
        let right = located (symbol "=" "" >>. sum |>> Node.Negative)

        let sides =
            pipe2 sum (opt right) (fun left -> Option.fold (fun _ other -> Node.Sum [ left; other ]) left.Node)

        parse (located sides) text

    /// The alternatives, each with the comparisons that must all hold.
    let condition (text: string) : (Syntax * (float -> float -> bool) * Syntax) list list =
        let relations: (string * (float -> float -> bool)) list =
            [ "<=", (<=); "≤", (<=); "<", (<); ">=", (>=); "≥", (>=); ">", (>); "==", (=); "!=", (<>) ]

        let relation =
            choice [ for sign, holds in relations -> stringReturn sign holds ] <?> "a comparison such as '<'"

        let word (spelling: string) =
            attempt (skipString spelling .>> nextCharSatisfiesNot continuesName) <?> $"'{spelling}'"

        let chain =
            pipe2 sum (many1 (relation .>> blanks .>>. sum))
            <| fun first rest ->
                rest |> List.mapFold (fun left (holds, right) -> (left, holds, right), right) first |> fst

        parse (sepBy1 (sepBy1 chain (word "and" .>> blanks) |>> List.concat) (word "or" .>> blanks)) text

    let pencil (text: string) : (Syntax list * Span) list =
        parse (between (mark '[') (mark ']') (sepEndBy1 (spanned (sepBy1 sum (mark ','))) (mark ';'))) text
