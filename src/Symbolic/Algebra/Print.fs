/// Expressions as text, which the parser reads back, and as LaTeX.
module internal Twopar.Symbolic.Print

open System.Globalization
open System.Numerics
open System.Text.RegularExpressions

/// How tightly a printed expression holds together.
type Binding =
    | Loose = 0
    | Product = 1
    | Power = 2
    | Atom = 3

type Printed = { Text: string; Binding: Binding }

/// What differs between text and LaTeX.
type Notation =
    { Eigenvalue: string
      Name: string -> string
      Brackets: string -> string
      Times: string list -> string
      Over: Printed -> Printed -> string
      Scientific: string -> int -> Printed
      Sqrt: string -> string
      Raise: string -> Printed -> string
      Apply: Elementary -> string -> string
      Bessel: BesselKind -> string -> string -> string
      Matrix: string list list -> string }

let private printed (binding: Binding) (text: string) : Printed = { Text = text; Binding = binding }
let private digits (n: bigint) : string = n.ToString CultureInfo.InvariantCulture

let private atLeast (binding: Binding) (brackets: string -> string) (x: Printed) : string =
    if x.Binding >= binding then x.Text else brackets x.Text

let private exponent (e: Exponent) : Printed =
    if e.IsInteger then
        printed Binding.Atom (string e.Top)
    else
        printed Binding.Product $"{e.Top}/{e.Bottom}"

let text (eigenvalue: string) : Notation =
    let brackets inner = "(" + inner + ")"

    { Eigenvalue = eigenvalue
      Name = id
      Brackets = brackets
      Times = String.concat "*"
      Over = fun above below -> atLeast Binding.Product brackets above + "/" + atLeast Binding.Power brackets below
      Scientific = fun mantissa exponent -> printed Binding.Atom (mantissa + "e" + string exponent)
      Sqrt = fun inner -> "sqrt" + brackets inner
      Raise = fun x e -> x + "^" + atLeast Binding.Atom brackets e
      Apply = fun f x -> Functions.nameIn Functions.elementary f + brackets x
      Bessel = fun kind order x -> Functions.nameIn Functions.bessel kind + brackets (order + ", " + x)
      Matrix = fun rows -> "[" + String.concat "; " (List.map (String.concat ", ") rows) + "]" }

/// Text in which a matrix has a line for each row, and its columns aligned.
let grid (eigenvalue: string) : Notation =
    let aligned (rows: string list list) =
        let widths = rows |> List.transpose |> List.map (List.map String.length >> List.max)
        let line (row: string list) = (row, widths) ||> List.map2 (fun entry width -> entry.PadLeft width)
        rows |> List.map (fun row -> "[ " + String.concat "   " (line row) + " ]") |> String.concat "\n"

    { text eigenvalue with Matrix = aligned }

let private greek: string list =
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau phi chi psi omega \
     Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
        .Split
        ' '
    |> List.ofArray

let private greekLetters = "αβγδεζηθικλμνξπρστφχψωΓΔΘΛΞΠΣΦΨΩ"

/// W1 becomes W_{1}, and omega_p becomes \omega_{p}.
let private latexName (name: string) : string =
    let word (part: string) =
        if List.contains part greek then
            "\\" + part
        elif part.Length > 1 && not (Seq.forall System.Char.IsDigit part) then
            "\\mathit{" + part.Replace("_", "\\_") + "}"
        elif part.Length = 1 && greekLetters.Contains part then
            "\\" + greek[greekLetters.IndexOf part[0]]
        else
            part.Replace("_", "\\_")

    let parts = Regex.Match(name, @"^(\p{L}+)(?:_(.+)|([0-9]+))$").Groups

    if parts[0].Success then
        word parts[1].Value + "_{" + word (parts[2].Value + parts[3].Value) + "}"
    else
        word name

let latex (eigenvalue: string) : Notation =
    let brackets inner = "\\left(" + inner + "\\right)"

    let cylinder (kind: BesselKind) =
        match kind with
        | BesselKind.Hankel1 -> "H^{(1)}"
        | BesselKind.Hankel2 -> "H^{(2)}"
        | _ -> string kind

    { Eigenvalue = eigenvalue
      Name = latexName
      Brackets = brackets
      Times = List.reduce (fun left right -> left + (if System.Char.IsDigit right[0] then " \\cdot " else " ") + right)
      Over = fun above below -> "\\frac{" + above.Text + "}{" + below.Text + "}"
      Scientific = fun mantissa exponent -> printed Binding.Product (mantissa + " \\cdot 10^{" + string exponent + "}")
      Sqrt = fun inner -> "\\sqrt{" + inner + "}"
      Raise = fun x e -> x + "^{" + e.Text + "}"
      Apply = fun f x -> "\\" + Functions.nameIn Functions.elementary f + brackets x
      Bessel = fun kind order x -> cylinder kind + "_{" + order + "}" + brackets x
      Matrix =
        fun rows ->
            let body = rows |> List.map (String.concat " & ") |> String.concat " \\\\ "

            // A bmatrix has ten columns at most.
            if rows.Head.Length <= 10 then
                "\\begin{bmatrix} " + body + " \\end{bmatrix}"
            else
                "\\left[\\begin{array}{"
                + String.replicate rows.Head.Length "c"
                + "} "
                + body
                + " \\end{array}\\right]" }

/// A positive rational: as a decimal where that ends, and otherwise as a fraction.
let private rational (notation: Notation) (top: bigint) (bottom: bigint) : Printed =
    let places = int (BigInteger.Log(bottom, 2.0)) + 1
    let scaled = top * BigInteger.Pow(10I, places)

    if (scaled % bottom).IsZero then
        let all = digits (scaled / bottom)
        let significant, point = all.TrimEnd '0', all.Length - places

        let withPoint (at: int) (figures: string) =
            if figures.Length > at then figures.Insert(at, ".") else figures.PadRight(at, '0')

        if point < -4 || point > significant.Length + 6 then
            notation.Scientific (withPoint 1 significant) (point - 1)
        else
            printed Binding.Atom (withPoint (max point 1) (String.replicate (max 0 (1 - point)) "0" + significant))
    else
        printed
            Binding.Product
            (notation.Over (printed Binding.Atom (digits top)) (printed Binding.Atom (digits bottom)))

let rec private print (notation: Notation) (x: Expr) : Printed =
    let operand binding = print notation >> atLeast binding notation.Brackets
    let name = notation.Name >> printed Binding.Atom
    Work.spend 1

    let times (factors: Expr list) =
        match factors with
        | [] -> print notation Expr.one
        | [ single ] -> print notation single
        | _ -> printed Binding.Product (notation.Times(List.map (operand Binding.Product) factors))

    let signed (part: Expr) =
        match part with
        | Expr.Negated positive -> " - " + operand Binding.Product positive
        | _ -> " + " + (print notation part).Text

    match x with
    | Expr.Negated positive -> printed Binding.Loose ("-" + operand Binding.Product positive)
    | Expr.Number n when n.IsZero -> printed Binding.Atom "0"
    | Expr.Number n when n = Gaussian.i -> name "i"
    | Expr.Number n when n.Im.IsZero -> rational notation n.Re n.Den
    | Expr.Number n when n.Re.IsZero -> times [ Expr.Number(n *. -.Gaussian.i); Expr.Number Gaussian.i ]
    | Expr.Number n ->
        let part re im = Expr.Number(Gaussian.Create(re, im, n.Den))
        print notation (Expr.Sum [ part n.Re 0I; part 0I n.Im ])
    | Expr.Scalar symbol
    | Expr.Matrix symbol -> name symbol
    | Expr.Lambda -> name notation.Eigenvalue
    | Expr.Mu -> name "mu"
    | Expr.Pi -> name "pi"
    | Expr.Raise(inner, e) -> printed Binding.Power (notation.Raise (operand Binding.Atom inner) (print notation e))
    | Expr.Apply(f, inner) -> printed Binding.Atom (notation.Apply f (print notation inner).Text)
    | Expr.Bessel(kind, order, inner) ->
        printed Binding.Atom (notation.Bessel kind (print notation order).Text (print notation inner).Text)
    | Expr.Sum parts ->
        printed Binding.Loose ((print notation parts.Head).Text + String.concat "" (List.map signed parts.Tail))
    | Expr.Power(inner, { Top = 1; Bottom = 2 }) -> printed Binding.Atom (notation.Sqrt (print notation inner).Text)
    | Expr.Power(inner, e) when e.Top > 0 ->
        printed Binding.Power (notation.Raise (operand Binding.Atom inner) (exponent e))
    | Expr.Power _
    | Expr.Product _ ->
        match Expr.fraction x with
        | above, [] -> times above
        | above, below -> printed Binding.Product (notation.Over (times above) (times below))

let expr (notation: Notation) (x: Expr) : string = (print notation x).Text

let matrix (notation: Notation) (entries: Expr[,]) : string =
    notation.Matrix
        [ for row in 0 .. entries.GetLength 0 - 1 -> [ for entry in entries[row, *] -> expr notation entry ] ]

/// Leaves out the middle of a long formula, for a one-line message. The ends of a series say the most about it.
let abridged (formula: string) : string =
    let kept = 80

    if formula.Length <= 2 * kept then
        formula
    else
        formula.Substring(0, kept) + " ... " + formula.Substring(formula.Length - kept)
