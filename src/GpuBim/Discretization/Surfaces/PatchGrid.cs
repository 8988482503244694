using GpuBim.Numerics;

namespace GpuBim.Discretization.Surfaces;

/// <summary>The Gauss nodes of a patch at some orders, in the coordinates of its shape.</summary>
internal sealed class PatchGrid(Patch patch, Orders orders)
{
    public Patch Patch => patch;

    public Orders Orders => orders;

    /// <summary>The nodes, with v running fastest. Their arms are measured from the patch's anchor.</summary>
    public Node[] Nodes => field ??= LayNodes();

    private Node[] LayNodes()
    {
        GaussRule alongU = GaussRule.Of(orders.U);
        GaussRule alongV = GaussRule.Of(orders.V);
        var nodes = new Node[orders.Count];
        for (int k = 0; k < nodes.Length; k++)
        {
            (int i, int j) = Math.DivRem(k, orders.V);
            ChartPoint point = patch.At(alongU.Nodes[i], alongV.Nodes[j]);
            double weight = alongU.Weights[i] * alongV.Weights[j];
            nodes[k] = new(
                point.Offset,
                patch.NormalAt(point),
                Weight: weight * (1 + patch.Taper * alongU.Nodes[i]),
                Area: weight * point.Jacobian,
                SpacingU: alongU.Weights[i] * point.AlongU.Length,
                SpacingV: alongV.Weights[j] * point.AlongV.Length);
        }

        return nodes;
    }
}
