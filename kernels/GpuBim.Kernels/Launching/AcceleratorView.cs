using ILGPU;

namespace GpuBim.Kernels.Launching;

/// <summary>Gives a kernel the memory of an ILGPU accelerator.</summary>
internal readonly struct AcceleratorView(ArrayView<double> view) : IView<Scalar>
{
    public double this[int index]
    {
        [MethodImpl(AggressiveInlining)]
        get => view[index];
    }

    [MethodImpl(AggressiveInlining)]
    public int Integer(int index) => view.Cast<int>()[index];

    [MethodImpl(AggressiveInlining)]
    public Scalar Shared(int index, int offset) => view[index + offset];

    [MethodImpl(AggressiveInlining)]
    public Scalar Load(int index) => view[index];

    [MethodImpl(AggressiveInlining)]
    public Scalar LoadFloats(int index) => (double)view.Cast<float>()[index];

    [MethodImpl(AggressiveInlining)]
    public void Store(int index, Scalar value) => view[index] = value.Value;

    [MethodImpl(AggressiveInlining)]
    public void Scatter(int index, int stride, Scalar value) => Store(index, value);
}

/// <summary>Gives a kernel the memory of an ILGPU accelerator, read as floats.</summary>
internal readonly struct AcceleratorFloats(ArrayView<float> view) : IView<FloatScalar>
{
    public double this[int index]
    {
        [MethodImpl(AggressiveInlining)]
        get => view[index];
    }

    [MethodImpl(AggressiveInlining)]
    public int Integer(int index) => view.Cast<int>()[index];

    [MethodImpl(AggressiveInlining)]
    public FloatScalar Shared(int index, int offset) => Load(index + offset);

    [MethodImpl(AggressiveInlining)]
    public FloatScalar Load(int index) => new(view[index]);

    [MethodImpl(AggressiveInlining)]
    public FloatScalar LoadFloats(int index) => Load(index);

    [MethodImpl(AggressiveInlining)]
    public void Store(int index, FloatScalar value) => view[index] = value.Value;

    [MethodImpl(AggressiveInlining)]
    public void Scatter(int index, int stride, FloatScalar value) => Store(index, value);
}

/// <summary>Gives a kernel the doubles of an ILGPU accelerator, as pairs of floats.</summary>
internal readonly struct AcceleratorFloatPairs(ArrayView<double> view) : IView<FloatPair>
{
    public double this[int index]
    {
        [MethodImpl(AggressiveInlining)]
        get => view[index];
    }

    [MethodImpl(AggressiveInlining)]
    public int Integer(int index) => view.Cast<int>()[index];

    [MethodImpl(AggressiveInlining)]
    public FloatPair Shared(int index, int offset) => Load(index + offset);

    [MethodImpl(AggressiveInlining)]
    public FloatPair Load(int index) => FloatPairBits.FromDouble(view.Cast<long>()[index]);

    [MethodImpl(AggressiveInlining)]
    public FloatPair LoadFloats(int index) => new(view.Cast<float>()[index], 0);

    [MethodImpl(AggressiveInlining)]
    public void Store(int index, FloatPair value) => view.Cast<long>()[index] = FloatPairBits.ToDouble(value);

    [MethodImpl(AggressiveInlining)]
    public void Scatter(int index, int stride, FloatPair value) => Store(index, value);
}
