using GpuBim.Geometry;
using GpuBim.Numerics;

namespace GpuBim.Discretization.Axial;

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

    public override Vector3D Moment(double[] charges, int body) =>
        base.Moment(charges, body).Dot(Mesh.Axis.Along) * Mesh.Axis.Along;

    /// <summary>Each ring is a band, as wide in the parameter as its Gauss weight.</summary>
    public override IEnumerable<SurfaceTile> Tiles(double[] charges)
    {
        const int Sectors = 64;
        Rotation[] turns =
            [.. Enumerable.Range(0, Sectors + 1).Select(k => Rotation.About(Mesh.Axis.Along, 360.0 * k / Sectors))];
        for (int node = 0; node < Count; node++)
        {
            (Panel panel, double[] weights) = (PanelOf(node), GaussRule.Of(Order).Weights);
            ((int body, Arc arc), Node ring) = (panel.Meridian, All[node]);
            Vector3D Rim(int before) => Mesh.Axis.ToScene(arc.Start + panel.At(Dense.Sum(weights.AsSpan(0, before)) - 1));
            (Vector3D start, Vector3D end) = (Rim(node % Order), Rim(node % Order + 1));
            foreach ((Rotation from, Rotation to) in turns.Zip(turns.Skip(1)))
            {
                Vector3D[] arms = [from.Apply(start), from.Apply(end), to.Apply(end), to.Apply(start)];
                Vector3D[] corners = Array.ConvertAll(arms, arm => Scene.Bodies[body].Center + arm);
                yield return PatchTiles.Tile(body, corners, from.Apply(ring.Normal), charges[node] / ring.Area);
            }
        }
    }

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
        Arc arc = panel.Meridian.Arc;
        (Vector3D point, Vector3D normal) = (arc.Start + arc.Offset(s), arc.Normal(s));
        double weight = rule.Weights[node % PerPatch], turn = 2 * Math.PI * weight * panel.Range.Width / 2;
        return new(
            Mesh.Axis.ToScene(point),
            Mesh.Axis.ToScene(normal).Unit(),
            weight * (1 + panel.Taper * rule.Nodes[node % PerPatch]),
            turn * point.X * normal.Length,
            arc.StartsOnAxis ? turn * Math.Abs(normal.X / arc.Start.Z) : 0);
    }
}
