using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Geometry;
using GpuBim.Numerics;

namespace GpuBim.Solvers;

/// <summary>
/// Each body's unit charge as it lies when the body is alone, and the potential and field of that charge, at the nodes.
/// </summary>
internal sealed class LoneCharges
{
    public LoneCharges(NodeSet nodes, Job job)
    {
        Nodes = nodes;
        IReadOnlyList<Conductor> bodies = nodes.Scene.Bodies;
        Charges = nodes.Select(node => node.SolidAngle);
        for (int body = 0; body < bodies.Count; body++)
        {
            Span<double> own = Charges.AsSpan(nodes.Of(body));
            double solidAngle = Total(Charges, body);
            if (!(Math.Abs(solidAngle / (4 * Math.PI) - 1) < 1e-3))
            {
                // Every resolution would agree on the same wrong numbers, so no estimate could tell.
                throw new InvalidOperationException($"The patches do not cover {nodes.Scene.Describe(body)} exactly once.");
            }

            Dense.Scaled(1 / solidAngle, own).CopyTo(own);
        }

        Potentials = [.. bodies.Select(_ => new double[nodes.Count])];
        InducedDensities = [.. bodies.Select(_ => new double[nodes.Count])];
        job.Device.Workers.For(nodes.Patches, FillPatch, job.Cancellation);
    }

    public NodeSet Nodes { get; }

    /// <summary>The charge of each node; with their images, those of each body add up to 1.</summary>
    public double[] Charges { get; }

    /// <summary>For each body, its potential G at every node.</summary>
    public double[][] Potentials { get; }

    /// <summary>
    /// For each body, n·E/2π at the nodes of the other bodies, and zero at its own: the adjoint equation's right-hand side.
    /// </summary>
    public double[][] InducedDensities { get; }

    /// <summary>The sum of values over a body's nodes and their images.</summary>
    public double Total(double[] values, int body) => Nodes.Mirrors.Images * Dense.Sum(values.AsSpan(Nodes.Of(body)));

    /// <summary>The charges of a density, less the trace of net charge that discretisation leaves on each body.</summary>
    public double[] Neutral(double[] density)
    {
        double[] charges = Dense.Times(density, Nodes.Select(node => node.Area));
        for (int body = 0; body < Potentials.Length; body++)
        {
            Dense.AddScaled(charges.AsSpan(Nodes.Of(body)), -Total(charges, body), Charges.AsSpan(Nodes.Of(body)));
        }

        return charges;
    }

    private void FillPatch(int patch)
    {
        Conductor owner = Nodes.Scene.Bodies[Nodes.BodyOf(patch)];
        foreach ((int body, Conductor source) in Nodes.Scene.Bodies.Index())
        {
            double own = source.Surface.SurfacePotential();
            for (int k = patch * Nodes.PerPatch; k < (patch + 1) * Nodes.PerPatch; k++)
            {
                (double potential, Vector3D field) =
                    source == owner ? (own, default) : source.Surface.Exterior(owner.Center - source.Center + Nodes[k].Arm);
                (Potentials[body][k], InducedDensities[body][k]) = (potential, field.Dot(Nodes[k].Normal) / (2 * Math.PI));
            }
        }
    }
}
