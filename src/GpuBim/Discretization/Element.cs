namespace GpuBim.Discretization;

/// <summary>The numbers of Gauss nodes along the two parameters of an element.</summary>
internal readonly record struct Orders(int U, int V)
{
    public int Count => U * V;

    public int this[Parameter parameter] => parameter == Parameter.U ? U : V;

    public Orders With(Parameter parameter, int order) => parameter == Parameter.U ? new(order, V) : new(U, order);
}

/// <summary>A quadrature node on a body. The unknown of the Nyström method is its charge.</summary>
/// <param name="Arm">The vector to it from the body's centre.</param>
/// <param name="Normal">The outward unit normal.</param>
/// <param name="Weight">Its Gauss weight, times the taper. Charge over weight is a polynomial on the element.</param>
/// <param name="Area">Its share of the surface.</param>
/// <param name="SpacingU">The length of that share along u, which is about the distance to the next node.</param>
/// <param name="SpacingV">The same along v.</param>
internal readonly record struct Node(
    Vector3D Arm, Vector3D Normal, double Weight, double Area, double SpacingU, double SpacingV);

/// <summary>
/// A part of a body with its nodes, which is refined as a whole. It is a <see cref="PolynomialElement"/>, or an ellipsoid with
/// all its interior charges, which count as one row of nodes along u.
/// </summary>
internal abstract class Element
{
    public abstract int Body { get; }

    /// <summary>The number of the part that it lies on, if its body is a union.</summary>
    public virtual int UnionPart => 0;

    public abstract Orders Orders { get; }

    /// <summary>
    /// The charge per unit du dv is (1 + Taper × u) times a polynomial. The taper is 1 if the side u = −1 is a single point, so
    /// that the charge vanishes there as the area does, and otherwise 0. Without it σ could grow like 1/r at that point. In a gap
    /// that is a point source which no node sees, and it costs a factor 1/√gap in accuracy.
    /// </summary>
    public virtual double Taper => 0;

    /// <summary>
    /// An object that is the same for elements which cover the same part of congruent bodies with the same nodes.
    /// </summary>
    public abstract object Layout { get; }

    /// <summary>Whether a side at which a parameter ends lies on an edge or a seam, where the charge is not smooth.</summary>
    public virtual bool EndsAtEdge(Parameter parameter) => false;

    /// <summary>
    /// Whether such a side lies on a seam or in a groove, as it does where two parts or a body and the ground meet.
    /// </summary>
    public virtual bool EndsAtSeam(Parameter parameter) => false;

    /// <summary>Writes its nodes, with v running fastest.</summary>
    public abstract void WriteNodes(Span<Node> nodes);
}

/// <summary>
/// A piece of a body's surface on which the charge is one polynomial in two parameters u and v, each from −1 to 1. It is a curved
/// quadrilateral, or a band around the axis of an axisymmetric scene, on which nothing depends on v.
/// </summary>
internal abstract class PolynomialElement : Element
{
    /// <summary>The same piece of surface with other orders (p-refinement).</summary>
    public abstract PolynomialElement With(Orders orders);

    /// <summary>The two parts that a cut across a parameter leaves (h-refinement).</summary>
    public abstract PolynomialElement[] Split(Parameter parameter);

    /// <summary>The value of a parameter on this element at the point where it is x on one of those two parts.</summary>
    public virtual double FromPart(Parameter parameter, int part, double x) => (x + 2 * part - 1) / 2;
}
