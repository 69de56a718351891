namespace Twopar.LinearAlgebra;

/// <summary>
/// Shares the factors of the rows that no thin matrix touches. With those rows first, Aᵀ = [B C], and partial pivoting on B alone gives
/// P [B C] = [L₁ 0; L₂ I] [U C₁; 0 C₂]. Only C₁ and C₂ differ between combinations, and they are linear in the weights.
/// </summary>
internal sealed class SharedDensePlan(DensePlan plan, IReadOnlyList<Coefficient> matrices, IReadOnlyList<Coefficient> thin, int[] kept)
    : SharedPlan(thin, kept.Length)
{
    private readonly int n = matrices[0].RowCount;

    public override IFactorization[] Factor<T>(WeightedSum common, IReadOnlyList<Complex[]> thinWeights)
    {
        int[] order = [.. Enumerable.Range(0, n).Except(kept), .. kept];
        var (sum, free) = (common.ToDense<T>(matrices), n - kept.Length);
        var transposed = Transposed(sum, order);
        var (b, pivots) = (transposed.ColumnRange(0, free), new int[free]);
        var isSingular = Lu.Factor(b, pivots) > 0;
        for (var i = 0; i < free; i++)
            if (b[i, i] == T.Zero)
                b[i, i] = Scalar.From<T>(common.TinyPivot);

        var factors = new Factors<T>(b, pivots, order, isSingular);
        Coefficient[] parts =
        [
            factors.Reduce(transposed.ColumnRange(free, kept.Length).To<Complex>()),
            .. Thin.Select(a => factors.Reduce(ScaledRows(a, kept, common).Transpose().ToDense<Complex>())),
        ];
        var results = new IFactorization[thinWeights.Count];
        Compute.For(results.Length, k =>
        {
            var c = Coefficient.Sum([(Complex.One, parts[0]), .. thinWeights[k].Zip(parts[1..])]);
            var complement = FactorComplement([c.SelectRows(Indices.Range(kept.Length, free)).Transpose()], []);
            results[k] = new Factorization<T>(factors, c.SelectRows(Indices.Range(free)), complement);
        });
        return results;
    }

    protected override double CommonCost(bool real) =>
        DensePlan.FactorCost(n, real, symmetric: false) * (1.1 + (6.0 * (1 + Thin.Count) * kept.Length / n));

    protected override double SolveCost(bool real) => plan.SolveCost(real) + (plan.SolveCost(real: false) * kept.Length / n);

    /// <summary>The matrix whose column k is row order[k].</summary>
    private static Dense<T> Transposed<T>(Dense<T> a, int[] order)
        where T : unmanaged, INumberBase<T>
    {
        var result = Dense<T>.Uninitialized(a.Columns, a.Rows);
        Chunks.For(a.Columns, 32, (first, count) =>
        {
            for (var k = 0; k < order.Length; k++)
                for (var j = first; j < first + count; j++)
                    result[j, k] = a[order[k], j];
        });
        return result;
    }

    /// <summary>P B = [L₁; L₂] U, and the rows of A in the order of the columns of [B C].</summary>
    private sealed record Factors<T>(Dense<T> B, int[] Pivots, int[] Order, bool IsSingular)
        where T : unmanaged, INumberBase<T>
    {
        /// <summary>[C₁; C₂] for some C.</summary>
        public Coefficient Reduce(Dense<Complex> c)
        {
            ComplexSides.Solve<T, Complex>(c, x => SolveLower(x, Op.None));
            return Coefficient.Of(c);
        }

        /// <summary>Solves with Pᵀ [L₁ 0; L₂ I], or with its transpose.</summary>
        public void SolveLower(Dense<T> x, Op op)
        {
            int free = B.Columns, rest = B.Rows - free;
            Dense<T> top = x.Block(0, 0, free, x.Columns), bottom = x.Block(free, 0, rest, x.Columns), below = B.Block(free, 0, rest, free);
            if (op == Op.None)
                Lu.Permute(x, Pivots);
            else
                Products.Multiply(-T.One, below, op, bottom, Op.None, T.One, top);
            Triangular.Solve(B.Block(0, 0, free, free), upper: false, unitDiagonal: true, op, top);
            if (op == Op.None)
                Products.Multiply(-T.One, below, op, top, Op.None, T.One, bottom);
            else
                Lu.Permute(x, Pivots, transpose: true);
        }

        public void SolveUpper(Dense<T> top, Op op) =>
            Triangular.Solve(B.Block(0, 0, B.Columns, B.Columns), upper: true, unitDiagonal: false, op, top);
    }

    /// <summary>One combination: the shared factors, its C₁, and the factors of its C₂ᵀ.</summary>
    private sealed class Factorization<T> : FactorizationBase
        where T : unmanaged, INumberBase<T>
    {
        private readonly Factors<T> shared;
        private readonly Coefficient coupling;
        private readonly IFactorization complement;

        public Factorization(Factors<T> shared, Coefficient coupling, IFactorization complement)
            : base(shared.B.Rows, !Scalar.IsComplex<T>() && coupling.IsReal && complement.IsReal)
        {
            (this.shared, this.coupling, this.complement) = (shared, coupling, complement);
            IsSingular = shared.IsSingular || complement.IsSingular;
        }

        protected override void Substitute<TVector>(Dense<TVector> b, bool transpose)
        {
            var x = b.Copy();
            var top = x.Block(0, 0, coupling.RowCount, b.Columns);
            var bottom = x.Block(top.Rows, 0, coupling.ColumnCount, b.Columns);
            if (transpose)
            {
                ComplexSides.Solve<T, TVector>(x, sides => shared.SolveLower(sides, Op.None));
                complement.Solve(bottom, Op.Transpose);
                coupling.Multiply(-TVector.One, bottom, TVector.One, top);
                ComplexSides.Solve<T, TVector>(top, sides => shared.SolveUpper(sides, Op.None));
                Indices.Scatter(x, shared.Order, b);
            }
            else
            {
                Indices.Gather(b, shared.Order, x);
                ComplexSides.Solve<T, TVector>(top, sides => shared.SolveUpper(sides, Op.Transpose));
                coupling.Multiply(-TVector.One, top, TVector.One, bottom, Op.Transpose);
                complement.Solve(bottom);
                ComplexSides.Solve<T, TVector>(x, sides => shared.SolveLower(sides, Op.Transpose));
                x.CopyTo(b);
            }
        }

        protected override Complex FindLogDeterminant()
        {
            var determinant = new PivotProduct();
            determinant.IncludeLu(shared.B, shared.Pivots);
            if (Indices.IsOdd(shared.Order))
                determinant.Negate();
            return determinant.Logarithm + complement.LogDeterminant();
        }

        protected override void Release() => complement.Dispose();
    }
}
