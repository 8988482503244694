using GpuBim.Discretization.Interior;
using GpuBim.Geometry;
using GpuBim.Numerics;

namespace GpuBim.Discretization;

/// <summary>
/// The elements of a scene and their nodes, body by body and element by element. They cover the real bodies, on one side of any
/// mirror planes. Images in those planes and in the ground plane have no unknowns of their own.
/// </summary>
internal abstract class Mesh
{
    private readonly int[] firstElement;
    private readonly int[] facing;
    private readonly Node[] nodes;

    /// <summary>Numbers the elements of some groups. A group is one element, or two that face each other across a gap.</summary>
    protected Mesh(Scene scene, Mirrors mirrors, IReadOnlyList<Element[]> groups)
    {
        Scene = scene;
        Mirrors = mirrors;
        Elements = [.. groups.SelectMany(group => group).OrderBy(element => element.Body)];
        Dictionary<Element, int> numbers = Elements.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        Groups = [.. groups.Select(group => Array.ConvertAll(group, element => numbers[element]))];

        facing = [.. Enumerable.Repeat(-1, Elements.Count)];
        foreach (int[] pair in Groups.Where(group => group.Length == 2))
        {
            facing[pair[0]] = pair[1];
            facing[pair[1]] = pair[0];
        }

        firstElement = new int[scene.Bodies.Count + 1];
        FirstNodes = new int[Elements.Count + 1];
        for (int k = 0; k < Elements.Count; k++)
        {
            firstElement[Elements[k].Body + 1] = k + 1;
            FirstNodes[k + 1] = FirstNodes[k] + Elements[k].Orders.Count;
        }

        // A body without elements has an empty range.
        for (int body = 1; body < firstElement.Length; body++)
        {
            firstElement[body] = Math.Max(firstElement[body], firstElement[body - 1]);
        }

        nodes = new Node[Count];
        for (int k = 0; k < Elements.Count; k++)
        {
            Elements[k].WriteNodes(nodes.AsSpan(NodesOn(k)));
        }
    }

    public Scene Scene { get; }

    /// <summary>The planes of symmetry, in which each node has images with the same charge.</summary>
    public Mirrors Mirrors { get; }

    public IReadOnlyList<Element> Elements { get; }

    /// <summary>The elements that are refined together, so that the nodes on the two sides of a gap stay face to face.</summary>
    public IReadOnlyList<int[]> Groups { get; }

    /// <summary>The first node of each element, and then the number of all nodes.</summary>
    public int[] FirstNodes { get; }

    /// <summary>The number of nodes, and so of unknowns.</summary>
    public int Count => FirstNodes[^1];

    public int Bodies => Scene.Bodies.Count;

    /// <summary>Orthonormal directions that span the forces and the dipoles which the symmetry allows.</summary>
    public virtual Vector3D[] FreeDirections => Mirrors.FreeDirections;

    /// <summary>The part of the mesh whose nodes lie on the surfaces.</summary>
    public virtual Mesh OnSurfaces => this;

    public ref readonly Node this[int node] => ref nodes[node];

    /// <summary>The element across the gap from another, if there is one.</summary>
    public int? Facing(int element) => facing[element] < 0 ? null : facing[element];

    /// <summary>Whether an element lies in a flat gap, where it faces another.</summary>
    public virtual bool IsInFlatGap(int element) => false;

    /// <summary>The interior charges of a body, or null if its nodes lie on its surface.</summary>
    public InteriorBasis? InteriorOf(int body) => (Elements[firstElement[body]] as InteriorElement)?.Basis;

    public Range ElementsOf(int body) => firstElement[body]..firstElement[body + 1];

    public Range NodesOn(int element) => FirstNodes[element]..FirstNodes[element + 1];

    public Range NodesOf(int body) => FirstNodes[firstElement[body]]..FirstNodes[firstElement[body + 1]];

    public ReadOnlySpan<Node> Nodes(Range range) => nodes.AsSpan(range);

    /// <summary>The element that holds a node.</summary>
    public int ElementAt(int node) => ElementsAtNodes[node];

    private int[] ElementsAtNodes =>
        field ??= [.. Elements.SelectMany((element, index) => Enumerable.Repeat(index, element.Orders.Count))];

    /// <summary>A value for each node.</summary>
    public double[] Select(Converter<Node, double> value) => Array.ConvertAll(nodes, value);

    /// <summary>The sum of some values of nodes, and of those of their mirror images.</summary>
    public double Total(ReadOnlySpan<double> values) => Mirrors.Images * Dense.Sum(values);

    /// <summary>
    /// About ∮ |σ| dS for some charges on the nodes of a body. Interior charges partly cancel, so theirs is the charge whose
    /// energy on the lone body is the same.
    /// </summary>
    public double Unsigned(int body, double[] charges) => InteriorOf(body) is InteriorBasis basis
        ? Dense.Norm(basis.Modes(charges)) * Dense.Norm(basis.ModesOfUnitPotential)
        : Total(Array.ConvertAll(charges, Math.Abs));

    /// <summary>The dipole Σ q (x − c) of some charges on the nodes of a body, and of all that those nodes stand for.</summary>
    public Vector3D Moment(int body, ReadOnlySpan<double> charges)
    {
        ReadOnlySpan<Node> own = Nodes(NodesOf(body));
        Vector3D sum = default;
        for (int k = 0; k < own.Length; k++)
        {
            sum += charges[k] * own[k].Arm;
        }

        return WithImages(sum);
    }

    /// <summary>A force or a dipole of some nodes, together with that of all that they stand for.</summary>
    public Vector3D WithImages(Vector3D vector)
    {
        Vector3D sum = default;
        foreach (Vector3D direction in FreeDirections)
        {
            sum += Mirrors.Images * vector.Dot(direction) * direction;
        }

        return sum;
    }

    /// <summary>The same for a torque, which a reflection also reverses.</summary>
    public virtual Vector3D TorqueWithImages(Vector3D torque) => Mirrors.Images * Mirrors.ProjectAxial(torque);

    /// <summary>The polynomials that interpolate the charges of the nodes, as Chebyshev coefficients.</summary>
    public double[] ToChebyshev(double[] charges)
    {
        var series = new double[charges.Length];
        for (int k = 0; k < series.Length; k++)
        {
            series[k] = charges[k] / nodes[k].Weight;
        }

        foreach ((int index, Element element) in Elements.Index())
        {
            Span<double> own = series.AsSpan(NodesOn(index));
            new TensorMap(LineMap.ToChebyshev(element.Orders.U), LineMap.ToChebyshev(element.Orders.V)).Apply(own, own);
        }

        return series;
    }

    /// <summary>The charge density at the nodes and at their mirror images.</summary>
    public virtual IEnumerable<SurfacePoint> SurfaceCharge(double[] charges)
    {
        for (int k = 0; k < Count * Mirrors.Images; k++)
        {
            (int index, int image) = Math.DivRem(k, Mirrors.Images);
            Node node = nodes[index];
            int body = Elements[ElementAt(index)].Body;
            Vector3D position = Scene.Bodies[body].Center + Mirrors.Reflect(image, node.Arm);
            yield return new(body, position, Mirrors.Reflect(image, node.Normal), node.Area, charges[index] / node.Area);
        }
    }

    /// <summary>A mesh of the same scene and kind with other elements.</summary>
    public abstract Mesh With(IReadOnlyList<Element[]> groups);

    /// <summary>The surfaces in tiles, with the density that the charges of the nodes give there.</summary>
    public abstract IEnumerable<SurfaceTile> Tiles(double[] charges);
}
