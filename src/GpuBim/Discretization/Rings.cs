using GpuBim.Geometry;
using GpuBim.Numerics;

namespace GpuBim.Discretization;

/// <summary>The Gauss nodes of every panel of an axial mesh. Each stands for its whole ring.</summary>
internal sealed class Rings : NodeSet
{
    private readonly int[] firstPanel;

    public Rings(AxialMesh mesh, int order)
    {
        (Mesh, Order) = (mesh, order);
        All = [.. Enumerable.Range(0, mesh.Panels.Count * order).Select(Ring)];
        int PanelsBefore(int body) => mesh.Panels.Count(panel => panel.Meridian.Body < body);
        firstPanel = [.. Enumerable.Range(0, Scene.Bodies.Count + 1).Select(PanelsBefore)];
    }

    public AxialMesh Mesh { get; }

    public override Scene Scene => Mesh.Scene;

    public override Mirrors Mirrors => Mirrors.None;

    public override int Order { get; }

    public override int PerPatch => Order;

    protected override Node[] All { get; }

    public override int BodyOf(int patch) => Mesh.Panels[patch].Meridian.Body;

    public override Range PatchesOf(int body) => firstPanel[body]..firstPanel[body + 1];

    public Panel PanelOf(int node) => Mesh.Panels[node / PerPatch];

    /// <summary>The meridian's parameter at a node.</summary>
    public double Parameter(int node) => PanelOf(node).Range.At(GaussRule.Of(PerPatch).Nodes[node % PerPatch]);

    protected override bool InNarrowGap(int patch) => Mesh.Panels[patch].InNarrowGap;

    protected override double[] ToChebyshev(double[] values)
    {
        (TensorMap map, double[] series) = (TensorMap.ToChebyshev(Order), new double[Count]);
        for (int first = 0; first < Count; first += Order)
        {
            map.ApplyToLines(values.AsSpan(first, Order), series.AsSpan(first, Order));
        }

        return series;
    }

    private Node Ring(int node)
    {
        (Panel panel, GaussRule rule, double s) = (PanelOf(node), GaussRule.Of(PerPatch), Parameter(node));
        Meridian meridian = panel.Meridian;
        ((double r, double depth), (double alongR, double alongDepth)) = (meridian.At(s), meridian.Tangent(s));
        Vector3D outward = meridian.Sign * Mesh.Axis.Along, normal = alongR * outward + alongDepth * Mesh.Axis.Across;
        double weight = rule.Weights[node % PerPatch], turn = 2 * Math.PI * weight * panel.Range.Width / 2;
        return new(
            (meridian.A - depth) * outward + r * Mesh.Axis.Across,
            normal.Unit(),
            weight * (1 + panel.Taper * rule.Nodes[node % PerPatch]),
            turn * alongDepth / meridian.A,
            turn * r * normal.Length);
    }
}
