using GpuBim.Devices;
using GpuBim.Geometry;
using GpuBim.Numerics;

namespace GpuBim.Discretization.Polar;

/// <summary>
/// The polar patches of ellipsoids. Its origin is the narrowest gap, where the digits of the nodes matter most.
/// </summary>
internal sealed class PolarMesh : Mesh
{
    private readonly Contact[] contacts;
    private readonly PolarPatch[][] groups;

    private PolarMesh(Scene scene, Mirrors mirrors, Contact[] contacts, PolarPatch[][] groups)
        : base(
            scene,
            mirrors,
            groups.SelectMany(group => group),
            contacts.MinBy(contact => contact.Gap)?.First.Anchor ?? groups[0][0].Anchor)
    {
        (this.contacts, this.groups) = (contacts, groups);
        Dictionary<Patch, int> index = Patches.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        FacingPairs = [.. groups.Where(group => group.Length == 2).Select(group => new[] { index[group[0]], index[group[1]] })];
    }

    public bool HasNarrowGap => contacts.Any(contact => contact.IsNarrow);

    /// <summary>The patches whose nodes face each other across a gap, two indices each.</summary>
    public IReadOnlyList<int[]> FacingPairs { get; }

    /// <summary>Charts every body, and refines until a model of the charge has no tail above <paramref name="tail"/>.</summary>
    public static PolarMesh Of(Scene scene, Mirrors mirrors, double tail, Job job)
    {
        Contact[] contacts = Atlas.Contacts(scene, mirrors);
        return new PolarMesh(scene, mirrors, contacts, [.. Atlas.Of(scene, contacts, mirrors)]).Refined(tail, job);
    }

    public PolarMesh Refined(double tail, Job job)
    {
        PolarPatch[][][] refined =
            job.Device.Workers.Map(groups.Length, k => Refine(groups[k], tail).ToArray(), job.Cancellation);
        return new(Scene, Mirrors, contacts, [.. refined.SelectMany(parts => parts)]);
    }

    private IEnumerable<PolarPatch[]> Refine(PolarPatch[] group, double tail)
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
    private IEnumerable<(double U, double V)> ModelTails(PolarPatch patch)
    {
        ChartPoint[] samples = patch.SamplesOnSphere(Rectangle.Whole);
        yield return TailGrid.Tails(k => samples[k].Jacobian);
        foreach (int body in Scene.Neighbours(patch.Body))
        {
            PlacedEllipsoid other = Scene.Bodies[body].Surface;
            Vector3D toAnchor = patch.Anchor.Base - other.Center + patch.Anchor.Shift, anchor = other.Unmap(toAnchor);
            yield return TailGrid.Tails(
                k => samples[k].Jacobian * other.Exterior(toAnchor + patch.Surface.Map(samples[k].Offset)).Field.Length);
            double atAnchor = anchor.LengthSquared - 1;
            yield return TailGrid.Tails(k =>
            {
                Vector3D step = other.Unmap(patch.Surface.Map(samples[k].Offset));
                return samples[k].Jacobian / (atAnchor + step.Dot(2 * anchor + step));
            });
        }
    }
}
