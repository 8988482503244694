using GpuBim.Discretization;

namespace GpuBim.Solvers.Equations;

/// <summary>
/// Keeps what depends only on the elements of some bodies, and not on where those lie. Congruent bodies with the same elements
/// share one value, and a body that refinement leaves alone keeps its value for the next mesh.
/// </summary>
internal sealed class LayoutCache<T> : IDisposable
    where T : class
{
    private Dictionary<object[], T> current = new(SameItems.Instance);
    private Dictionary<object[], T> previous = new(SameItems.Instance);

    /// <summary>The key for some bodies of a mesh, with whatever else the value depends on.</summary>
    public static object[] Key(Mesh mesh, int[] bodies, object variant) =>
        [variant, .. bodies.SelectMany(body => mesh.Elements.Take(mesh.ElementsOf(body))).Select(element => element.Layout)];

    /// <summary>Forgets what the last mesh did not use.</summary>
    public void StartMesh()
    {
        foreach (IDisposable unused in previous.Values.OfType<IDisposable>().Except(current.Values.OfType<IDisposable>()))
        {
            unused.Dispose();
        }

        previous = current;
        current = new(SameItems.Instance);
    }

    public T? Find(object[] key) =>
        current.GetValueOrDefault(key) ?? (previous.TryGetValue(key, out T? value) ? Store(key, value) : null);

    public T Store(object[] key, T value) => current[key] = value;

    /// <summary>Forgets everything, as two meshes that use nothing would.</summary>
    public void Dispose()
    {
        StartMesh();
        StartMesh();
    }

    private sealed class SameItems : IEqualityComparer<object[]>
    {
        public static SameItems Instance { get; } = new();

        public bool Equals(object[]? first, object[]? second) => first!.SequenceEqual(second!);

        public int GetHashCode(object[] items) => items.Aggregate(0, HashCode.Combine);
    }
}
