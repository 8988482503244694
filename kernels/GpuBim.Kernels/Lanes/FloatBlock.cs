using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace GpuBim.Kernels.Lanes;

/// <summary>Holds eight floats, which are a whole block, on any processor.</summary>
internal readonly struct FloatBlock(Vector256<float> value) : ILane<FloatBlock>
{
    private readonly Vector256<float> value = value;

    public static bool IsFloat => true;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator FloatBlock(double value) => new(Vector256.Create((float)value));

    [MethodImpl(AggressiveInlining)]
    public static FloatBlock operator +(FloatBlock a, FloatBlock b) => new(a.value + b.value);

    [MethodImpl(AggressiveInlining)]
    public static FloatBlock operator -(FloatBlock a, FloatBlock b) => new(a.value - b.value);

    [MethodImpl(AggressiveInlining)]
    public static FloatBlock operator *(FloatBlock a, FloatBlock b) => new(a.value * b.value);

    [MethodImpl(AggressiveInlining)]
    public static FloatBlock operator /(FloatBlock a, FloatBlock b) => new(a.value / b.value);

    [MethodImpl(AggressiveInlining)]
    public static FloatBlock MultiplyAdd(FloatBlock a, FloatBlock b, FloatBlock c) =>
        new(Vector256.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(AggressiveInlining)]
    public static FloatBlock MultiplySubtract(FloatBlock a, FloatBlock b, FloatBlock c) =>
        new(Vector256.MultiplyAddEstimate(a.value, b.value, -c.value));

    [MethodImpl(AggressiveInlining)]
    public static FloatBlock Max(FloatBlock a, FloatBlock b) => new(Vector256.MaxNative(a.value, b.value));

    [MethodImpl(AggressiveInlining)]
    public static FloatBlock Step(FloatBlock x) => new(Vector256.GreaterThan(x.value, default) & Vector256<float>.One);

    [MethodImpl(AggressiveInlining)]
    public static FloatBlock InverseSqrt(FloatBlock x)
    {
        if (!Fma.IsSupported)
        {
            return new(Vector256<float>.One / Vector256.Sqrt(x.value));
        }

        // One Newton step from the hardware's estimate leaves a few units of rounding.
        Vector256<float> y = Avx.ReciprocalSqrt(x.value);
        Vector256<float> defect = Fma.MultiplyAddNegated(x.value * y, y, Vector256<float>.One);
        return Unsafe.BitCast<Vector256<float>, FloatBlock>(Fma.MultiplyAdd(y * Vector256.Create(0.5f), defect, y));
    }

    [MethodImpl(AggressiveInlining)]
    public static FloatBlock InverseSqrtCubed(FloatBlock x)
    {
        FloatBlock root = InverseSqrt(x);
        return root * root * root;
    }
}
