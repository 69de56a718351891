namespace Twopar.LinearAlgebra;

/// <summary>
/// The body of a loop over a coefficient's stored entries. Visitors are structs, so the JIT compiles each into the loop,
/// and one body serves dense and sparse, real and complex matrices at full speed.
/// </summary>
internal interface IEntryVisitor
{
    void Visit<T>(int row, int column, T value)
        where T : unmanaged, INumberBase<T>;
}
