using GpuBim.Geometry;

namespace GpuBim.Discretization.Axial;

/// <summary>An arc of a body's meridian, about the common axis and measured from the body's centre.</summary>
internal sealed record Meridian(int Body, Arc Arc);

/// <summary>A range of an arc's parameter. At a pole the density tapers; see <see cref="Patch.Taper"/>.</summary>
internal sealed record Panel(Meridian Meridian, Interval Range, bool InNarrowGap = false)
{
    public double Taper => Range.Start == 0 && Meridian.Arc.StartsOnAxis ? 1 : 0;

    /// <summary>The part of it between two values in [−1, 1].</summary>
    public Panel Part(double from, double to) => this with { Range = new(Range.At(from), Range.At(to)) };

    /// <summary>The vector from the start of the arc to the point at x in [−1, 1].</summary>
    public Vector3D At(double x) => Meridian.Arc.Offset(Range.At(x));

    /// <summary>
    /// The parameter that is closest to a point, which is given from the start of the arc, by the Gauss-Newton iteration, to
    /// within a fraction of the distance.
    /// </summary>
    public double Foot(Vector3D point)
    {
        double s = Range.Middle;
        for (int iteration = 0; iteration < 20; iteration++)
        {
            (Vector3D apart, Vector3D tangent) = (point - Meridian.Arc.Offset(s), Meridian.Arc.Tangent(s));
            double next = Range.Clamp(s + apart.Dot(tangent) / tangent.LengthSquared);
            if ((next - s) * (next - s) * tangent.LengthSquared <= 1e-4 * apart.LengthSquared)
            {
                return next;
            }

            s = next;
        }

        return s;
    }
}
