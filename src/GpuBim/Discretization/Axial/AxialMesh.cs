using GpuBim.Geometry;
using GpuBim.Numerics;

namespace GpuBim.Discretization.Axial;

/// <summary>The panels of coaxial bodies of revolution, body by body.</summary>
internal sealed class AxialMesh
{
    /// <summary>The tail that a panel allows in a model of the charge; see <see cref="TailGrid"/>.</summary>
    private const double Tail = 1e-6;

    /// <summary>For each pole that faces another, that pole and the way to it along the axis.</summary>
    private readonly Dictionary<Meridian, (Meridian Pole, double Way)> facing = new(ReferenceEqualityComparer.Instance);

    /// <summary>Lays the panels for a tolerance, each cut into so many equal parts.</summary>
    public AxialMesh(Scene scene, Axis axis, double tolerance, int parts)
    {
        (Scene, Axis) = (scene, axis);
        Meridians =
            [.. scene.Bodies.SelectMany((body, index) => axis.Meridian(body.Placed).Select(arc => new Meridian(index, arc)))];
        if (scene.HasOnlyEllipsoids)
        {
            Meridian[] poles = [.. Meridians.OrderBy(pole => Height(pole.Body)).ThenBy(pole => pole.Arc.Start.Z)];
            foreach ((Meridian lower, Meridian upper) in poles[1..^1].Chunk(2).Select(pair => (pair[0], pair[1])))
            {
                double gap = scene.GapBetween(lower.Body, upper.Body).Width;
                (facing[lower], facing[upper]) = ((upper, gap), (lower, -gap));
            }
        }

        IEnumerable<Panel> panels = scene.HasOnlyEllipsoids ? SpheroidPanels.Of(this) : new EdgePanels(this, tolerance).All();
        Panel Part(Panel panel, int k) => panel.Part(2.0 * k / parts - 1, 2.0 * (k + 1) / parts - 1);
        Panels = [.. panels.SelectMany(_ => Enumerable.Range(0, parts), Part)];
    }

    public Scene Scene { get; }

    public Axis Axis { get; }

    public IReadOnlyList<Meridian> Meridians { get; }

    public IReadOnlyList<Panel> Panels { get; }

    /// <summary>Whether a panel is too long for a function of its arc's parameter.</summary>
    public static bool IsRough(Panel panel, Func<double, double> model) => TailGrid.Tail(x => model(panel.Range.At(x))) > Tail;

    /// <summary>Whether a panel is too long for the inverse square of the speed, which peaks at a tip or a rim.</summary>
    public static bool HasTip(Panel panel)
    {
        Arc arc = panel.Meridian.Arc;
        return IsRough(panel, s => 1 / (Math.Pow(1 + arc.Bend * s * s, 2) * arc.Tangent(s)).LengthSquared);
    }

    /// <summary>The pole of a spheroid across a gap from another, if there is one.</summary>
    public Meridian? Facing(Meridian pole) => facing.TryGetValue(pole, out (Meridian Pole, double) other) ? other.Pole : null;

    /// <summary>
    /// The vector from the start of one arc to that of another. Across a gap between spheroids, nothing cancels.
    /// </summary>
    public Vector3D Between(Meridian from, Meridian to) =>
        facing.TryGetValue(from, out (Meridian Pole, double Way) other) && ReferenceEquals(other.Pole, to)
            ? Arc.Point(0, other.Way)
            : to.Arc.Start - from.Arc.Start
                + Arc.Point(0, (Scene.Bodies[to.Body].Center - Scene.Bodies[from.Body].Center).Dot(Axis.Along));

    private double Height(int body) => (Scene.Bodies[body].Center - Scene.Bodies[0].Center).Dot(Axis.Along);
}
