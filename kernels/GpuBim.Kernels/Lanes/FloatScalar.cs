using ILGPU;

namespace GpuBim.Kernels.Lanes;

/// <summary>Holds one float, which is the lane of a GPU thread.</summary>
internal readonly struct FloatScalar(float value) : ILane<FloatScalar>
{
    private readonly float value = value;

    public static bool IsFloat => true;

    public float Value => value;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator FloatScalar(double value) => new((float)value);

    [MethodImpl(AggressiveInlining)]
    public static FloatScalar operator +(FloatScalar a, FloatScalar b) => new(a.value + b.value);

    [MethodImpl(AggressiveInlining)]
    public static FloatScalar operator -(FloatScalar a, FloatScalar b) => new(a.value - b.value);

    [MethodImpl(AggressiveInlining)]
    public static FloatScalar operator *(FloatScalar a, FloatScalar b) => new(a.value * b.value);

    [MethodImpl(AggressiveInlining)]
    public static FloatScalar operator /(FloatScalar a, FloatScalar b) => new(a.value / b.value);

    [MethodImpl(AggressiveInlining)]
    public static FloatScalar MultiplyAdd(FloatScalar a, FloatScalar b, FloatScalar c) => new(a.value * b.value + c.value);

    [MethodImpl(AggressiveInlining)]
    public static FloatScalar MultiplySubtract(FloatScalar a, FloatScalar b, FloatScalar c) => new(a.value * b.value - c.value);

    [MethodImpl(AggressiveInlining)]
    public static FloatScalar Max(FloatScalar a, FloatScalar b) => new(Math.Max(a.value, b.value));

    [MethodImpl(AggressiveInlining)]
    public static FloatScalar Step(FloatScalar x) => new(x.value > 0 ? 1f : 0f);

    [MethodImpl(AggressiveInlining)]
    public static FloatScalar InverseSqrt(FloatScalar x) => new(IntrinsicMath.CPUOnly.Rsqrt(x.value));

    [MethodImpl(AggressiveInlining)]
    public static FloatScalar InverseSqrtCubed(FloatScalar x)
    {
        FloatScalar root = InverseSqrt(x);
        return root * root * root;
    }
}
