using ILGPU;

namespace GpuBim.Kernels.Lanes;

/// <summary>Holds one double, which is the lane of a GPU thread.</summary>
internal readonly struct Scalar(double value) : ILane<Scalar>
{
    private readonly double value = value;

    public static bool IsFloat => false;

    public double Value => value;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Scalar(double value) => new(value);

    [MethodImpl(AggressiveInlining)]
    public static Scalar operator +(Scalar a, Scalar b) => new(a.value + b.value);

    [MethodImpl(AggressiveInlining)]
    public static Scalar operator -(Scalar a, Scalar b) => new(a.value - b.value);

    [MethodImpl(AggressiveInlining)]
    public static Scalar operator *(Scalar a, Scalar b) => new(a.value * b.value);

    [MethodImpl(AggressiveInlining)]
    public static Scalar operator /(Scalar a, Scalar b) => new(a.value / b.value);

    // ILGPU turns Math.FusedMultiplyAdd into an undefined extern; the drivers' compilers fuse this form themselves.
    [MethodImpl(AggressiveInlining)]
    public static Scalar MultiplyAdd(Scalar a, Scalar b, Scalar c) => new(a.value * b.value + c.value);

    [MethodImpl(AggressiveInlining)]
    public static Scalar MultiplySubtract(Scalar a, Scalar b, Scalar c) => new(a.value * b.value - c.value);

    [MethodImpl(AggressiveInlining)]
    public static Scalar Max(Scalar a, Scalar b) => new(Math.Max(a.value, b.value));

    [MethodImpl(AggressiveInlining)]
    public static Scalar Step(Scalar x) => new(x.value > 0 ? 1.0 : 0.0);

    // Despite its class's name, this is ILGPU's intrinsic for the rsqrt of CUDA and OpenCL, which need no division.
    [MethodImpl(AggressiveInlining)]
    public static Scalar InverseSqrt(Scalar x) => new(IntrinsicMath.CPUOnly.Rsqrt(x.value));

    [MethodImpl(AggressiveInlining)]
    public static Scalar InverseSqrtCubed(Scalar x)
    {
        Scalar root = InverseSqrt(x);
        return root * root * root;
    }
}
