using System.Runtime.Intrinsics;

namespace GpuBim.Kernels.Lanes;

/// <summary>Holds two doubles, for NEON or SSE2.</summary>
internal readonly struct Lane128(Vector128<double> value) : ILane<Lane128>
{
    private readonly Vector128<double> value = value;

    public static bool IsFloat => false;

    // A cast, unlike a constructor, does not count against what .NET will inline into one method.
    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lane128(double value) => Unsafe.BitCast<Vector128<double>, Lane128>(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lane128 operator +(Lane128 a, Lane128 b) => new(a.value + b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lane128 operator -(Lane128 a, Lane128 b) => new(a.value - b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lane128 operator *(Lane128 a, Lane128 b) => new(a.value * b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lane128 operator /(Lane128 a, Lane128 b) => new(a.value / b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lane128 MultiplyAdd(Lane128 a, Lane128 b, Lane128 c) =>
        Unsafe.BitCast<Vector128<double>, Lane128>(Vector128.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(AggressiveInlining)]
    public static Lane128 MultiplySubtract(Lane128 a, Lane128 b, Lane128 c) =>
        new(Vector128.MultiplyAddEstimate(a.value, b.value, -c.value));

    [MethodImpl(AggressiveInlining)]
    public static Lane128 Max(Lane128 a, Lane128 b) => new(Vector128.MaxNative(a.value, b.value));

    [MethodImpl(AggressiveInlining)]
    public static Lane128 Step(Lane128 x) => new(Vector128.GreaterThan(x.value, default) & Vector128<double>.One);

    [MethodImpl(AggressiveInlining)]
    public static Lane128 InverseSqrt(Lane128 x) => new(Vector128<double>.One / Vector128.Sqrt(x.value));

    [MethodImpl(AggressiveInlining)]
    public static Lane128 InverseSqrtCubed(Lane128 x) => new(Vector128<double>.One / (x.value * Vector128.Sqrt(x.value)));
}
