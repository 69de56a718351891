namespace Twopar.Symbolic

/// Exact arithmetic, of numbers and of polynomials.
type internal IRing<'T> =
    abstract Add: 'T -> 'T
    abstract Multiply: 'T -> 'T
    abstract Negate: unit -> 'T

/// The exact operators carry a dot, since F# overloads the plain ones for public types only.
[<AutoOpen>]
module internal Ring =
    let (+.) (x: 'T :> IRing<'T>) (y: 'T) : 'T = x.Add y
    let (-.) (x: 'T :> IRing<'T>) (y: 'T) : 'T = x.Add(y.Negate())
    let ( *. ) (x: 'T :> IRing<'T>) (y: 'T) : 'T = x.Multiply y
    let (~-.) (x: 'T :> IRing<'T>) : 'T = x.Negate()
