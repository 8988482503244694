namespace GpuBim.Validation;

/// <summary>
/// Draws the random numbers of one case of a seed, by Steele, Lea and Flood's generator. Unlike <see cref="Random"/>, it is sound
/// for consecutive seeds and will never change.
/// </summary>
internal sealed class SplitMix(int seed, int index)
{
    private ulong state = (ulong)(uint)seed << 32 | (uint)index;

    public double Uniform(double low, double high) => low + (high - low) * Next();

    public double LogUniform(double low, double high) => Math.Exp(Uniform(Math.Log(low), Math.Log(high)));

    /// <summary>Returns true with the given probability.</summary>
    public bool Chance(double probability) => Next() < probability;

    /// <summary>Draws a whole number from <paramref name="low"/> to <paramref name="high"/>, both included.</summary>
    public int Integer(int low, int high) => low + (int)((high - low + 1) * Next());

    public T Pick<T>(IReadOnlyList<T> items) => items[Integer(0, items.Count - 1)];

    /// <summary>Draws a unit vector, with all directions equally likely.</summary>
    public Vector3D Direction()
    {
        double z = Uniform(-1, 1);
        double azimuth = Uniform(0, Math.Tau);
        double radius = Math.Sqrt(1 - z * z);
        return new(radius * Math.Cos(azimuth), radius * Math.Sin(azimuth), z);
    }

    /// <summary>Draws a rotation, with all orientations equally likely: its angle θ then has the density sin²(θ/2).</summary>
    public Rotation Orientation()
    {
        while (true)
        {
            double degrees = Uniform(0, 180);
            double sine = double.SinPi(degrees / 360);
            if (Chance(sine * sine))
            {
                return Rotation.About(Direction(), degrees);
            }
        }
    }

    /// <summary>Draws a number from 0 up to, but not including, 1.</summary>
    private double Next()
    {
        ulong z = state += 0x9E3779B97F4A7C15;
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
        z = (z ^ z >> 27) * 0x94D049BB133111EB;
        return Math.ScaleB((z ^ z >> 31) >> 11, -53);
    }
}
