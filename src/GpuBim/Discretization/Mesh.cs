using GpuBim.Devices;
using GpuBim.Geometry;
using GpuBim.Kernels.Charts;
using GpuBim.Numerics;

namespace GpuBim.Discretization;

/// <summary>The patches of a scene, body by body, on one side of its mirror planes.</summary>
internal sealed class Mesh
{
    private readonly Contact[] contacts;
    private readonly Patch[][] groups;
    private readonly int[] firstPatch;

    private Mesh(Scene scene, Mirrors mirrors, Contact[] contacts, Patch[][] groups)
    {
        (Scene, Mirrors, this.contacts, this.groups) = (scene, mirrors, contacts, groups);
        Origin = contacts.MinBy(contact => contact.Gap)?.First.Anchor ?? groups[0][0].Anchor;
        Patch[] patches = [.. groups.SelectMany(group => group).OrderBy(patch => patch.Body)];
        Dictionary<Patch, int> index = patches.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        Patches = patches;
        FacingPairs = [.. groups.Where(group => group.Length == 2).Select(group => new[] { index[group[0]], index[group[1]] })];
        firstPatch = new int[scene.Bodies.Count + 1];
        for (int k = 0; k < patches.Length; k++)
        {
            firstPatch[patches[k].Body + 1] = k + 1;
        }
    }

    public Scene Scene { get; }

    public Mirrors Mirrors { get; }

    /// <summary>The point from which nodes are measured: the narrowest gap, where their digits matter most.</summary>
    public Anchor Origin { get; }

    public bool HasNarrowGap => contacts.Any(contact => contact.IsNarrow);

    public IReadOnlyList<Patch> Patches { get; }

    /// <summary>The patches whose nodes face each other across a gap, two indices each.</summary>
    public IReadOnlyList<int[]> FacingPairs { get; }

    /// <summary>Charts every body, and refines until a model of the charge has no tail above <paramref name="tail"/>.</summary>
    public static Mesh Of(Scene scene, Mirrors mirrors, double tail, Workers workers, CancellationToken cancellation)
    {
        Contact[] contacts = Atlas.Contacts(scene, mirrors);
        return new Mesh(scene, mirrors, contacts, [.. Atlas.Of(scene, contacts, mirrors)]).Refined(tail, workers, cancellation);
    }

    public Mesh Refined(double tail, Workers workers, CancellationToken cancellation)
    {
        Patch[][][] refined = workers.Map(groups.Length, k => Refine(groups[k], tail).ToArray(), cancellation);
        return new(Scene, Mirrors, contacts, [.. refined.SelectMany(parts => parts)]);
    }

    public Range PatchesOf(int body) => firstPatch[body]..firstPatch[body + 1];

    /// <summary>The records that the kernels read, one after another; see <see cref="Chart"/>.</summary>
    public double[] Charts()
    {
        var charts = new double[Patches.Count * Chart.Length];
        for (int k = 0; k < Patches.Count; k++)
        {
            Patches[k].WriteChart(charts.AsSpan(k * Chart.Length));
        }

        return charts;
    }

    private IEnumerable<Patch[]> Refine(Patch[] group, double tail)
    {
        (double U, double V)[] tails = [.. group.SelectMany(ModelTails)];
        (double u, double v) = (tails.Max(t => t.U), tails.Max(t => t.V));
        return Math.Max(u, v) > tail
            ? Rectangle.Whole.Halves(u > v ? Parameter.U : Parameter.V)
                .SelectMany(half => Refine(Array.ConvertAll(group, patch => patch.Restrict(half)), tail))
            : [group];
    }

    /// <summary>
    /// The unknown is charge per unit of parameter area. Its models are dΩ/(du dv), alone and times two functions of each nearby
    /// body: 1/(|A⁻¹(x − c)|² − 1), which peaks like one over the distance, and the lone field, which peaks at tips and rims.
    /// </summary>
    private IEnumerable<(double U, double V)> ModelTails(Patch patch)
    {
        ChartPoint[] samples = patch.Samples(Rectangle.Whole);
        yield return TailGrid.Tails(k => samples[k].SolidAngle);
        foreach (int body in Scene.Neighbours(patch.Body))
        {
            PlacedEllipsoid other = Scene.Bodies[body].Surface;
            Vector3D toAnchor = patch.Anchor.Base - other.Center + patch.Anchor.Shift, anchor = other.Unmap(toAnchor);
            yield return TailGrid.Tails(
                k => samples[k].SolidAngle * other.Exterior(toAnchor + patch.Surface.Map(samples[k].Offset)).Field.Length);
            double atAnchor = anchor.LengthSquared - 1;
            yield return TailGrid.Tails(k =>
            {
                Vector3D step = other.Unmap(patch.Surface.Map(samples[k].Offset));
                return samples[k].SolidAngle / (atAnchor + step.Dot(2 * anchor + step));
            });
        }
    }
}
