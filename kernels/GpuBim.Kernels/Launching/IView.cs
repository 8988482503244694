namespace GpuBim.Kernels.Launching;

/// <summary>A buffer of doubles, as a kernel sees it. Plans hold their indices as doubles too, which is exact.</summary>
internal interface IView<T>
    where T : struct, ILane<T>
{
    /// <summary>One double, for all lanes.</summary>
    double this[int index] { get; }

    /// <summary>Consecutive doubles, one for each lane.</summary>
    T Load(int index);

    void Store(int index, T value);
}
