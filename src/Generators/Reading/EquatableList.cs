using System.Collections;

namespace Twopar.Generators.Reading;

/// <summary>A list that compares by its items, as the compiler's cache needs of everything in a model.</summary>
internal sealed class EquatableList<T>(IEnumerable<T> source) : IReadOnlyList<T>
{
    private readonly T[] items = [.. source];

    public int Count => items.Length;

    public T this[int index] => items[index];

    public override bool Equals(object? obj) => obj is EquatableList<T> other && items.SequenceEqual(other.items);

    public override int GetHashCode() => items.Aggregate(0, (hash, item) => (31 * hash) + EqualityComparer<T>.Default.GetHashCode(item));

    public IEnumerator<T> GetEnumerator() => items.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
