using System.Numerics;

namespace GpuBim.Analytic;

/// <summary>
/// The number mantissa × 2^exponent at a chosen precision. An operation keeps as many bits as its wider operand; an integer
/// constant has no precision of its own, so one operand must always stem from <see cref="From"/>.
/// </summary>
internal readonly struct BigFloat
{
    private const int DoubleBits = 53;

    private readonly BigInteger mantissa;
    private readonly int exponent, bits;

    private BigFloat(BigInteger mantissa, int exponent, int bits)
    {
        int excess = bits == 0 ? 0 : Math.Max((int)mantissa.GetBitLength() - bits, 0);
        this.mantissa = mantissa >> excess;
        this.exponent = exponent + excess;
        this.bits = bits;
    }

    /// <summary>log₂ of the magnitude, to within one.</summary>
    private int Magnitude => exponent + (int)mantissa.GetBitLength();

    public static implicit operator BigFloat(int value) => new(value, 0, 0);

    public static explicit operator double(BigFloat x)
    {
        var leading = new BigFloat(x.mantissa, x.exponent, 62);
        return Math.ScaleB((long)leading.mantissa, leading.exponent);
    }

    public static BigFloat operator -(BigFloat x) => new(-x.mantissa, x.exponent, x.bits);

    public static BigFloat operator -(BigFloat x, BigFloat y) => x + -y;

    public static BigFloat operator +(BigFloat x, BigFloat y)
    {
        int bits = Math.Max(x.bits, y.bits);
        if (x.mantissa.IsZero || (!y.mantissa.IsZero && x.Magnitude < y.Magnitude))
        {
            (x, y) = (y, x);
        }

        int lowest = Math.Min(x.exponent, y.exponent);
        return y.IsNegligibleBeside(x, bits)
            ? new(x.mantissa, x.exponent, bits)
            : new((x.mantissa << (x.exponent - lowest)) + (y.mantissa << (y.exponent - lowest)), lowest, bits);
    }

    public static BigFloat operator *(BigFloat x, BigFloat y) =>
        new(x.mantissa * y.mantissa, x.exponent + y.exponent, Math.Max(x.bits, y.bits));

    public static BigFloat operator /(BigFloat x, BigFloat y)
    {
        int bits = Math.Max(x.bits, y.bits), shift = bits + (int)(y.mantissa.GetBitLength() - x.mantissa.GetBitLength());
        return new((x.mantissa << shift) / y.mantissa, x.exponent - y.exponent - shift, bits);
    }

    /// <summary>A finite double, exactly, to be worked with at a precision of at least its own.</summary>
    public static BigFloat From(double value, int bits)
    {
        int exponent = value == 0 ? 0 : Math.ILogB(value) - DoubleBits;
        return new((long)Math.ScaleB(value, -exponent), exponent, bits);
    }

    /// <summary>The root of a positive number by Newton's method, which doubles the correct bits at each step.</summary>
    public static BigFloat Sqrt(BigFloat x)
    {
        int half = x.Magnitude / 2;
        BigFloat root = From(Math.Sqrt((double)x.ScaleB(-2 * half)), x.bits).ScaleB(half);
        for (int correct = DoubleBits - 2; correct < x.bits; correct *= 2)
        {
            root = (root + x / root).ScaleB(-1);
        }

        return root;
    }

    /// <summary>asinh of a positive number: halves the angle until it is small, then sums the series of artanh.</summary>
    public static BigFloat Asinh(BigFloat sinh)
    {
        BigFloat cosh = Sqrt(1 + sinh * sinh);
        int halvings = 0;
        for (; sinh.Magnitude > -4; halvings++)
        {
            cosh = Sqrt((1 + cosh).ScaleB(-1));
            sinh /= 2 * cosh;
        }

        BigFloat power = sinh / cosh, square = power * power, sum = power;
        for (int k = 3; !power.IsNegligibleBeside(sum, sum.bits); k += 2)
        {
            power *= square;
            sum += power / k;
        }

        return sum.ScaleB(halvings);
    }

    /// <summary>This number times 2ⁿ.</summary>
    public BigFloat ScaleB(int n) => new(mantissa, exponent + n, bits);

    private bool IsNegligibleBeside(BigFloat larger, int precision) =>
        mantissa.IsZero || Magnitude < larger.Magnitude - precision;
}
