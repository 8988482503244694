using System.Runtime.Intrinsics;

namespace GpuBim.Kernels.Lanes;

/// <summary>Holds four doubles, for AVX2.</summary>
internal readonly struct Lane256(Vector256<double> value) : ILane<Lane256>
{
    private readonly Vector256<double> value = value;

    public static bool IsFloat => false;

    // A cast, unlike a constructor, does not count against what .NET will inline into one method.
    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lane256(double value) => Unsafe.BitCast<Vector256<double>, Lane256>(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lane256 operator +(Lane256 a, Lane256 b) => new(a.value + b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lane256 operator -(Lane256 a, Lane256 b) => new(a.value - b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lane256 operator *(Lane256 a, Lane256 b) => new(a.value * b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lane256 operator /(Lane256 a, Lane256 b) => new(a.value / b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lane256 MultiplyAdd(Lane256 a, Lane256 b, Lane256 c) =>
        Unsafe.BitCast<Vector256<double>, Lane256>(Vector256.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(AggressiveInlining)]
    public static Lane256 MultiplySubtract(Lane256 a, Lane256 b, Lane256 c) =>
        new(Vector256.MultiplyAddEstimate(a.value, b.value, -c.value));

    [MethodImpl(AggressiveInlining)]
    public static Lane256 Max(Lane256 a, Lane256 b) => new(Vector256.MaxNative(a.value, b.value));

    [MethodImpl(AggressiveInlining)]
    public static Lane256 Step(Lane256 x) => new(Vector256.GreaterThan(x.value, default) & Vector256<double>.One);

    [MethodImpl(AggressiveInlining)]
    public static Lane256 InverseSqrt(Lane256 x) => new(Vector256<double>.One / Vector256.Sqrt(x.value));

    [MethodImpl(AggressiveInlining)]
    public static Lane256 InverseSqrtCubed(Lane256 x) => new(Vector256<double>.One / (x.value * Vector256.Sqrt(x.value)));
}
