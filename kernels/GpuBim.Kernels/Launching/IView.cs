namespace GpuBim.Kernels.Launching;

/// <summary>
/// Represents a buffer as a kernel sees it: numbers of the precision of its lanes, unless a member says otherwise.
/// </summary>
internal interface IView<T>
    where T : struct, ILane<T>
{
    /// <summary>Gets one number, as a double.</summary>
    double this[int index] { get; }

    /// <summary>Returns an entry of a buffer of 32-bit integers.</summary>
    int Integer(int index);

    /// <summary>
    /// Returns one number, in all lanes. An offset that is kept apart from the index costs a processor nothing.
    /// </summary>
    T Shared(int index, int offset = 0);

    /// <summary>Loads consecutive numbers, one for each lane.</summary>
    T Load(int index);

    /// <summary>Loads consecutive numbers from a buffer of floats, one for each lane.</summary>
    T LoadFloats(int index);

    void Store(int index, T value);

    /// <summary>Stores the lanes <paramref name="stride"/> apart.</summary>
    void Scatter(int index, int stride, T value);
}
