using GpuBim.Numerics;

namespace GpuBim.Discretization;

/// <summary>What is to become of an element: its new orders, and whether it is cut across each parameter.</summary>
internal readonly record struct ElementChange(Orders Orders, bool SplitU, bool SplitV);

/// <summary>A mesh after hp-refinement, with the way to carry charges over to it from the mesh before.</summary>
internal sealed class RefinedMesh
{
    private readonly Mesh coarse;
    private readonly Dictionary<Element, Descent> descents = [];

    /// <summary>Makes one change to each group of a mesh. An element that does not change is kept as it is.</summary>
    public RefinedMesh(Mesh coarse, IReadOnlyList<ElementChange> changes)
    {
        this.coarse = coarse;
        var groups = new List<Element[]>();
        foreach ((int[] group, ElementChange change) in coarse.Groups.Zip(changes))
        {
            Descent[][] sides = Array.ConvertAll(group, parent => Descend(parent, change));
            for (int part = 0; part < sides[0].Length; part++)
            {
                groups.Add(Array.ConvertAll(sides, side => side[part].Element));
            }

            foreach (Descent descent in sides.SelectMany(side => side))
            {
                descents[descent.Element] = descent;
            }
        }

        Mesh = coarse.With(groups);
    }

    public Mesh Mesh { get; }

    /// <summary>The charges of the new nodes for some densities that are given by the charges of the old nodes.</summary>
    public double[][] Interpolate(IReadOnlyList<double[]> columns)
    {
        double[][] results = [.. columns.Select(_ => new double[Mesh.Count])];
        foreach ((int index, Element element) in Mesh.Elements.Index())
        {
            Descent descent = descents[element];
            Element parent = coarse.Elements[descent.Parent];
            TensorMap? map = element == parent ? null : new(
                Interpolation(parent.Orders.U, parent.Taper, element.Orders.U, descent.ToParentU),
                Interpolation(parent.Orders.V, 0, element.Orders.V, descent.ToParentV));
            foreach ((double[] charges, double[] result) in columns.Zip(results))
            {
                ReadOnlySpan<double> before = charges.AsSpan(coarse.NodesOn(descent.Parent));
                (map is TensorMap resample ? resample.Apply(before) : before).CopyTo(result.AsSpan(Mesh.NodesOn(index)));
            }
        }

        return results;
    }

    /// <summary>
    /// The map of charges along one parameter. The slope of the change of parameter carries the change of area.
    /// </summary>
    private static LineMap Interpolation(int parentOrder, double taper, int order, Func<double, double> toParent)
    {
        const double Step = 1e-4;
        GaussRule rule = GaussRule.Of(order);
        double[] points = Array.ConvertAll(rule.Nodes, x => toParent(x));
        double[] slopes = Array.ConvertAll(rule.Nodes, x => (toParent(x + Step) - toParent(x - Step)) / (2 * Step));
        double[] parentWeights = GaussRule.Of(parentOrder).Tapered(taper);
        LineMap sampling = LineMap.Sampling(parentOrder, points);
        return new(
            order,
            parentOrder,
            (i, j) => rule.Weights[i] * slopes[i] * (1 + taper * points[i]) * sampling[i, j] / parentWeights[j]);
    }

    private Descent[] Descend(int parent, ElementChange change)
    {
        Element element = coarse.Elements[parent];
        Descent[] parts = [new(element.Orders == change.Orders ? element : element.With(change.Orders), parent, x => x, x => x)];
        if (change.SplitU)
        {
            parts = [.. parts.SelectMany(part => part.Split(Parameter.U))];
        }

        return change.SplitV ? [.. parts.SelectMany(part => part.Split(Parameter.V))] : parts;
    }

    /// <summary>A new element, the number of the old one that it is part of, and the maps to the parameters of that.</summary>
    private sealed record Descent(Element Element, int Parent, Func<double, double> ToParentU, Func<double, double> ToParentV)
    {
        public IEnumerable<Descent> Split(Parameter parameter) =>
            Element.Split(parameter).Select((part, k) => parameter == Parameter.U
                ? this with { Element = part, ToParentU = x => Element.FromPart(parameter, k, x) }
                : this with { Element = part, ToParentV = x => Element.FromPart(parameter, k, x) });
    }
}
