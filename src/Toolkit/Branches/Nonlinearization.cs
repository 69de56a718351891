using MathNet.Numerics.LinearAlgebra;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using MathNetVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Twopar;

/// <summary>
/// M(λ) = A1 + λ A2 + g(λ) A3 on one branch, with what a method for nonlinear eigenproblems needs of it.
/// At each λ, g is continued along the straight line from the point of <see cref="Branch"/>.
/// </summary>
/// <example>
/// A step of Newton's method:
/// <code>
/// using var factors = m.Factor(lambda);
/// var u = factors.Solve(m.Apply(lambda, x, derivative: 1));
/// (x, lambda) = (u / (d * u), lambda - 1 / (d * u));
/// </code>
/// </example>
public sealed class Nonlinearization
{
    private readonly Form form;
    private Branch latest;

    internal Nonlinearization(Form form, Branch branch) => (this.form, Branch, latest) = (form, branch, branch);

    /// <summary>The branch g, at the point from which it is continued.</summary>
    public Branch Branch { get; }

    /// <summary>n, the size of M.</summary>
    public int Size => form.Large.Size;

    /// <summary>M(λ) x, or with a derivative of order k, M⁽ᵏ⁾(λ) x.</summary>
    /// <exception cref="TwoparException">x has the wrong length, or g or its derivative does not exist at λ.</exception>
    public MathNetVector Apply(Complex lambda, MathNetVector x, int derivative = 0) =>
        form.Large.Apply(Weights(lambda, derivative), Validation.Checked(x, Size, "x")).ToMathNet();

    /// <summary>M(λ), or its derivative of some order, as a matrix; sparse if all its terms are.</summary>
    /// <exception cref="TwoparException">g or its derivative does not exist at λ.</exception>
    public Coefficient Matrix(Complex lambda, int derivative = 0) => form.Large.Assemble(Weights(lambda, derivative));

    /// <summary>The factors of M(λ). At an eigenvalue they still solve, and give a large multiple of an eigenvector.</summary>
    /// <exception cref="TwoparException">λ is a pole, or the factors do not fit in memory.</exception>
    public Factorization Factor(Complex lambda) => new(form.Large.Analysis.Factor(Weights(lambda, 0)), Size);

    /// <summary>
    /// Wᴴ M(λ) V z = 0, lifted back to the small two-parameter problem with the matrices Wᴴ A_j V and the same second equation.
    /// That problem has the projected eigenvalues of every branch; their μ tells which are on this one.
    /// </summary>
    /// <param name="v">The basis V, of size n×p.</param>
    /// <param name="w">The test basis W, of the same size; V if none is given.</param>
    /// <exception cref="TwoparException">A basis has the wrong size, or is not finite.</exception>
    public TwoParameterProblem Project(Matrix<Complex> v, Matrix<Complex>? w = null)
    {
        ArgumentNullException.ThrowIfNull(v);
        w ??= v;
        if (v.RowCount != Size || w.RowCount != Size || v.ColumnCount != w.ColumnCount || v.ColumnCount == 0)
        {
            throw new TwoparException($"V is {v.RowCount}×{v.ColumnCount} and W is {w.RowCount}×{w.ColumnCount}, "
                + $"but both must have {Size} rows and the same number of columns, at least one.");
        }

        var (right, left) = (Basis(v, "V"), Basis(w, "W"));
        var image = Dense<Complex>.Uninitialized(Size, v.ColumnCount);
        var projected = form.Large.Map(matrix =>
        {
            matrix.Multiply(Complex.One, right, Complex.Zero, image);
            return Coefficient.Of(Products.Times(left, image, Op.Adjoint));
        });
        return new(projected.Summands, form.Pencils[0].Summands);
    }

    private static Dense<Complex> Basis(Matrix<Complex> columns, string name)
    {
        var basis = Coefficient.From(columns);
        Validation.CheckFinite(basis, name);
        return basis.ToDense<Complex>();
    }

    private Complex[] Weights(Complex lambda, int derivative)
    {
        var at = latest;
        if (at.Lambda != lambda)
            latest = at = Branch.Follow(lambda);
        if (derivative == 0)
            return form.Large.At(lambda, at.Mu);
        return form.Large.Along(derivative == 1 ? 1 : 0, at.Derivatives(derivative)[^1]);
    }
}

/// <summary>The factors of M(λ) at one λ. Several threads may solve with them at once.</summary>
public sealed class Factorization : IDisposable
{
    private readonly int size;
    private IFactorization? factors;

    internal Factorization(IFactorization factors, int size) => (this.factors, this.size) = (factors, size);

    /// <summary>M(λ)⁻¹ b.</summary>
    /// <exception cref="TwoparException">b has the wrong length.</exception>
    public MathNetVector Solve(MathNetVector b) => Solve(b, Op.None);

    /// <summary>M(λ)⁻ᴴ b.</summary>
    /// <exception cref="TwoparException">b has the wrong length.</exception>
    public MathNetVector SolveAdjoint(MathNetVector b) => Solve(b, Op.Adjoint);

    /// <summary>Frees the factors.</summary>
    public void Dispose() => Interlocked.Exchange(ref factors, null)?.Dispose();

    private MathNetVector Solve(MathNetVector b, Op op)
    {
        ObjectDisposedException.ThrowIf(factors is null, this);
        return factors.SolveInPlace(Validation.Checked(b, size, "b"), op).ToMathNet();
    }
}
