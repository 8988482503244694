using GpuBim.Discretization.Surfaces;
using GpuBim.Kernels.Charts;
using GpuBim.Numerics;

namespace GpuBim.Discretization.Polar;

/// <summary>
/// A polar patch is a sector of a ring about a pole, with u running outward and v around. Its polynomial δ(u, v) only lays out
/// the parameters, since the pole puts every point exactly on the surface.
/// </summary>
/// <param name="pole">The pole.</param>
/// <param name="delta">The polynomial δ(u, v).</param>
/// <param name="hasApex">Whether the side u = −1 is the pole itself.</param>
internal sealed class PolarPatch(Pole pole, Quintic delta, bool hasApex) : Patch(hasApex)
{
    public Pole Pole => pole;

    public override Vector3D Anchor => pole.Point;

    public override int UnionPart => (pole as PlanePole)?.Side.Faces[0].Part ?? 0;

    public override ChartKind Kind => pole.Kind;

    protected override Quintic Quintic => delta;

    /// <summary>Gets the points of the <see cref="TailGrid"/> on the whole patch.</summary>
    public ChartPoint[] TailPoints => field ??= [.. Enumerable.Range(0, TailGrid.Count).Select(TailPoint)];

    /// <summary>Gets the charge for a unit of du dv at those points, up to a factor, if the body is alone and smooth.</summary>
    public double[] LoneCharges =>
        field ??= Array.ConvertAll(TailPoints, point => pole is EllipsoidPole round ? round.SolidAngle(point) : point.Jacobian);

    public override ChartPoint At(double u, double v)
    {
        (Vector3D value, Vector3D alongU, Vector3D alongV) = delta.At(u, v);
        return pole.Map(value, alongU, alongV);
    }

    public override Vector3D NormalAt(ChartPoint point) => pole.NormalAt(point);

    /// <summary>
    /// Bounds the reach on the Bernstein ellipse ρ. A flat patch reaches ρ/2, and a quarter of a circle up to 2ρ.
    /// </summary>
    public override double Reach(double ellipse) => 2 * ellipse;

    public override void WriteChart(Span<double> record)
    {
        base.WriteChart(record);
        pole.WriteChart(record);
    }

    protected override Patch[] Cut(Parameter parameter) => [.. Rectangle.Whole.Halves(parameter).Select(Restrict)];

    private PolarPatch Restrict(Rectangle part) =>
        new(pole, new((u, v) => delta.At(part.U.At(u), part.V.At(v)).Value), HasApex && part.U.Start == -1);

    private ChartPoint TailPoint(int k) => At(TailGrid.Points[k / TailGrid.Side], TailGrid.Points[k % TailGrid.Side]);
}
