using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace GpuBim.Kernels.Lanes;

/// <summary>
/// Eight doubles: AVX-512. Roots start from the hardware's estimate y of x^(−1/2), whose defect e = 1 − x y² is below 2⁻¹³,
/// and are corrected by the binomial series of (1 − e)^(−k/2) up to e³, which leaves rounding error.
/// </summary>
internal readonly struct Lane512(Vector512<double> value) : ILane<Lane512>
{
    private readonly Vector512<double> value = value;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lane512(double value) => new(Vector512.Create(value));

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
        new(Vector512.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(AggressiveInlining)]
    public static Lane512 MultiplySubtract(Lane512 a, Lane512 b, Lane512 c) =>
        new(Vector512.MultiplyAddEstimate(a.value, b.value, -c.value));

    [MethodImpl(AggressiveInlining)]
    public static Lane512 InverseSqrt(Lane512 x)
    {
        Lane512 y = new(Avx512F.ReciprocalSqrt14(x.value));
        Lane512 e = Defect(x, y * y);
        return MultiplyAdd(y * e, MultiplyAdd(MultiplyAdd(e, 5 / 16.0, 3 / 8.0), e, 1 / 2.0), y);
    }

    [MethodImpl(AggressiveInlining)]
    public static Lane512 InverseSqrtCubed(Lane512 x)
    {
        Lane512 y = new(Avx512F.ReciprocalSqrt14(x.value));
        Lane512 square = y * y, e = Defect(x, square);
        return square * y * MultiplyAdd(MultiplyAdd(MultiplyAdd(e, 35 / 16.0, 15 / 8.0), e, 3 / 2.0), e, 1.0);
    }

    [MethodImpl(AggressiveInlining)]
    private static Lane512 Defect(Lane512 x, Lane512 square) =>
        new(Avx512F.FusedMultiplyAddNegated(x.value, square.value, Vector512<double>.One));
}
