using System.Collections.Concurrent;
using GpuBim.Kernels.Charts;
using GpuBim.Numerics;

namespace GpuBim.Discretization.Surfaces;

/// <summary>A point of a patch, measured from its anchor, and its derivatives in the patch's parameters.</summary>
internal readonly record struct ChartPoint(Vector3D Offset, Vector3D AlongU, Vector3D AlongV)
{
    /// <summary>The area for a unit of du dv.</summary>
    public double Jacobian => AlongU.Cross(AlongV).Length;
}

/// <summary>
/// A curved quadrilateral on a shape, as a map (its chart) from [−1, 1]² to the shape's own coordinates. It does not know where
/// the body lies. Congruent bodies share their patches, and a patch remembers its parts and its grids so that they share those
/// too.
/// </summary>
/// <param name="hasApex">Whether the side u = −1 is a single point.</param>
internal abstract class Patch(bool hasApex)
{
    private readonly Patch[]?[] parts = new Patch[]?[2];
    private readonly ConcurrentDictionary<Orders, PatchGrid> grids = new(concurrencyLevel: 1, capacity: 1);

    /// <summary>The point from which offsets are measured.</summary>
    public abstract Vector3D Anchor { get; }

    /// <summary>The formula by which the kernels evaluate the chart.</summary>
    public abstract ChartKind Kind { get; }

    public bool HasApex => hasApex;

    /// <inheritdoc cref="Element.UnionPart"/>
    public abstract int UnionPart { get; }

    /// <inheritdoc cref="Element.Taper"/>
    public double Taper => hasApex ? 1 : 0;

    /// <summary>The samples of the whole patch, from which the smoothness of a kernel on it is measured.</summary>
    public PatchSamples Samples => field ??= new(this);

    /// <summary>The polynomial of its chart.</summary>
    protected abstract Quintic Quintic { get; }

    public abstract ChartPoint At(double u, double v);

    /// <summary>The outward unit normal at a point of the patch.</summary>
    public abstract Vector3D NormalAt(ChartPoint point);

    /// <summary>
    /// How many of its own radii from its centre a point may be and still lie within the Bernstein ellipse ρ of a line of it.
    /// </summary>
    public abstract double Reach(double ellipse);

    /// <inheritdoc cref="Element.EndsAtEdge"/>
    public virtual bool EndsAtEdge(Parameter parameter) => false;

    /// <inheritdoc cref="Element.EndsAtSeam"/>
    public virtual bool EndsAtSeam(Parameter parameter) => false;

    /// <inheritdoc cref="PolynomialElement.FromPart"/>
    public virtual double FromPart(Parameter parameter, int part, double x) => Interval.Whole.Halves[part].At(x);

    /// <inheritdoc cref="PolynomialElement.Split"/>
    public Patch[] Split(Parameter parameter) =>
        LazyInitializer.EnsureInitialized(ref parts[(int)parameter], () => Cut(parameter));

    /// <summary>Its Gauss nodes of some orders.</summary>
    public PatchGrid Grid(Orders orders) => grids.GetOrAdd(orders, static (key, patch) => new(patch, key), this);

    /// <summary>Writes the record that the kernels read; see <see cref="Chart"/>.</summary>
    public virtual void WriteChart(Span<double> record)
    {
        Quintic.Write(record);
        record[Chart.Taper] = Taper;
    }

    protected abstract Patch[] Cut(Parameter parameter);
}
