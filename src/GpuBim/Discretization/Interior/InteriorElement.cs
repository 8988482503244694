using System.Collections.Concurrent;

namespace GpuBim.Discretization.Interior;

/// <summary>A whole ellipsoid as one element, whose nodes are the charges of an <see cref="InteriorBasis"/>.</summary>
/// <param name="body">The number of the body.</param>
/// <param name="axes">Its orientation.</param>
/// <param name="basis">Its charges.</param>
/// <param name="bases">Where it gets a finer basis from.</param>
internal sealed class InteriorElement(int body, Rotation axes, InteriorBasis basis, InteriorBases bases) : Element
{
    public InteriorBasis Basis => basis;

    public override int Body => body;

    public override Orders Orders => new(basis.Points.Length, 1);

    public override double Taper => 0;

    public override object Layout => basis;

    /// <summary>The nodes lie inside the body, so they have no normal, and each is given an equal share of the surface.</summary>
    public override void WriteNodes(Span<Node> nodes)
    {
        double area = basis.Area / nodes.Length;
        for (int k = 0; k < nodes.Length; k++)
        {
            nodes[k] = new(axes.Apply(basis.Points[k]), Normal: default, Weight: 1, area, Math.Sqrt(area), Math.Sqrt(area));
        }
    }

    public override bool EndsAtEdge(Parameter parameter) => false;

    public override Element With(Orders orders) => throw new NotSupportedException();

    public override Element[] Split(Parameter parameter) => throw new NotSupportedException();

    /// <summary>The same body with so many more charges that its error should fall by some gain.</summary>
    public InteriorElement Refined(double gain, CancellationToken cancellation) =>
        basis.Resolution.Raised(gain) is var finer && finer == basis.Resolution
            ? this
            : new(body, axes, bases.Find(basis.Depth, finer, cancellation), bases);
}

/// <summary>Makes the bases of one solve. Congruent bodies that have room share one at each resolution.</summary>
internal sealed class InteriorBases
{
    private readonly ConcurrentDictionary<(Vector3D SemiAxes, Resolution Resolution), Lazy<InteriorBasis>> shared = [];

    /// <summary>The basis for a body. Its cells are found again unless they are given.</summary>
    public InteriorBasis Find(
        SingularityDepth depth, Resolution resolution, CancellationToken cancellation, GradedCells? cells = null)
    {
        InteriorBasis Make() => new(depth, cells ?? new(depth), resolution, cancellation);
        return depth.IsAlone ? shared.GetOrAdd((depth.Shape.SemiAxes, resolution), _ => new(Make)).Value : Make();
    }
}
