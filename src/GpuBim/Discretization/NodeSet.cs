using GpuBim.Geometry;
using GpuBim.Numerics;

namespace GpuBim.Discretization;

/// <summary>A quadrature node on a body.</summary>
/// <param name="Arm">The vector to it from the body's centre.</param>
/// <param name="Normal">The outward unit normal.</param>
/// <param name="Weight">
/// Its Gauss weight in the parameters, times the taper: charge over weight is a polynomial on the patch.
/// </param>
/// <param name="Area">Its share of the surface.</param>
/// <param name="SolidAngle">On an ellipsoid's own chart, its share of the unit sphere.</param>
internal readonly record struct Node(Vector3D Arm, Vector3D Normal, double Weight, double Area, double SolidAngle = 0);

/// <summary>
/// The nodes that carry the unknowns, body by body and patch by patch: points of a surface, or rings about an axis.
/// </summary>
internal abstract class NodeSet
{
    /// <summary>The error is at most about this many times the square of a tail.</summary>
    private const double SquareFactor = 10;

    public abstract Scene Scene { get; }

    /// <summary>The planes in which each node has images.</summary>
    public abstract Mirrors Mirrors { get; }

    /// <summary>The Gauss nodes along each parameter of a patch.</summary>
    public abstract int Order { get; }

    public abstract int PerPatch { get; }

    public int Count => All.Length;

    public int Patches => Count / PerPatch;

    protected abstract Node[] All { get; }

    public ref readonly Node this[int index] => ref All[index];

    public abstract int BodyOf(int patch);

    public abstract Range PatchesOf(int body);

    /// <summary>
    /// For each patch, the relative error that the tail of some charges points to: the share of the last two degrees in their
    /// Chebyshev series. Gauss's nodes make the error fall like the square of the tail, except where a gap is narrower than
    /// their spacing. There the equation becomes hypersingular, and the error follows the tail itself.
    /// </summary>
    public double[] Roughness(double[] charges)
    {
        double[] series = ToChebyshev(Dense.Times(charges, Select(node => 1 / node.Weight)));
        double Share(int patch)
        {
            (double tail, double all) = (0, 0);
            for (int k = 0; k < PerPatch; k++)
            {
                double size = Math.Abs(series[patch * PerPatch + k]);
                (tail, all) = (Math.Max(k / Order, k % Order) >= Order - 2 ? tail + size : tail, all + size);
            }

            return tail == 0 ? 0 : tail / all;
        }

        double ShareOf(int patch) => InNarrowGap(patch) ? Share(patch) : Math.Min(SquareFactor * Math.Pow(Share(patch), 2), 1);
        return [.. Enumerable.Range(0, Patches).Select(ShareOf)];
    }

    public Range Of(int body) => (PatchesOf(body).Start.Value * PerPatch)..(PatchesOf(body).End.Value * PerPatch);

    public IEnumerable<int> OnPatch(int patch) => Enumerable.Range(patch * PerPatch, PerPatch);

    public double[] Select(Converter<Node, double> value) => Array.ConvertAll(All, value);

    /// <summary>A value for each node, from its body and its index.</summary>
    public double[] Select(Func<int, int, double> value) =>
        [.. Enumerable.Range(0, Count).Select(k => value(BodyOf(k / PerPatch), k))];

    /// <summary>Σ q (x − c) over the nodes of a body and all that they stand for.</summary>
    public virtual Vector3D Moment(double[] charges, int body)
    {
        Vector3D sum = default;
        for (int k = Of(body).Start.Value, end = Of(body).End.Value; k < end; k++)
        {
            sum += charges[k] * All[k].Arm;
        }

        return Mirrors.Images * Mirrors.Project(sum);
    }

    /// <summary>The surfaces in tiles, with the density that the charges of the nodes give there.</summary>
    public abstract IEnumerable<SurfaceTile> Tiles(double[] charges);

    protected abstract bool InNarrowGap(int patch);

    /// <summary>The Chebyshev coefficients, patch by patch, of values at the nodes.</summary>
    protected abstract double[] ToChebyshev(double[] values);
}
