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

    /// <summary>The same body with so many more charges that its error should fall by some gain.</summary>
    public InteriorElement Refined(double gain, CancellationToken cancellation) =>
        basis.Resolution.Raised(gain, basis.Depth.Shape) is var finer && finer == basis.Resolution
            ? this
            : new(body, axes, bases.Find(basis.Depth, finer, cancellation), bases);
}
