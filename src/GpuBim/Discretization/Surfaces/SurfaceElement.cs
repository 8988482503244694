namespace GpuBim.Discretization.Surfaces;

/// <summary>A patch with its nodes, where it lies in a scene.</summary>
/// <param name="anchor">The patch's anchor on its body.</param>
/// <param name="grid">The patch and its orders.</param>
/// <param name="widthOverGap">See <see cref="WidthOverGap"/>.</param>
internal sealed class SurfaceElement(Anchor anchor, PatchGrid grid, double widthOverGap = 0) : PolynomialElement
{
    public Anchor Anchor => anchor;

    public PatchGrid Grid => grid;

    public Patch Patch => grid.Patch;

    /// <summary>
    /// In a cap at a contact, about how many times wider the patch is than the gap beside it; elsewhere 0. The fields of the two
    /// sides cancel by that factor, which the order and the quadrature must make up for.
    /// </summary>
    public double WidthOverGap => widthOverGap;

    public override int Body => anchor.Body;

    public override int UnionPart => Patch.UnionPart;

    public override Orders Orders => grid.Orders;

    public override double Taper => Patch.Taper;

    public override object Layout => grid;

    /// <summary>The point of the scene at two parameters.</summary>
    public Vector3D At(double u, double v) => ToScene(Patch.At(u, v).Offset);

    /// <summary>The point of the scene at an offset from the patch's anchor.</summary>
    public Vector3D ToScene(Vector3D offset) => anchor.Base + (anchor.Shift + anchor.Axes.Apply(offset));

    public override bool EndsAtEdge(Parameter parameter) => Patch.EndsAtEdge(parameter);

    public override bool EndsAtSeam(Parameter parameter) => Patch.EndsAtSeam(parameter);

    public override double FromPart(Parameter parameter, int part, double x) => Patch.FromPart(parameter, part, x);

    public override SurfaceElement With(Orders orders) => new(anchor, Patch.Grid(orders), widthOverGap);

    public override SurfaceElement[] Split(Parameter parameter) =>
        Array.ConvertAll(
            Patch.Split(parameter), part => new SurfaceElement(anchor.MovedTo(part.Anchor), part.Grid(Orders), widthOverGap));

    public override void WriteNodes(Span<Node> nodes)
    {
        Node[] own = grid.Nodes;
        for (int k = 0; k < own.Length; k++)
        {
            Vector3D arm = anchor.Axes.Apply(anchor.Own + own[k].Arm);
            nodes[k] = own[k] with { Arm = arm, Normal = anchor.Axes.Apply(own[k].Normal) };
        }
    }
}
