namespace GpuBim.Tables;

/// <summary>Where a sphere is, in the coordinates of a table.</summary>
/// <param name="Gap">The true gap ℓ, whose gradient is the unit normal at the spheroid's nearest point.</param>
/// <param name="Tilt">y, which runs from 1 on the axis to −1 in the equatorial plane.</param>
/// <param name="LogCoefficient">A of the lubrication law at the nearest point.</param>
internal readonly record struct GapPoint(Graded Gap, Graded Tilt, Graded LogCoefficient)
{
    /// <summary>The same point, with a gap that is known to more digits than the coordinates of a centre hold.</summary>
    public GapPoint WithGap(double gap) => this with { Gap = Gap with { Value = gap } };
}
