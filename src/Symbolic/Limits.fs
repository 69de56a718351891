namespace Twopar.Symbolic

open System
open System.Threading

/// What keeps any text from exhausting the stack, the memory or the user's patience.
module internal Limits =
    /// Characters in a text.
    let length = 50_000

    /// Brackets, signs and powers inside each other.
    let nesting = 32

    /// The degree in λ of p and of q, where a term satisfies g^k = p/q.
    let degree = 128

    /// The k of g^k = p/q. A term with more sheets goes without a pencil.
    let sheets = 64

    /// An integer exponent, and the numerator and the denominator of a fraction that is to count as a root.
    let exponent = 1000

    /// Bytes in an exact number: about 10,000 digits.
    let numberBytes = 4096

    /// Summands once the brackets around matrices and roots are multiplied out.
    let summands = 512

    /// Operations on single terms of polynomials, in one call.
    let steps = 4_000_000L

    let exceeded (what: string) (limit: int) (mend: string) : 'T =
        Refuse.because EquationError.Limit $"{what} is past the limit of {limit}; {mend}."

/// The steps that the running call may still take. It is ambient so that polynomials can have plain operators,
/// and it counts steps rather than seconds so that a text is accepted or refused alike on every machine.
module internal Work =
    type private Allowance = { mutable Left: int64; Token: CancellationToken }

    let private current = new ThreadLocal<Allowance option>()

    let private under (allowance: Allowance) (compute: unit -> 'T) : 'T =
        let outer = current.Value
        current.Value <- Some allowance

        try
            compute ()
        finally
            current.Value <- outer

    let bounded (token: CancellationToken) (compute: unit -> 'T) : 'T =
        token.ThrowIfCancellationRequested()
        under { Left = Limits.steps; Token = token } compute

    /// A bounded call that reads a text. A refusal names that text, and without a place of its own covers all of it.
    let reading (subject: string) (text: string) (token: CancellationToken) (compute: unit -> 'T) : 'T =
        if obj.ReferenceEquals(text, null) then
            nullArg subject

        try
            bounded token (fun () -> Refuse.within { Column = 1; Length = text.Length } compute)
        with :? EquationException as error when error.Subject <> subject ->
            raise (EquationException(error.Kind, error.Reason, subject, error.Column, error.Length))

    let spend (steps: int) : unit =
        match current.Value with
        | None -> ()
        | Some allowance ->
            allowance.Token.ThrowIfCancellationRequested()
            allowance.Left <- allowance.Left - int64 steps

            if allowance.Left < 0L then
                Limits.exceeded
                    "The number of steps in the exact expansion"
                    (int Limits.steps)
                    "lower the powers, or write numbers or single names for groups of scalars"

    /// Tries a simplification that may be left out: None if it meets a limit or takes more than so many steps.
    let attempt (steps: int) (compute: unit -> 'T) : 'T option =
        let token, granted =
            match current.Value with
            | Some outer -> outer.Token, Math.Min(int64 steps, outer.Left / 2L)
            | None -> CancellationToken.None, int64 steps

        let allowance = { Left = granted; Token = token }

        let result =
            try
                Some(under allowance compute)
            with :? EquationException as error when error.Kind = EquationError.Limit ->
                None

        spend (int (granted - max 0L allowance.Left))
        result

    /// Tries what may take half of the steps that are left.
    let attemptAtLength (compute: unit -> 'T) : 'T option = attempt (int Limits.steps) compute
