namespace GpuBim.Discretization;

/// <summary>
/// Half of a spheroid's meridian, from a pole (s = 0) to the equator (s = 1), with s = tan(θ/2): r = 2bs/(1 + s²), at the depth
/// ζ = 2as²/(1 + s²) below the pole.
/// </summary>
/// <param name="Body">The index of the body.</param>
/// <param name="A">Its semi-axis along the axis.</param>
/// <param name="B">Its equatorial radius.</param>
/// <param name="Sign">+1 for the pole that lies ahead along the axis, −1 for the one behind.</param>
/// <param name="Place">The rank of the pole among all poles along the axis.</param>
internal sealed record Meridian(int Body, double A, double B, int Sign, int Place)
{
    public (double R, double Depth) At(double s) => (2 * B * s / (1 + s * s), 2 * A * s * s / (1 + s * s));

    /// <summary>The derivative of <see cref="At"/>.</summary>
    public (double R, double Depth) Tangent(double s)
    {
        double scale = 2 / ((1 + s * s) * (1 + s * s));
        return (scale * B * (1 - s * s), scale * 2 * A * s);
    }

    /// <summary>The s at which the radius is r.</summary>
    public double AtRadius(double r) => r / (B + Math.Sqrt((B - r) * (B + r)));

    /// <summary>
    /// The s in a range that is closest to a point, by the Gauss-Newton iteration, to within a fraction of the distance.
    /// </summary>
    public double Foot(Interval range, double r, double depth)
    {
        double s = range.Middle;
        for (int iteration = 0; iteration < 20; iteration++)
        {
            ((double atR, double atDepth), (double alongR, double alongDepth)) = (At(s), Tangent(s));
            double speed = alongR * alongR + alongDepth * alongDepth;
            double next = range.Clamp(s + ((r - atR) * alongR + (depth - atDepth) * alongDepth) / speed);
            if ((next - s) * (next - s) * speed <= 1e-4 * ((r - atR) * (r - atR) + (depth - atDepth) * (depth - atDepth)))
            {
                return next;
            }

            s = next;
        }

        return s;
    }
}
