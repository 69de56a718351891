using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>Solves with A, given the factors of S A, or of S A S, for a diagonal S of powers of two.</summary>
internal sealed class ScaledFactorization(IFactorization scaled, double[] scales, bool bothSides = false) : IFactorization
{
    public bool IsReal => scaled.IsReal;

    public bool IsSingular => scaled.IsSingular;

    public int? NegativeEigenvalues => bothSides ? scaled.NegativeEigenvalues : null;

    /// <summary>What scaling adds to the logarithm of a determinant.</summary>
    public static double LogScale(double[]? scales, bool bothSides) =>
        (bothSides ? 2 : 1) * Math.Log(2) * (scales?.Sum(scale => (long)Math.ILogB(scale)) ?? 0);

    public void Solve<T>(Dense<T> b, Op op = Op.None)
        where T : unmanaged, INumberBase<T>
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Rows, scales.Length);
        if (bothSides || op == Op.None)
            ScaleRows(b);
        scaled.Solve(b, op);
        if (bothSides || op != Op.None)
            ScaleRows(b);
    }

    public Complex LogDeterminant() => scaled.LogDeterminant() - LogScale(scales, bothSides);

    public void Dispose() => scaled.Dispose();

    [MethodImpl(Simd.Hot)]
    private void ScaleRows<T>(Dense<T> b)
        where T : unmanaged, INumberBase<T>
    {
        for (var j = 0; j < b.Columns; j++)
        {
            var column = b.Column(j);
            for (var i = 0; i < column.Length; i++)
                column[i] = Scalar.Times(column[i], scales[i]);
        }
    }
}
