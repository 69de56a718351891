namespace Twopar.LinearAlgebra;

/// <summary>One way to factor the linear combinations of some matrices, with whatever analysis they all share.</summary>
internal abstract class FactorPlan
{
    /// <summary>The nominal rate of dense kernels, in real operations a second.</summary>
    protected const double FlopRate = 50e9;

    /// <summary>The nominal rate of a pass over memory, in bytes a second.</summary>
    protected const double ByteRate = 15e9;

    /// <summary>The ratio of row sums up to which pivoting is sound without scaling.</summary>
    public virtual double ToleratedSpread => 100;

    /// <summary>The modelled seconds of a factorization.</summary>
    public abstract double FactorCost(bool real);

    /// <summary>The modelled seconds of a solve with one right-hand side.</summary>
    public abstract double SolveCost(bool real);

    public abstract double FactorBytes(bool real);

    /// <summary>The cost by which plans are compared: a factorization and a typical number of solves.</summary>
    public double TypicalCost() => FactorCost(real: true) + (40 * SolveCost(real: true));

    /// <summary>The factors of the scaled sum.</summary>
    public abstract IFactorization Factor<T>(WeightedSum sum)
        where T : unmanaged, INumberBase<T>;

    /// <summary>The bytes of an entry.</summary>
    protected static double Size(bool real) => real ? 8 : 16;

    /// <summary>The real operations in a multiplication and an addition.</summary>
    protected static double Flops(bool real) => real ? 2 : 8;
}
