using System.Numerics;
using GpuBim.Numerics;

namespace GpuBim.Discretization.Polar;

/// <summary>
/// Polar coordinates about an anchor: (R, φ) is the point unit(pole + R d) of the unit sphere, with
/// d = First cos φ + Second sin φ. Each quadrant of φ has a parameter in [−1, 1].
/// </summary>
internal sealed record PolarFrame(PoleAnchor Anchor, Vector3D First, Vector3D Second)
{
    public const int Quadrants = 4;

    public Vector3D Pole => Anchor.Pole;

    /// <summary>The most angle, in radians, per unit of R at the pole.</summary>
    public double Stretch => Math.Max(First.Length, Second.Length);

    /// <summary>A frame with round circles whose first axis is the preimage of a direction.</summary>
    public static PolarFrame Round(PoleAnchor anchor, Vector3D? direction)
    {
        Vector3D first = direction is Vector3D given ? anchor.Surface.Unmap(given).Unit() : anchor.Pole.Perpendicular();
        return new(anchor, first, anchor.Pole.Cross(first));
    }

    /// <summary>d at the parameter v of a quadrant.</summary>
    public Vector3D Direction(int quadrant, double v)
    {
        // Every ring uses this one curve for the quarter circle, so rings meet exactly.
        Complex arc = new Complex(1, 1) / Math.Sqrt(2) * Quintic.Exp(new(0, Math.PI / 4), v);
        Vector3D direction = quadrant % 2 == 0
            ? arc.Real * First + arc.Imaginary * Second
            : arc.Real * Second - arc.Imaginary * First;
        return quadrant < 2 ? direction : -direction;
    }

    /// <summary>The vector g for which the ray along d meets the bisector with another pole at 1/R = g·d.</summary>
    public Vector3D Bisector(Vector3D otherPole) => 2 * (otherPole - Pole) / (otherPole - Pole).LengthSquared;

    /// <summary>The largest R that stays on this side of that bisector.</summary>
    public double Reach(Vector3D otherPole) => 1 / double.Hypot(Bisector(otherPole).Dot(First), Bisector(otherPole).Dot(Second));
}
