using GpuBim.Kernels.Charts;
using GpuBim.Numerics;

namespace GpuBim.Discretization;

/// <summary>A point of a chart, measured from its anchor, and its derivatives in the chart's parameters.</summary>
internal readonly record struct ChartPoint(Vector3D Offset, Vector3D AlongU, Vector3D AlongV)
{
    /// <summary>The area for a unit of du dv.</summary>
    public double Jacobian => AlongU.Cross(AlongV).Length;
}

/// <summary>A curved quadrilateral of a body's surface, as a map from [−1, 1]² along the body's own axes.</summary>
/// <param name="hasApex">Whether the side u = −1 is a single point.</param>
internal abstract class Patch(bool hasApex)
{
    public abstract Anchor Anchor { get; }

    public abstract Rotation Axes { get; }

    public int Body => Anchor.Body;

    public bool HasApex => hasApex;

    /// <summary>
    /// Charge per unit du dv is (1 + Taper × u) times a polynomial, so that it vanishes at an apex as the area does. Otherwise σ
    /// could grow like 1/r there: in a gap that is a point source which no node sees, and it costs a factor 1/√gap in accuracy.
    /// </summary>
    public double Taper => hasApex ? 1 : 0;

    /// <summary>See <see cref="NodeSet.Roughness"/>.</summary>
    public bool InNarrowGap { get; init; }

    protected abstract Quintic Quintic { get; }

    public abstract ChartPoint At(double u, double v);

    /// <summary>The offsets of the points of the <see cref="TailGrid"/> on a rectangle.</summary>
    public abstract Vector3D[] Samples(Rectangle part);

    /// <summary>The node with a Gauss weight at two parameters, and the vector to it from the anchor.</summary>
    public abstract (Node Node, Vector3D Displacement) NodeAt(double u, double v, double weight);

    /// <summary>
    /// How many of its own radii from its centre a point may be and still lie within the Bernstein ellipse ρ of a line of it.
    /// </summary>
    public abstract double Reach(double ellipse);

    /// <summary>The record that the kernels read; see <see cref="Chart"/>.</summary>
    public virtual void WriteChart(Span<double> record)
    {
        foreach ((int k, Vector3D coefficient) in Quintic.Coefficients.Index())
        {
            coefficient.Write(record, 3 * k);
        }

        record[Chart.Taper] = Taper;
    }
}
