namespace GpuBim.Discretization;

/// <summary>
/// Polar coordinates about an anchor: (R, φ) is the point unit(pole + R d) of the unit sphere, with d = First cos φ + Second sin φ.
/// Each quadrant of φ has a parameter in [−1, 1].
/// </summary>
internal sealed record PolarFrame(Anchor Anchor, Vector3D First, Vector3D Second)
{
    public const int Quadrants = 4;

    /// <summary>The quarter circle as a quintic, which is within 1e-5 of it. Every ring uses this one curve, so rings meet exactly.</summary>
    private static readonly Func<double, Vector3D> Arc = Quintic.Curve(v => new(double.CosPi((v + 1) / 4), double.SinPi((v + 1) / 4), 0));

    public Vector3D Pole => Anchor.Pole;

    /// <summary>The most angle, in radians, per unit of R at the pole.</summary>
    public double Stretch => Math.Max(First.Length, Second.Length);

    /// <summary>A frame with round circles whose first axis is the preimage of a direction.</summary>
    public static PolarFrame Round(Anchor anchor, Vector3D? direction)
    {
        Vector3D first = direction is Vector3D given ? anchor.Surface.Unmap(given).Unit() : anchor.Pole.Perpendicular();
        return new(anchor, first, anchor.Pole.Cross(first));
    }

    /// <summary>d at the parameter v of a quadrant.</summary>
    public Vector3D Direction(int quadrant, double v)
    {
        Vector3D arc = Arc(v);
        Vector3D direction = quadrant % 2 == 0 ? arc.X * First + arc.Y * Second : arc.X * Second - arc.Y * First;
        return quadrant < 2 ? direction : -direction;
    }

    /// <summary>The vector g for which the ray along d meets the bisector with another pole at 1/R = g·d.</summary>
    public Vector3D Bisector(Vector3D otherPole) => 2 * (otherPole - Pole) / (otherPole - Pole).LengthSquared;

    /// <summary>The largest R that stays on this side of that bisector.</summary>
    public double Reach(Vector3D otherPole) => 1 / double.Hypot(Bisector(otherPole).Dot(First), Bisector(otherPole).Dot(Second));
}
