using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>Solves with A, given the factors of diag(scales) A for scales that are powers of two.</summary>
internal sealed class ScaledFactorization(IFactorization scaled, double[] scales) : IFactorization
{
    public bool IsReal => scaled.IsReal;

    public bool IsSingular => scaled.IsSingular;

    [MethodImpl(Simd.Hot)]
    public static void ScaleRows<T>(Dense<T> b, double[]? scales)
        where T : unmanaged, INumberBase<T>
    {
        for (var j = 0; j < b.Columns && scales is not null; j++)
        {
            var column = b.Column(j);
            for (var i = 0; i < column.Length; i++)
                column[i] = Scalar.Times(column[i], scales[i]);
        }
    }

    public void Solve<T>(Dense<T> b, Op op = Op.None)
        where T : unmanaged, INumberBase<T>
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Rows, scales.Length);
        if (op == Op.None)
            ScaleRows(b, scales);
        scaled.Solve(b, op);
        if (op != Op.None)
            ScaleRows(b, scales);
    }

    public Complex LogDeterminant() => scaled.LogDeterminant() - (Math.Log(2) * scales.Sum(scale => (long)Math.ILogB(scale)));

    public void Dispose() => scaled.Dispose();
}
