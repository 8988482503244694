using GpuBim.Geometry;

namespace GpuBim.Discretization;

/// <summary>A quadrature node on a body.</summary>
/// <param name="Arm">The vector to it from the body's centre.</param>
/// <param name="Normal">The outward unit normal.</param>
/// <param name="Weight">Its Gauss weight in the parameters, times the taper: charge over weight is a polynomial on the patch.</param>
/// <param name="SolidAngle">Its share of the unit sphere.</param>
/// <param name="Area">Its share of the surface.</param>
internal readonly record struct Node(Vector3D Arm, Vector3D Normal, double Weight, double SolidAngle, double Area);

/// <summary>The nodes that carry the unknowns, body by body and patch by patch: points of a surface, or rings about an axis.</summary>
internal abstract class NodeSet
{
    public abstract Scene Scene { get; }

    /// <summary>The planes in which each node has images.</summary>
    public abstract Mirrors Mirrors { get; }

    public abstract int PerPatch { get; }

    public int Count => All.Length;

    public int Patches => Count / PerPatch;

    protected abstract Node[] All { get; }

    public ref readonly Node this[int index] => ref All[index];

    public abstract int BodyOf(int patch);

    public abstract Range PatchesOf(int body);

    public Range Of(int body) => (PatchesOf(body).Start.Value * PerPatch)..(PatchesOf(body).End.Value * PerPatch);

    public double[] Select(Converter<Node, double> value) => Array.ConvertAll(All, value);
}
