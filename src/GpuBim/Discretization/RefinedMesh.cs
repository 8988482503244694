using GpuBim.Devices;
using GpuBim.Discretization.Interior;
using GpuBim.Numerics;

namespace GpuBim.Discretization;

/// <summary>What is to become of an element: its new orders, and whether it is cut across each parameter.</summary>
internal readonly record struct ElementChange(Orders Orders, bool SplitU, bool SplitV)
{
    /// <summary>
    /// For a body with interior charges, the factor by which its error is to fall; 0 if it is to stay as it is.
    /// </summary>
    public double Gain { get; init; }
}

/// <summary>A mesh after hp-refinement, with the way to carry charges over to it from the mesh before.</summary>
internal sealed class RefinedMesh
{
    private readonly Mesh coarse;
    private readonly Job job;
    private readonly Dictionary<Element, Descent> descents = [];

    /// <summary>Makes one change to each group of a mesh. An element that does not change is kept as it is.</summary>
    public RefinedMesh(Mesh coarse, IReadOnlyList<ElementChange> changes, Job job)
    {
        this.coarse = coarse;
        this.job = job;

        // New interior charges take long to factor, so the groups are shared among the threads.
        Descent[][] Sides(int group) => Array.ConvertAll(coarse.Groups[group], parent => Descend(parent, changes[group]));
        var groups = new List<Element[]>();
        foreach (Descent[][] sides in job.Device.Workers.Map(changes.Count, Sides, job.Cancellation))
        {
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
        job.Device.Workers.For(Mesh.Elements.Count, InterpolateOn, job.Cancellation);
        return results;

        void InterpolateOn(int index)
        {
            Descent descent = descents[Mesh.Elements[index]];
            double[][] before = [.. columns.Select(charges => charges[coarse.NodesOn(descent.Parent)])];
            foreach ((double[] own, double[] result) in Interpolate(descent, before).Zip(results))
            {
                own.CopyTo(result.AsSpan(Mesh.NodesOn(index)));
            }
        }
    }

    private double[][] Interpolate(Descent descent, double[][] columns)
    {
        Element element = descent.Element;
        Element parent = coarse.Elements[descent.Parent];
        if (element == parent)
        {
            return columns;
        }

        if (element is InteriorElement interior)
        {
            return interior.Basis.Interpolate(((InteriorElement)parent).Basis, columns);
        }

        var map = new TensorMap(
            Interpolation(parent.Orders.U, parent.Taper, element.Orders.U, descent.ToParentU),
            Interpolation(parent.Orders.V, 0, element.Orders.V, descent.ToParentV));
        return Array.ConvertAll(columns, charges => map.Apply(charges));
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
        if (coarse.Elements[parent] is InteriorElement whole)
        {
            return [new(change.Gain > 0 ? whole.Refined(change.Gain, job.Cancellation) : whole, parent, x => x, x => x)];
        }

        var element = (PolynomialElement)coarse.Elements[parent];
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
        public IEnumerable<Descent> Split(Parameter parameter)
        {
            var whole = (PolynomialElement)Element;
            return whole.Split(parameter).Select((part, k) => parameter == Parameter.U
                ? this with { Element = part, ToParentU = x => whole.FromPart(parameter, k, x) }
                : this with { Element = part, ToParentV = x => whole.FromPart(parameter, k, x) });
        }
    }
}
