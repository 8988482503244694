using ILGPU;

namespace GpuBim.Kernels.Launching;

/// <summary>The memory of an ILGPU accelerator.</summary>
internal readonly struct AcceleratorView(ArrayView<double> view) : IView<Scalar>
{
    public double this[int index]
    {
        [MethodImpl(AggressiveInlining)]
        get => view[index];
    }

    [MethodImpl(AggressiveInlining)]
    public Scalar Load(int index) => view[index];

    [MethodImpl(AggressiveInlining)]
    public void Store(int index, Scalar value) => view[index] = value.Value;
}
