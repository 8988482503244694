namespace GpuBim.Geometry.Meshes;

/// <summary>
/// A Lagrange element: the polynomial through nodes that are equally spaced on the unit triangle, with corners (0, 0), (1, 0) and
/// (0, 1), or on the unit square.
/// </summary>
internal sealed class Element
{
    public const int HighestOrder = 4;

    /// <summary>The node for (i, j)/Order is at i × (Order + 1) + j.</summary>
    private readonly Vector3D[] lattice;

    private Element(int sides, int order, Vector3D[] lattice)
    {
        Sides = sides;
        Order = order;
        this.lattice = lattice;
    }

    public int Sides { get; }

    public int Order { get; }

    /// <summary>Whether its corners alone give the same map, to within what Gmsh leaves of rounding.</summary>
    public bool IsStraight
    {
        get
        {
            Element plain = Through(Sides, 1, [.. Enumerable.Range(0, Sides).Select(Corner)]);
            double tolerance = 1e-10 * (Corner(2) - Corner(0)).Length;
            return Numbering(Sides, Order).All(
                node => (this[node.I, node.J] - plain.At((double)node.I / Order, (double)node.J / Order)).Length <= tolerance);
        }
    }

    private ref Vector3D this[int i, int j] => ref lattice[i * (Order + 1) + j];

    /// <summary>Takes the nodes in Gmsh's order. If those inside are left out, the sides are blended to give them.</summary>
    public static Element Through(int sides, int order, IReadOnlyList<Vector3D> nodes)
    {
        var element = new Element(sides, order, new Vector3D[(order + 1) * (order + 1)]);
        foreach ((int k, (int i, int j)) in Numbering(sides, order).Index())
        {
            element[i, j] = k < nodes.Count ? nodes[k] : element.Blend(i, j);
        }

        return element;
    }

    /// <summary>The parameters (s, t, 0) of a corner, counted round and round.</summary>
    public static Vector3D ReferenceCorner(int sides, int corner) =>
        (corner % sides) switch { 0 => default, 1 => new(1, 0, 0), 2 when sides == 4 => new(1, 1, 0), _ => new(0, 1, 0) };

    public Vector3D At(double s, double t)
    {
        Span<double> a = stackalloc double[HighestOrder + 1], b = stackalloc double[HighestOrder + 1];
        Span<double> c = stackalloc double[HighestOrder + 1], d = stackalloc double[HighestOrder + 1];
        Binomials(s, a);
        Binomials(t, b);
        Binomials(Sides == 3 ? 1 - s - t : 1 - s, c);
        Binomials(1 - t, d);
        Vector3D sum = default, origin = lattice[0];
        for (int i = 0; i <= Order; i++)
        {
            for (int j = 0; j <= (Sides == 3 ? Order - i : Order); j++)
            {
                sum += a[i] * b[j] * (Sides == 3 ? c[Order - i - j] : c[Order - i] * d[Order - j]) * (this[i, j] - origin);
            }
        }

        return origin + sum;
    }

    /// <summary>∂s × ∂t. The five-point difference is exact up to degree four.</summary>
    public Vector3D AreaNormal(double s, double t)
    {
        Vector3D Slope(double ds, double dt) =>
            8 * (At(s + ds, t + dt) - At(s - ds, t - dt)) - (At(s + 2 * ds, t + 2 * dt) - At(s - 2 * ds, t - 2 * dt));
        return Slope(1.0 / 12, 0).Cross(Slope(0, 1.0 / 12));
    }

    public Element Shifted(Vector3D shift) => new(Sides, Order, [.. lattice.Select(node => node + shift)]);

    /// <summary>The same surface facing the other way: s and t change places.</summary>
    public Element Reversed() =>
        new(Sides, Order, [.. Enumerable.Range(0, lattice.Length).Select(k => this[k % (Order + 1), k / (Order + 1)])]);

    /// <summary>The corners, then the nodes along each side, then those inside as an element of lower order.</summary>
    private static IEnumerable<(int I, int J)> Numbering(int sides, int order)
    {
        if (order <= 0)
        {
            return order == 0 ? [(0, 0)] : [];
        }

        (int, int) Node(int side, int step)
        {
            Vector3D at = (order - step) * ReferenceCorner(sides, side) + step * ReferenceCorner(sides, side + 1);
            return ((int)at.X, (int)at.Y);
        }

        return Enumerable.Range(0, sides).Select(side => Node(side, 0))
            .Concat(from side in Enumerable.Range(0, sides) from step in Enumerable.Range(1, order - 1) select Node(side, step))
            .Concat(Numbering(sides, order - (sides == 3 ? 3 : 2)).Select(node => (node.I + 1, node.J + 1)));
    }

    private Vector3D Corner(int k) => this[Order * (int)ReferenceCorner(Sides, k).X, Order * (int)ReferenceCorner(Sides, k).Y];

    /// <summary>(Order × x choose k), whose products over the barycentric coordinates are the shape functions.</summary>
    private void Binomials(double x, Span<double> values)
    {
        values[0] = 1;
        for (int k = 1; k <= Order; k++)
        {
            values[k] = values[k - 1] * (Order * x - (k - 1)) / k;
        }
    }

    /// <summary>
    /// For a quadrilateral Coons's blend, which is the serendipity element. For a triangle, each side's bulge at
    /// x = (1 + λ₂ − λ₁)/2 times λ₁λ₂/(x(1 − x)), which is symmetric and exact for quadratics.
    /// </summary>
    private Vector3D Blend(int i, int j)
    {
        double s = (double)i / Order;
        double t = (double)j / Order;
        if (Sides == 4)
        {
            Vector3D corners = (1 - t) * ((1 - s) * Corner(0) + s * Corner(1)) + t * ((1 - s) * Corner(3) + s * Corner(2));
            return (1 - s) * this[0, j] + s * this[Order, j] + (1 - t) * this[i, 0] + t * this[i, Order] - corners;
        }

        double[] weights = [1 - s - t, s, t];
        Vector3D sum = default;
        for (int k = 0; k < 3; k++)
        {
            double first = weights[k];
            double second = weights[(k + 1) % 3];
            double x = (1 + second - first) / 2;
            Vector3D at = (1 - x) * ReferenceCorner(3, k) + x * ReferenceCorner(3, k + 1);
            Vector3D bulge = At(at.X, at.Y) - ((1 - x) * Corner(k) + x * Corner(k + 1));
            sum += first * Corner(k) + first * second / (x * (1 - x)) * bulge;
        }

        return sum;
    }
}
