using GpuBim.Discretization.Faces;
using GpuBim.Discretization.Surfaces;
using GpuBim.Geometry;

namespace GpuBim.Discretization.Interior;

/// <summary>A mesh in which some bodies have interior charges, and any others have patches. It uses no mirror planes.</summary>
internal sealed class MixedMesh : Mesh
{
    private MixedMesh(Scene scene, IReadOnlyList<Element[]> groups, Anchor originOfPatches)
        : base(scene, Mirrors.None, groups)
    {
        Patches = new(scene, Mirrors.None, [.. groups.Where(group => group[0] is SurfaceElement)], originOfPatches);
        BodiesWithPatches = [.. Enumerable.Range(0, Bodies).Where(body => InteriorOf(body) is null)];
        BodiesWithCharges = [.. Enumerable.Range(0, Bodies).Except(BodiesWithPatches)];
        NodesOfPatches = [.. BodiesWithPatches.SelectMany(body => Enumerable.Range(0, Count).Take(NodesOf(body)))];
    }

    /// <summary>The same mesh without the interior charges.</summary>
    public SurfaceMesh Patches { get; }

    public override Mesh OnSurfaces => Patches;

    /// <summary>The bodies that have patches, ascending.</summary>
    public int[] BodiesWithPatches { get; }

    /// <summary>The bodies that have interior charges, ascending.</summary>
    public int[] BodiesWithCharges { get; }

    /// <summary>For each node of the <see cref="Patches"/>, its number in this mesh.</summary>
    public int[] NodesOfPatches { get; }

    /// <summary>The point from which sums over interior charges measure all positions.</summary>
    public Vector3D Origin => OriginOf(Scene);

    public static Vector3D OriginOf(Scene scene) => scene.Bodies[0].Center;

    /// <summary>The mesh of some patches, and of the bodies that those leave out.</summary>
    public static MixedMesh Of(SurfaceMesh patches, InteriorElement[] others)
    {
        IEnumerable<Element[]> groups = patches.Groups.Select(group => Array.ConvertAll(group, k => patches.Elements[k]));
        return new(patches.Scene, [.. groups, .. others.Select(element => new Element[] { element })], patches.Origin);
    }

    public override bool IsInFlatGap(int element) =>
        Facing(element) is not null && Elements[element] is SurfaceElement { Patch: FacePatch };

    public override MixedMesh With(IReadOnlyList<Element[]> groups) => new(Scene, groups, Patches.Origin);

    /// <summary>The vectors to the nodes of an element from the <see cref="Origin"/>.</summary>
    public Vector3D[] PositionsOn(int element)
    {
        Vector3D center = Scene.Bodies[Elements[element].Body].Center - Origin;
        return Array.ConvertAll(Nodes(NodesOn(element)).ToArray(), node => center + node.Arm);
    }

    /// <summary>The values at the nodes of the <see cref="Patches"/>, from those at all nodes.</summary>
    public double[] OnPatches(double[] values) => Numerics.Dense.Gather(values, NodesOfPatches);

    public override IEnumerable<SurfaceTile> Tiles(double[] charges) =>
        (Patches.Count > 0 ? Patches.Tiles(OnPatches(charges)) : [])
            .Concat(BodiesWithCharges.SelectMany(body => DensityOn(body, charges).Tiles(Bodies)))
            .OrderBy(tile => tile.Body);

    public override IEnumerable<SurfacePoint> SurfaceCharge(double[] charges) => Patches.SurfaceCharge(OnPatches(charges))
        .Concat(BodiesWithCharges.SelectMany(body => DensityOn(body, charges).Points()))
        .OrderBy(point => point.Body);

    private InteriorDensity DensityOn(int body, double[] charges) =>
        new(body, Scene.Bodies[body].Surface, InteriorOf(body)!, charges[NodesOf(body)]);
}
