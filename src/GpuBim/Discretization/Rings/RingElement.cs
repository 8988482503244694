using GpuBim.Geometry;
using GpuBim.Numerics;

namespace GpuBim.Discretization.Rings;

/// <summary>
/// A ring element is the band that a panel sweeps about the axis. Each of its nodes stands for a whole ring of charge.
/// </summary>
internal sealed class RingElement(Panel panel, Axis axis, int order) : PolynomialElement
{
    public Panel Panel => panel;

    public override int Body => panel.Meridian.Body;

    public override Orders Orders => new(order, 1);

    public override double Taper => panel.Taper;

    public override object Layout => this;

    /// <summary>Returns the arc's parameter at a node.</summary>
    public double ParameterAt(int node) => panel.Range.At(GaussRule.Of(order).Nodes[node]);

    public override bool EndsAtEdge(Parameter parameter) =>
        parameter == Parameter.U && panel.Range.Start == 0 && panel.Meridian.Arc.Turn != 0;

    public override PolynomialElement With(Orders orders) => new RingElement(panel, axis, orders.U);

    public override PolynomialElement[] Split(Parameter parameter) =>
        [.. panel.CutAt(0).Select(half => new RingElement(half, axis, order))];

    public override void WriteNodes(Span<Node> nodes)
    {
        GaussRule rule = GaussRule.Of(order);
        double[] weights = rule.Tapered(Taper);
        Arc arc = panel.Meridian.Arc;
        for (int k = 0; k < order; k++)
        {
            Vector3D point = arc.Start + arc.Offset(ParameterAt(k));
            Vector3D normal = arc.Normal(ParameterAt(k));
            double width = rule.Weights[k] * panel.Range.Width / 2 * normal.Length;
            double circumference = 2 * Math.PI * point.X;
            double area = width * circumference;
            nodes[k] = new(axis.ToScene(point), axis.ToScene(normal).Unit(), weights[k], area, width, circumference);
        }
    }
}
