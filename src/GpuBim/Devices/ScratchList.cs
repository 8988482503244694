using System.Buffers;
using System.Runtime.CompilerServices;

namespace GpuBim.Devices;

/// <summary>
/// A list in arrays of the shared pool, for the plans that the host writes for a device. A solve writes tens of megabytes of
/// those, and clearing and collecting that much would take longer than writing it. A list that is never released is collected
/// like any other.
/// </summary>
internal sealed class ScratchList<T>
{
    private const int MinCapacity = 256;

    private T[] items = [];

    public int Count { get; private set; }

    /// <summary>Gets the items. They move when the list grows.</summary>
    public Span<T> Items => items.AsSpan(0, Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in T item) => Extend(1)[0] = item;

    /// <summary>Adds a few items.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(params ReadOnlySpan<T> record)
    {
        Span<T> added = Extend(record.Length);
        for (int k = 0; k < record.Length; k++)
        {
            added[k] = record[k];
        }
    }

    /// <summary>Adds many items.</summary>
    public void AddRange(ReadOnlySpan<T> many) => many.CopyTo(Extend(many.Length));

    /// <summary>Adds so many items with undefined values, and returns them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Extend(int count)
    {
        int start = Count;
        if (count > items.Length - start)
        {
            Reserve(Math.Max(checked(start + count), (int)Math.Min(2L * start, Array.MaxLength)));
        }

        Count = start + count;
        return items.AsSpan(start, count);
    }

    /// <summary>Makes room for so many items in all.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Reserve(int capacity)
    {
        if (capacity > items.Length)
        {
            T[] larger = ArrayPool<T>.Shared.Rent(Math.Max(capacity, MinCapacity));
            Items.CopyTo(larger);
            Return();
            items = larger;
        }
    }

    public void Clear() => Count = 0;

    /// <summary>Empties the list, and gives its memory back to the pool.</summary>
    public void Release()
    {
        Return();
        items = [];
        Count = 0;
    }

    private void Return() => ArrayPool<T>.Shared.Return(items, clearArray: RuntimeHelpers.IsReferenceOrContainsReferences<T>());
}
