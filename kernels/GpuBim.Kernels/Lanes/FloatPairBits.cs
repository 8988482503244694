using ILGPU;

namespace GpuBim.Kernels.Lanes;

/// <summary>
/// Converts between the bits of a double and a <see cref="FloatPair"/>, by arithmetic on integers. A card's own conversions are as
/// slow as its doubles. Numbers below the range of floats become zero, and those above it NaN.
/// </summary>
internal static class FloatPairBits
{
    /// <summary>These are the bits of the fraction of each format, and those that only a double has.</summary>
    private const int FloatFraction = 23, DoubleFraction = 52, ExtraFraction = DoubleFraction - FloatFraction;

    private const int FloatBias = 127, DoubleBias = 1023;

    /// <summary>These exponents mark infinities and NaN, and also serve as masks.</summary>
    private const int FloatSpecial = 0xFF, DoubleSpecial = 0x7FF;

    private const uint SignBit = 1u << 31, FloatNaN = 0x7FC00000;
    private const long DoubleNaN = 0x7FF8L << 48;

    /// <summary>A double's last place is 2⁻⁵² of its leading one.</summary>
    private const float PlacesOfDouble = 1L << DoubleFraction;

    /// <summary>The high part takes the leading bits of the fraction, and the low part the rest.</summary>
    [MethodImpl(AggressiveInlining)]
    public static FloatPair FromDouble(long bits)
    {
        int exponent = ((int)(bits >> DoubleFraction) & DoubleSpecial) - DoubleBias + FloatBias;
        uint leadingOne = ((uint)(bits >> 32) & SignBit) | ((uint)exponent << FloatFraction);
        uint high = leadingOne | ((uint)(bits >> ExtraFraction) & ((1u << FloatFraction) - 1));
        bool isInRange = (uint)(exponent - 1) < FloatSpecial - 1;
        uint outside = exponent > 0 ? FloatNaN : 0;
        float rest = ((int)bits & ((1 << ExtraFraction) - 1)) * (1 / PlacesOfDouble);
        return new(Interop.IntAsFloat(isInRange ? high : outside), rest * Interop.IntAsFloat(isInRange ? leadingOne : 0));
    }

    /// <summary>The high part gives a double, to whose bits the low part is added as a number of last places.</summary>
    [MethodImpl(AggressiveInlining)]
    public static long ToDouble(FloatPair value)
    {
        FloatPair pair = FloatPair.Normalized(value.High, value.Low);
        uint high = Interop.FloatAsInt(pair.High);
        int exponent = (int)(high >> FloatFraction) & FloatSpecial;
        long magnitude = ((long)(high & ~SignBit) << ExtraFraction) + ((long)(DoubleBias - FloatBias) << DoubleFraction);
        float overLeadingOne = Interop.IntAsFloat((high & SignBit) | ((uint)(2 * FloatBias - exponent) << FloatFraction));
        int places = (int)(pair.Low * overLeadingOne * PlacesOfDouble);

        // Just below a power of two, the places are half as large.
        bool isPowerOfTwo = (high & ((1u << FloatFraction) - 1)) == 0;
        places += isPowerOfTwo ? Math.Min(places, 0) : 0;
        long bits = ((long)(high & SignBit) << 32) | (magnitude + places);
        long outside = exponent > 0 ? DoubleNaN : 0;
        return (uint)(exponent - 1) < FloatSpecial - 1 ? bits : outside;
    }
}
