using System.Collections;

namespace GpuBim;

/// <summary>A list whose items are computed when it is first read.</summary>
internal sealed class LazyList<T>(Func<IEnumerable<T>> compute) : IReadOnlyList<T>
{
    private readonly Lazy<T[]> items = new(() => [.. compute()]);

    public int Count => items.Value.Length;

    public T this[int index] => items.Value[index];

    public IEnumerator<T> GetEnumerator() => items.Value.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
