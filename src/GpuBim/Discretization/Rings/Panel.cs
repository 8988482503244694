using GpuBim.Geometry;
using GpuBim.Numerics;

namespace GpuBim.Discretization.Rings;

/// <summary>A meridian is an arc of a body's profile, about the common axis and measured from the body's centre.</summary>
internal sealed record Meridian(int Body, Arc Arc);

/// <summary>A panel is a range of the parameter of a meridian's arc.</summary>
internal sealed record Panel(Meridian Meridian, Interval Range)
{
    /// <summary>The iteration for the closest point ends once its step is below this share of the distance.</summary>
    private const double FootAccuracy = 1e-2;

    private const int MaxIterations = 20;

    /// <inheritdoc cref="Element.Taper"/>
    public double Taper => Range.Start == 0 && Meridian.Arc.StartsOnAxis ? 1 : 0;

    /// <summary>Returns the two parts on either side of a value in [−1, 1].</summary>
    public Panel[] CutAt(double x) => Array.ConvertAll(Range.CutAt(Range.At(x)), part => this with { Range = part });

    /// <summary>Returns the vector from the start of the arc to the point at x in [−1, 1].</summary>
    public Vector3D At(double x) => Meridian.Arc.Offset(Range.At(x));

    /// <summary>
    /// Finds the parameter that is closest to a point, by Gauss-Newton iteration. The point is measured from the start of the
    /// arc.
    /// </summary>
    public double Foot(Vector3D point)
    {
        double s = Range.Middle;
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            Vector3D apart = point - Meridian.Arc.Offset(s);
            Vector3D tangent = Meridian.Arc.Tangent(s);
            double next = Range.Clamp(s + apart.Dot(tangent) / tangent.LengthSquared);
            if (Math.Abs(next - s) * tangent.Length <= FootAccuracy * apart.Length)
            {
                return next;
            }

            s = next;
        }

        return s;
    }
}
