using ILGPU;

namespace GpuBim.Kernels.Lanes;

/// <summary>
/// Holds one number as the unevaluated sum of two floats, which is Dekker's double-length arithmetic. It has about 46 bits and
/// the range of a float. A multiply-add takes 15 operations on floats, where most cards take the time of 32 or 64 for one on
/// doubles.
/// </summary>
internal readonly struct FloatPair(float high, float low) : ILane<FloatPair>
{
    /// <summary>A smaller number counts as this under a root, so that x^(−3/2) stays finite.</summary>
    private const float MinRadicand = 1e-24f;

    public readonly float High = high, Low = low;

    /// <summary>It takes the place of a double, and reads the buffers that doubles read.</summary>
    public static bool IsFloat => false;

    /// <summary>Converts in doubles, which costs nothing for a constant. <see cref="FloatPairBits"/> serves for memory.</summary>
    [MethodImpl(AggressiveInlining)]
    public static implicit operator FloatPair(double value)
    {
        float high = (float)value;
        return new(high, (float)(value - high));
    }

    /// <summary>Adds the high parts by Knuth's two-sum, which also gives their rounding error.</summary>
    [MethodImpl(AggressiveInlining)]
    public static FloatPair operator +(FloatPair a, FloatPair b)
    {
        float sum = a.High + b.High;
        float ofB = sum - a.High;
        float error = a.High - (sum - ofB) + (b.High - ofB);
        return Normalized(sum, error + (a.Low + b.Low));
    }

    [MethodImpl(AggressiveInlining)]
    public static FloatPair operator -(FloatPair a, FloatPair b) => a + new FloatPair(-b.High, -b.Low);

    [MethodImpl(AggressiveInlining)]
    public static FloatPair operator *(FloatPair a, FloatPair b)
    {
        FloatPair product = ExactProduct(a.High, b.High);
        return new(product.High, a.Low * b.High + (a.High * b.Low + product.Low));
    }

    [MethodImpl(AggressiveInlining)]
    public static FloatPair operator /(FloatPair a, FloatPair b)
    {
        float quotient = a.High / b.High;
        FloatPair remainder = a - b * new FloatPair(quotient, 0);
        return Normalized(quotient, remainder.High / b.High);
    }

    [MethodImpl(AggressiveInlining)]
    public static FloatPair MultiplyAdd(FloatPair a, FloatPair b, FloatPair c) => a * b + c;

    [MethodImpl(AggressiveInlining)]
    public static FloatPair MultiplySubtract(FloatPair a, FloatPair b, FloatPair c) => a * b - c;

    [MethodImpl(AggressiveInlining)]
    public static FloatPair Max(FloatPair a, FloatPair b) => (a - b).High > 0 ? a : b;

    [MethodImpl(AggressiveInlining)]
    public static FloatPair Step(FloatPair x) => new(x.High > 0 ? 1f : 0f, 0);

    /// <summary>Corrects the hardware's estimate y by the series of (1 − e)^(−1/2), where e = 1 − x y².</summary>
    [MethodImpl(AggressiveInlining)]
    public static FloatPair InverseSqrt(FloatPair x)
    {
        float estimate = IntrinsicMath.CPUOnly.Rsqrt(Math.Max(x.High, MinRadicand));
        FloatPair nearOne = x * ExactProduct(estimate, estimate);
        float defect = 1 - nearOne.High - nearOne.Low;
        return Normalized(estimate, estimate * defect * (0.5f + 0.375f * defect));
    }

    [MethodImpl(AggressiveInlining)]
    public static FloatPair InverseSqrtCubed(FloatPair x)
    {
        FloatPair root = InverseSqrt(x);
        return root * root * root;
    }

    /// <summary>Returns the sum of a float and a smaller one, with a low part of at most half a unit in the last place.</summary>
    [MethodImpl(AggressiveInlining)]
    public static FloatPair Normalized(float large, float small)
    {
        float sum = large + small;
        return new(sum, small - (sum - large));
    }

    /// <summary>Returns a product with its rounding error.</summary>
    [MethodImpl(AggressiveInlining)]
    private static FloatPair ExactProduct(float a, float b)
    {
        float product = ExactProducts.Product(a, b);
        return new(product, ExactProducts.Fused(a, b, -product));
    }
}
