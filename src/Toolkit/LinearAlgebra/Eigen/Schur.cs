namespace Twopar.LinearAlgebra;

/// <summary>The Schur decomposition A = Z T Zᴴ. For real A it is real, with a standardized 2×2 block in T for each complex pair.</summary>
internal sealed unsafe class Schur<T>
    where T : unmanaged, INumberBase<T>
{
    /// <summary>Decomposes a copy of <paramref name="a"/>, without balancing.</summary>
    /// <exception cref="NoConvergenceException">An entry is NaN or infinite, or the iteration failed.</exception>
    public Schur(Dense<T> a)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(a.Columns, a.Rows);
        Form = a.Copy();
        var scale = PowerOfTwo.Normalize(Form);
        Vectors = Decompose(Form, vectors: true);
        PowerOfTwo.Scale(Form, 1 / scale);
        Values = EigenvaluesOf(Form);
    }

    /// <summary>T.</summary>
    public Dense<T> Form { get; }

    /// <summary>Z.</summary>
    public Dense<T> Vectors { get; }

    /// <summary>The eigenvalues in the order of T's diagonal. A pair of a real matrix is exactly conjugate, the upper one first.</summary>
    public Complex[] Values { get; private set; }

    /// <summary>
    /// Overwrites a matrix whose largest entries are about one with T, and returns Z. Without vectors, only T's diagonal blocks are right.
    /// </summary>
    public static Dense<T> Decompose(Dense<T> a, bool vectors)
    {
        var z = Hessenberg.Reduce(a, vectors);
        fixed (T* form = a, columns = z)
            QrIteration<T>.Run(new(new(form, a), new(columns, z)));
        return z;
    }

    /// <summary>The eigenvalues of a Schur form.</summary>
    public static Complex[] EigenvaluesOf(Dense<T> form)
    {
        fixed (T* entries = form)
            return new SchurForm<T>(new(entries, form), default).Eigenvalues(form.Rows);
    }

    /// <summary>
    /// Reorders the decomposition so that the key of the eigenvalues ascends. Equal keys keep their order, NaN goes last,
    /// and a pair has the smaller of its keys. Blocks too close to be exchanged stably stay as they are.
    /// </summary>
    public void Sort(Func<Complex, double> key)
    {
        var keys = new double[Values.Length];
        for (var i = 0; i < keys.Length; i++)
            keys[i] = key(Values[i]) is var value && double.IsNaN(value) ? double.PositiveInfinity : value;
        fixed (T* entries = Form, columns = Vectors)
        {
            var form = new SchurForm<T>(new(entries, Form), new(columns, Vectors));
            for (int next = 0, size; next < keys.Length; next += size)
            {
                size = form.SizeOfBlockStarting(next);
                var (k, own) = (next, Math.Min(keys[next], keys[next + size - 1]));
                while (k > 0 && keys[k - 1] > own)
                    k--;
                k = form.MoveUp(next, size, k);
                Array.Copy(keys, k, keys, k + size, next - k);
                Array.Fill(keys, own, k, size);
            }
        }

        Values = EigenvaluesOf(Form);
    }

    /// <summary>Unit right eigenvectors of A, in the order of <see cref="Values"/>.</summary>
    public Dense<Complex> Eigenvectors()
    {
        var form = Form.Copy();
        PowerOfTwo.Normalize(form);
        return new BackSubstitution<T>(form, EigenvaluesOf(form)).Eigenvectors(Vectors);
    }
}
