namespace Twopar.Symbolic

open System
open System.Numerics

/// The exact number (Re + i Im) / Den, in lowest terms and with Den > 0.
type internal Gaussian =
    { Re: bigint
      Im: bigint
      Den: bigint }

    static member Create(re: bigint, im: bigint, den: bigint) : Gaussian =
        let bytes (n: bigint) = if n.IsZero then 0 else int (BigInteger.Log(abs n, 256.0))

        let size = max (bytes den) (max (bytes re) (bytes im))

        if size > Limits.numberBytes then
            Limits.exceeded "The number of bytes in an exact number" Limits.numberBytes "lower the powers"

        if size >= 16 then
            Work.spend (size / 16 + size * size / 2048)

        if den.IsOne then
            { Re = re; Im = im; Den = den }
        else
            let common = BigInteger.GreatestCommonDivisor(BigInteger.GreatestCommonDivisor(re, im), den)

            { Re = re / common; Im = im / common; Den = den / common }

    member x.IsZero: bool = x.Re.IsZero && x.Im.IsZero
    member x.IsOne: bool = x.Re.IsOne && x.Im.IsZero && x.Den.IsOne

    /// Whether it is written with a leading minus: a negative real, or a negative multiple of i.
    member x.IsNegative: bool = x.Re.Sign + x.Im.Sign < 0 && x.Re.Sign * x.Im.Sign = 0

    interface IRing<Gaussian> with
        member x.Negate() = { x with Re = -x.Re; Im = -x.Im }

        member x.Add y =
            Gaussian.Create(x.Re * y.Den + y.Re * x.Den, x.Im * y.Den + y.Im * x.Den, x.Den * y.Den)

        member x.Multiply y =
            if x.IsOne then y
            elif y.IsOne then x
            else Gaussian.Create(x.Re * y.Re - x.Im * y.Im, x.Re * y.Im + x.Im * y.Re, x.Den * y.Den)

module internal Gaussian =
    let ofInteger (n: bigint) : Gaussian = Gaussian.Create(n, 0I, 1I)
    let ofInt (n: int) : Gaussian = ofInteger (bigint n)
    let zero = ofInt 0
    let one = ofInt 1
    let i = Gaussian.Create(0I, 1I, 1I)

    let divisionByZero () : 'T =
        Refuse.because EquationError.DivisionByZero "This divides by zero; check the denominator."

    let inverse (x: Gaussian) : Gaussian =
        if x.IsZero then divisionByZero ()
        elif x.Im.IsZero then Gaussian.Create(x.Den * bigint x.Re.Sign, 0I, abs x.Re)
        else Gaussian.Create(x.Re * x.Den, -x.Im * x.Den, x.Re * x.Re + x.Im * x.Im)

    let rec power (x: Gaussian) (n: int) : Gaussian =
        match n with
        | 0 -> one
        | 1 -> x
        | _ when n < 0 -> power (inverse x) -n
        | _ -> power (x *. x) (n / 2) *. power x (n % 2)

    /// The k-th root of n ≥ 0, if that is an integer. Newton's iteration descends to its floor.
    let private integerRoot (k: int) (n: bigint) : bigint option =
        let rec descend (x: bigint) =
            Work.spend (1 + int (BigInteger.Log n) / 8)
            let next = (bigint (k - 1) * x + n / BigInteger.Pow(x, k - 1)) / bigint k
            if next < x then descend next else x

        if n.IsZero then
            Some n
        else
            let root = descend (1I <<< int (BigInteger.Log(n, 2.0)) / k + 1)
            if BigInteger.Pow(root, k) = n then Some root else None

    /// The principal k-th root of a real number, where it is exact.
    let tryRoot (k: int) (x: Gaussian) : Gaussian option =
        if not x.Im.IsZero || (x.Re.Sign < 0 && k <> 2) then
            None
        else
            (integerRoot k (abs x.Re), integerRoot k x.Den)
            ||> Option.map2 (fun top bottom -> Gaussian.Create(top, 0I, bottom) *. (if x.Re.Sign < 0 then i else one))

    /// The double nearest to top/bottom. The quotient is cut to 62 bits or so, and its last bit records a remainder.
    let private toDouble (top: bigint) (bottom: bigint) : float =
        if top.IsZero then
            0.0
        else
            let shift = 60 - int (BigInteger.Log(abs top, 2.0) - BigInteger.Log(bottom, 2.0))
            let above, below = abs top <<< max shift 0, bottom <<< max -shift 0
            let bits = int64 (above / below) ||| (if (above % below).IsZero then 0L else 1L)

            float top.Sign
            * float bits
            * Math.Pow(2.0, float (-shift / 2))
            * Math.Pow(2.0, float (shift / 2 - shift))

    let toComplex (x: Gaussian) : Complex = Complex(toDouble x.Re x.Den, toDouble x.Im x.Den)

    /// What is left of top/bottom after its nearest double, as a double again.
    let private restOf (top: bigint) (bottom: bigint) (nearest: float) : float =
        if nearest = 0.0 || Double.IsInfinity nearest then
            0.0
        else
            // The double is an integer times 2^-shift. Two factors keep each power of two in range.
            let shift = 60 - int (Math.Log(abs nearest, 2.0))

            let whole =
                bigint (nearest * Math.Pow(2.0, float (shift / 2)) * Math.Pow(2.0, float (shift - shift / 2)))

            let up, down = max shift 0, max -shift 0
            toDouble ((top <<< up) - (whole * bottom <<< down)) (bottom <<< up)

    /// The nearest doubles to the number, and to what remains of it.
    let toTwoComplex (x: Gaussian) : Complex * Complex =
        let value = toComplex x
        value, Complex(restOf x.Re x.Den value.Real, restOf x.Im x.Den value.Imaginary)

    /// Whether a double holds it without overflow, and without vanishing.
    let fitsDouble (x: Gaussian) : bool =
        let z = toComplex x
        let size = max (abs z.Real) (abs z.Imaginary)
        x.IsZero || (size > 0.0 && size <= Double.MaxValue)
