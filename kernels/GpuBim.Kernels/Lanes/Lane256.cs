using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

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

    /// <summary>
    /// Starts from the hardware's estimate y in floats, whose defect e = 1 − x y² is below 2⁻¹⁰. The binomial series of
    /// (1 − e)^(−1/2) up to e⁴ leaves rounding error.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Lane256 InverseSqrtInFloatRange(Lane256 x)
    {
        if (!Fma.IsSupported)
        {
            return InverseSqrt(x);
        }

        Vector256<double> y = Avx.ConvertToVector256Double(Sse.ReciprocalSqrt(Avx.ConvertToVector128Single(x.value)));
        Vector256<double> e = Fma.MultiplyAddNegated(x.value, y * y, Vector256<double>.One);
        Vector256<double> series = Fma.MultiplyAdd(e, Vector256.Create(35 / 128.0), Vector256.Create(5 / 16.0));
        series = Fma.MultiplyAdd(Fma.MultiplyAdd(series, e, Vector256.Create(3 / 8.0)), e, Vector256.Create(1 / 2.0));
        return Unsafe.BitCast<Vector256<double>, Lane256>(Fma.MultiplyAdd(y * e, series, y));
    }
}
