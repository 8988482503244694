using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Geometry;

namespace GpuBim.Solvers.Surface;

/// <summary>Each body's unit charge as it lies when the body is alone, and the potential and field of that charge, at the nodes.</summary>
internal sealed class LoneCharges
{
    private readonly Nodes nodes;

    public LoneCharges(Nodes nodes, Job job)
    {
        this.nodes = nodes;
        IReadOnlyList<Conductor> bodies = nodes.Mesh.Scene.Bodies;
        Charges = nodes.Select(node => node.SolidAngle);
        for (int body = 0; body < bodies.Count; body++)
        {
            Span<double> own = Charges.AsSpan(nodes.Of(body));
            Numerics.Dense.Scaled(1 / Total(Charges, body), own).CopyTo(own);
        }

        Potentials = [.. bodies.Select(_ => new double[nodes.Count])];
        NormalFields = [.. bodies.Select(_ => new double[nodes.Count])];
        job.Device.Workers.For(nodes.Mesh.Patches.Count, FillPatch, job.Cancellation);
    }

    /// <summary>The charge of each node; with their images, those of each body add up to 1.</summary>
    public double[] Charges { get; }

    /// <summary>For each body, its potential G at every node.</summary>
    public double[][] Potentials { get; }

    /// <summary>For each body, the normal field n·E at the nodes of the other bodies, and zero at its own.</summary>
    public double[][] NormalFields { get; }

    /// <summary>The sum of values over a body's nodes and their images.</summary>
    public double Total(double[] values, int body)
    {
        double sum = 0;
        foreach (double value in values.AsSpan(nodes.Of(body)))
        {
            sum += value;
        }

        return nodes.Mirrors.Images * sum;
    }

    private void FillPatch(int index)
    {
        Anchor anchor = nodes.Mesh.Patches[index].Anchor;
        foreach ((int body, Conductor conductor) in nodes.Mesh.Scene.Bodies.Index())
        {
            Vector3D toAnchor = anchor.Surface.Center - conductor.Center + anchor.Surface.Map(anchor.Pole);
            double own = conductor.Surface.SurfacePotential();
            for (int k = index * nodes.PerPatch; k < (index + 1) * nodes.PerPatch; k++)
            {
                (double potential, Vector3D field) = body == anchor.Body ? (own, default) : conductor.Surface.Exterior(toAnchor + nodes[k].Displacement);
                (Potentials[body][k], NormalFields[body][k]) = (potential, field.Dot(nodes[k].Normal));
            }
        }
    }
}
