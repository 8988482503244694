using GpuBim.Geometry;

namespace GpuBim.Tables;

/// <summary>
/// Coordinates for the centre of a sphere of radius γ around a spheroid with a = 1. They map all separations and angles to
/// the square [−1, 1]², in which the capacitances are smooth but for one logarithm.
/// </summary>
/// <remarks>
/// With θ the angle between the axis and the normal at the nearest point, y = cos 2φ with tan²φ = β tan²θ. The far field is
/// smoothest for β = 1 and the surface for β = b²; β = b^(5/4) serves both. Any function of y has the spheroid's symmetries.
/// The gap enters as t = 1 − 2 ln((ℓ + L)/(ℓ + λ))/ln(L/λ), which is linear in ℓ below the least length λ of the problem, in ln ℓ
/// up to the greatest, L, and in 1/ℓ beyond. These definitions are part of the file format.
/// </remarks>
internal sealed class GapCoordinates
{
    private const int MaxSteps = 50;

    private readonly double bSquared, beta, logRatio;

    public GapCoordinates(double kappa, double gamma)
    {
        Spheroid = new(1, kappa);
        Sphere = new(gamma);
        bSquared = Spheroid.B * Spheroid.B;
        beta = Math.Pow(Spheroid.B, 1.25);
        Inner = 2 * Math.Min(LogCoefficient(0).Value, LogCoefficient(1).Value);
        Outer = gamma + Spheroid.OuterRadius;
        Reach = 4 * gamma * Spheroid.OuterRadius / Outer;
        logRatio = Math.Log(Outer / Inner);
    }

    public Spheroid Spheroid { get; }

    public Sphere Sphere { get; }

    public double Kappa => Spheroid.Kappa;

    public double Gamma => Sphere.A;

    /// <summary>λ, twice the least value of A: the reduced radius of curvature where the contact is sharpest.</summary>
    public double Inner { get; }

    /// <summary>L, the greatest distance between the centres at contact.</summary>
    public double Outer { get; }

    /// <summary>
    /// D, the gap over which the lubrication law fades: L for bodies of one size, and at most four times the smaller.
    /// </summary>
    public double Reach { get; }

    /// <summary>t, from −1 at contact to 1 at infinity, and dt/dℓ.</summary>
    public (double Value, double Slope) Remoteness(double gap) =>
        (1 - 2 * Math.Log((gap + Outer) / (gap + Inner)) / logRatio,
            2 * (Outer - Inner) / (logRatio * (gap + Outer) * (gap + Inner)));

    /// <summary>The gap at which the remoteness is t.</summary>
    public double GapAt(double t) => (Outer - Inner) / (Math.Exp((1 - t) * logRatio / 2) - 1) - Inner;

    /// <summary>The scene at a gap and a tilt, with the spheroid along z and the sphere in the plane y = 0.</summary>
    public Scene SceneAt(double gap, double tilt)
    {
        Vector3D normal = new Vector3D(Math.Sqrt(1 - tilt), 0, Math.Sqrt(beta * (1 + tilt))).Unit();
        Vector3D nearest = normal.Times(Spheroid.SemiAxes).Unit().Times(Spheroid.SemiAxes);
        return new(new Conductor(Spheroid), new Conductor(Sphere, nearest + (Gamma + gap) * normal), new Gap(gap, normal));
    }

    /// <summary>
    /// The coordinates of the centre x, measured from the spheroid's. If it is inside the spheroid, the gap is −γ.
    /// </summary>
    public GapPoint Locate(Vector3D x, Vector3D axis)
    {
        double z = x.Dot(axis);
        Vector3D radial = x - z * axis;
        double s = Multiplier(z * z, radial.LengthSquared);
        Vector3D m = z / (s + 1) * axis + 1 / (s + bSquared) * radial;
        double length = m.Length, distance = s * length, cos = z / ((s + 1) * length), cosSquared = cos * cos;
        Vector3D normal = 1 / length * m;

        // The normal turns about the meridian's centre of curvature, which lies b²/H³ below the surface.
        double support = Support(cosSquared), lever = bSquared / (support * support * support) + distance;
        Vector3D turn = 2 * cos / lever * (axis - cos * normal);
        double weight = cosSquared + beta * (1 - cosSquared);
        (double logCoefficient, double slope) = LogCoefficient(cosSquared);
        return new(
            new(distance - Gamma, normal),
            new(2 * cosSquared / weight - 1, 2 * beta / (weight * weight) * turn),
            new(logCoefficient, slope * turn));
    }

    /// <summary>H = √(cos²θ + b² sin²θ), the distance of the tangent plane from the centre.</summary>
    private double Support(double cosSquared) => Math.Sqrt(cosSquared + bSquared * (1 - cosSquared));

    /// <summary>A = 1/(2 √(λ₁λ₂)) and dA/d(cos²θ), with the summed curvatures λ₁ = H³/b² + 1/γ and λ₂ = H/b² + 1/γ.</summary>
    private (double Value, double Slope) LogCoefficient(double cosSquared)
    {
        double h = Support(cosSquared), meridian = h * h * h + bSquared / Gamma, parallel = h + bSquared / Gamma;
        double value = bSquared / (2 * Math.Sqrt(meridian * parallel));
        return (value, value * (bSquared - 1) * (3 * h * h / meridian + 1 / parallel) / (4 * h));
    }

    /// <summary>
    /// The s for which x = nearest point + s m, with m = z p/(s + 1) + ρ/(s + b²): the root of
    /// S = z²/(s + 1)² + b²ρ²/(s + b²)² = 1, or 0 inside.
    /// 1/√S is concave and nearly linear, so Newton's method on it rises to the root from any lower bound.
    /// </summary>
    private double Multiplier(double zSquared, double rhoSquared)
    {
        double across = bSquared * rhoSquared;
        double s = Math.Max(Math.Sqrt(zSquared) - 1, Math.Sqrt(across) - bSquared);
        s = Math.Max(Math.Max(s, 0), Math.Sqrt(zSquared + across) - Math.Max(1, bSquared));
        for (int step = 0; step < MaxSteps; step++)
        {
            double u = 1 / (s + 1), v = 1 / (s + bSquared);
            double axial = zSquared * u * u, radial = across * v * v, sum = axial + radial;
            if (sum <= 1)
            {
                break;
            }

            double change = sum * (Math.Sqrt(sum) - 1) / (axial * u + radial * v);
            s += change;
            if (change * Math.Max(u, v) < 1e-8)
            {
                break;
            }
        }

        return s;
    }
}
