using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace GpuBim.Kernels.Lanes;

/// <summary>
/// Holds eight doubles, for AVX-512. Roots start from the hardware's estimate y of x^(−1/2), whose defect e = 1 − x y² is below
/// 2⁻¹³, and are corrected by the binomial series of (1 − e)^(−k/2) up to e³, which leaves rounding error.
/// </summary>
internal readonly struct Lane512(Vector512<double> value) : ILane<Lane512>
{
    private readonly Vector512<double> value = value;

    public static bool IsFloat => false;

    // A cast, unlike a constructor, does not count against what .NET will inline into one method.
    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lane512(double value) => Unsafe.BitCast<Vector512<double>, Lane512>(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lane512 operator +(Lane512 a, Lane512 b) => new(a.value + b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lane512 operator -(Lane512 a, Lane512 b) => new(a.value - b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lane512 operator *(Lane512 a, Lane512 b) => new(a.value * b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lane512 operator /(Lane512 a, Lane512 b) => new(a.value / b.value);

    [MethodImpl(AggressiveInlining)]
    public static Lane512 MultiplyAdd(Lane512 a, Lane512 b, Lane512 c) =>
        Unsafe.BitCast<Vector512<double>, Lane512>(Vector512.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(AggressiveInlining)]
    public static Lane512 MultiplySubtract(Lane512 a, Lane512 b, Lane512 c) =>
        new(Vector512.MultiplyAddEstimate(a.value, b.value, -c.value));

    [MethodImpl(AggressiveInlining)]
    public static Lane512 Max(Lane512 a, Lane512 b) => new(Vector512.MaxNative(a.value, b.value));

    [MethodImpl(AggressiveInlining)]
    public static Lane512 Step(Lane512 x) => new(Vector512.GreaterThan(x.value, default) & Vector512<double>.One);

    [MethodImpl(AggressiveInlining)]
    public static Lane512 InverseSqrt(Lane512 x)
    {
        Vector512<double> y = Avx512F.ReciprocalSqrt14(x.value);
        Vector512<double> e = Avx512F.FusedMultiplyAddNegated(x.value, y * y, Vector512<double>.One);
        Vector512<double> series = Avx512F.FusedMultiplyAdd(e, Vector512.Create(5 / 16.0), Vector512.Create(3 / 8.0));
        series = Avx512F.FusedMultiplyAdd(series, e, Vector512.Create(1 / 2.0));
        return new(Avx512F.FusedMultiplyAdd(y * e, series, y));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lane512 InverseSqrtCubed(Lane512 x)
    {
        Vector512<double> y = Avx512F.ReciprocalSqrt14(x.value);
        Vector512<double> square = y * y;
        Vector512<double> e = Avx512F.FusedMultiplyAddNegated(x.value, square, Vector512<double>.One);
        Vector512<double> series = Avx512F.FusedMultiplyAdd(e, Vector512.Create(35 / 16.0), Vector512.Create(15 / 8.0));
        series = Avx512F.FusedMultiplyAdd(series, e, Vector512.Create(3 / 2.0));
        return new(square * y * Avx512F.FusedMultiplyAdd(series, e, Vector512<double>.One));
    }
}
