using Twopar.LinearAlgebra;
using MathNetVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Twopar;

public abstract partial class Coefficient
{
    /// <summary>The product with a vector, such as an eigenvector.</summary>
    /// <exception cref="TwoparException">The vector's length is not the number of columns.</exception>
    public static MathNetVector operator *(Coefficient matrix, MathNetVector vector)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        ArgumentNullException.ThrowIfNull(vector);
        return vector.Count == matrix.ColumnCount
            ? matrix.Times(Vec.From(vector)).ToMathNet()
            : throw new TwoparException($"A {matrix} matrix cannot multiply a vector of length {vector.Count}.");
    }
}
