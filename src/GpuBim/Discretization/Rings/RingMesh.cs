using GpuBim.Discretization.Surfaces;
using GpuBim.Geometry;
using GpuBim.Kernels.Near;
using GpuBim.Numerics;

namespace GpuBim.Discretization.Rings;

/// <summary>A ring mesh consists of bands on coaxial bodies of revolution.</summary>
internal sealed class RingMesh(Meridians meridians, IReadOnlyList<Element[]> groups) : Mesh(meridians.Scene, Mirrors.None, groups)
{
    /// <summary>A picture shows each ring as this many tiles.</summary>
    private const int Sectors = 64;

    /// <summary>
    /// A panel gains a digit with each node, and gets this many nodes beyond the digits of the tolerance. Rings are so few that
    /// spare nodes cost less than a second step of refinement.
    /// </summary>
    private const int SpareOrders = 4;

    /// <summary>A panel of the first mesh has at least this many nodes.</summary>
    private const int MinOrder = 10;

    public Meridians Meridians => meridians;

    public Axis Axis => meridians.Axis;

    public override Vector3D[] FreeDirections => [Axis.Along];

    /// <summary>Returns the first mesh of a scene for a tolerance.</summary>
    public static RingMesh Of(Scene scene, Axis axis, double tolerance)
    {
        var meridians = new Meridians(scene, axis);
        int order = (int)Math.Clamp(Math.Ceiling(-Math.Log10(tolerance)) + SpareOrders, MinOrder, NearPlanLayout.MaxOrder);
        IEnumerable<Panel[]> groups = scene.HasOnlyEllipsoids
            ? new SpheroidPanels(meridians).Groups()
            : new EdgePanels(meridians, tolerance).All().Select(panel => new[] { panel });
        Element[] ElementsOn(Panel[] group) => [.. group.Select(panel => new RingElement(panel, axis, order))];
        return new(meridians, [.. groups.Select(ElementsOn)]);
    }

    public RingElement Element(int index) => (RingElement)Elements[index];

    public override Vector3D TorqueWithImages(Vector3D torque) => default;

    public override RingMesh With(IReadOnlyList<Element[]> groups) => new(meridians, groups);

    /// <summary>Each ring is drawn as a band that is as wide in the parameter as its Gauss weight.</summary>
    public override IEnumerable<SurfaceTile> Tiles(double[] charges)
    {
        Rotation[] turns = [.. Enumerable.Range(0, Sectors + 1).Select(k => Rotation.About(Axis.Along, 360.0 * k / Sectors))];
        for (int node = 0; node < Count; node++)
        {
            RingElement element = Element(ElementAt(node));
            int place = node - FirstNodes[ElementAt(node)];
            double[] weights = GaussRule.Of(element.Orders.U).Weights;
            Vector3D Rim(int before) =>
                Axis.ToScene(element.Panel.Meridian.Arc.Start + element.Panel.At(Dense.Sum(weights.AsSpan(0, before)) - 1));

            Vector3D start = Rim(place);
            Vector3D end = Rim(place + 1);
            foreach ((Rotation from, Rotation to) in turns.Zip(turns.Skip(1)))
            {
                Vector3D[] arms = [from.Apply(start), from.Apply(end), to.Apply(end), to.Apply(start)];
                Vector3D[] corners = Array.ConvertAll(arms, arm => Scene.Bodies[element.Body].Center + arm);
                double density = charges[node] / this[node].Area;
                yield return PatchTiles.Tile(element.Body, corners, from.Apply(this[node].Normal), density);
            }
        }
    }
}
