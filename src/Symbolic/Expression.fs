namespace Twopar.Symbolic

open System.Collections.Generic
open System.Numerics
open System.Threading

/// An expression as a function of its names' values, and whether those of the real names make it real.
[<NoComparison; NoEquality>]
type internal Compiled = { At: IReadOnlyDictionary<string, Complex> -> Complex; IsReal: bool }

/// The names that an expression may use, and the values of the cylinder functions.
[<Sealed>]
type internal Vocabulary(complexNames: string seq, realNames: string seq, cylinder: CylinderFunction) =
    let known = [ for name in complexNames -> name, false ] @ [ for name in realNames -> name, true ]
    let real (x: float) = Complex(x, 0.0)

    /// These are not analytic, so an equation cannot have them.
    let parts: (string * (Complex -> float)) list =
        [ "re", _.Real; "im", _.Imaginary; "abs", _.Magnitude; "arg", Principal.Argument ]

    let constant (value: Complex) = { At = (fun _ -> value); IsReal = value.Imaginary = 0.0 }
    let map (f: Complex -> Complex) (x: Compiled) = { x with At = x.At >> f }

    let map2 (f: Complex -> Complex -> Complex) (x: Compiled) (y: Compiled) =
        { At = fun values -> f (x.At values) (y.At values)
          IsReal = x.IsReal && y.IsReal }

    let find (name: string) =
        known |> List.tryFind (fun (other, _) -> Reader.spelled other = Reader.spelled name)

    let named (name: string) (span: Span) =
        match name, find name with
        | "i", _ -> constant Complex.ImaginaryOne
        | _, Some(key, isReal) -> { At = (fun values -> values[key]); IsReal = isReal }
        | "pi", None -> constant (real System.Math.PI)
        | _, None ->
            let names = if known.IsEmpty then "numbers" else String.concat ", " (List.map fst known)
            Refuse.at span EquationError.Name $"{name} has no value here; the expression may use {names}."

    /// A long sum or product is a loop, so that it needs no deep stack.
    let chain (step: Syntax -> Complex -> Complex -> Complex) (start: Complex) (operands: (Syntax * Compiled) list) =
        let steps = [ for syntax, x in operands -> step syntax, x.At ]

        { At = fun values -> steps |> List.fold (fun total (next, x) -> next total (x values)) start
          IsReal = operands |> List.forall (snd >> _.IsReal) }

    let rec compile (syntax: Syntax) : Compiled =
        match syntax.Node with
        | Node.Number n ->
            Refuse.within syntax.Span (fun () -> Expr.checkRange (Expr.Number n))
            constant (Gaussian.toComplex n)
        | Node.Name name -> named name syntax.Span
        | Node.Negative inner -> map (~-) (compile inner)
        | Node.Sum summands -> chain (fun _ -> (+)) Complex.Zero [ for x in summands -> x, compile x ]
        | Node.Product factors ->
            [ for x in factors -> x, compile x ]
            |> chain (fun x -> if x.Node.IsReciprocal then (/) else (*)) Complex.One
        // Only a product holds one, and divides by it.
        | Node.Reciprocal divisor -> compile divisor
        | Node.Power(x, y) -> map2 (fun z e -> Principal.Raise(z, e)) (compile x) (compile y)
        | Node.Call("sqrt", _, [ x ]) -> map (fun z -> Principal.Root(z, 2)) (compile x)
        | Node.Call(Functions.Named parts part, _, [ x ]) -> { map (part >> real) (compile x) with IsReal = true }
        | Node.Call(Functions.Named Functions.elementary f, _, [ x ]) ->
            map (fun z -> Principal.Apply(f, z)) (compile x)
        | Node.Call(Functions.Named Functions.bessel kind, _, [ order; x ]) ->
            let value = map2 (fun n z -> Principal.Bessel(cylinder, kind, n, z)) (compile order) (compile x)

            { value with
                IsReal = value.IsReal && kind <> BesselKind.Hankel1 && kind <> BesselKind.Hankel2 }
        | Node.Call(name, span, _) -> Reader.badCall (List.map fst parts @ Functions.names) name span

    member _.Compile(syntax: Syntax) : Compiled = compile syntax

    /// The names of the vocabulary that occur, as it spells them.
    member _.NamesIn(syntax: Syntax list) : string[] =
        List.collect Reader.occurrences syntax
        |> List.choose (_.Name >> find)
        |> List.map fst
        |> List.distinct
        |> Array.ofList

/// A number computed from named values, such as w/re(k). It has the language's functions, and re, im, abs and arg.
[<Sealed>]
type internal Expression private (compiled: Compiled, names: string[]) =
    /// Throws EquationException, with the column, for a text that it refuses.
    static member Parse(text: string, vocabulary: Vocabulary) : Expression =
        Work.reading "expression" text CancellationToken.None (fun () ->
            let syntax = Parser.formula text
            Expression(vocabulary.Compile syntax, vocabulary.NamesIn [ syntax ]))

    /// The names whose values it needs.
    member _.Names: string[] = names

    /// Whether it is real, at least where no root, logarithm or power of a negative number is taken.
    member _.IsReal: bool = compiled.IsReal

    /// It may be called from several threads. The value is not finite where it divides by zero.
    member _.Evaluate(values: IReadOnlyDictionary<string, Complex>) : Complex = compiled.At values

/// Comparisons of real expressions, such as 0 < re(k) <= 5 and abs(im(k)) < 1.
[<Sealed>]
type internal Condition
    private (alternatives: (Compiled * (float -> float -> bool) * Compiled) list list, names: string[]) =
    /// Throws EquationException, with the column, for a text that it refuses. Each side must be real.
    static member Parse(text: string, vocabulary: Vocabulary) : Condition =
        let side (syntax: Syntax) =
            match vocabulary.Compile syntax with
            | x when x.IsReal -> x
            | _ ->
                Refuse.at
                    syntax.Span
                    EquationError.Syntax
                    "This may be complex, so it has no order; compare its re, im or abs."

        Work.reading "comparison" text CancellationToken.None (fun () ->
            let parsed = Parser.condition text

            Condition(
                parsed |> List.map (List.map (fun (left, holds, right) -> side left, holds, side right)),
                vocabulary.NamesIn(List.concat parsed |> List.collect (fun (left, _, right) -> [ left; right ]))
            ))

    /// The names whose values it needs.
    member _.Names: string[] = names

    /// A comparison with a side that turns out complex or NaN does not hold.
    member _.Holds(values: IReadOnlyDictionary<string, Complex>) : bool =
        let isReal (z: Complex) = z.Imaginary = 0.0 && not (System.Double.IsNaN z.Real)

        let compares (left: Compiled, holds: float -> float -> bool, right: Compiled) =
            let x, y = left.At values, right.At values
            isReal x && isReal y && holds x.Real y.Real

        List.exists (List.forall compares) alternatives
