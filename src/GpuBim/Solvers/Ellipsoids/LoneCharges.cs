using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Geometry;
using GpuBim.Numerics;
using GpuBim.Solvers.Charges;

namespace GpuBim.Solvers.Ellipsoids;

/// <summary>
/// Each ellipsoid's unit charge as it lies when the body is alone, and the potential and field of that charge, at the nodes.
/// </summary>
internal sealed class LoneCharges : BaseCharges
{
    /// <summary>For each body, n·E/2π at the nodes of the other bodies, and zero at its own.</summary>
    private readonly double[][] inducedDensities;

    public LoneCharges(NodeSet nodes, Job job)
        : base(nodes, SolidAngles(nodes))
    {
        Potentials = [.. nodes.Scene.Bodies.Select(_ => new double[nodes.Count])];
        inducedDensities = [.. nodes.Scene.Bodies.Select(_ => new double[nodes.Count])];
        job.Device.Workers.For(nodes.Patches, FillPatch, job.Cancellation);
    }

    /// <summary>For each body, its potential G at every node.</summary>
    public double[][] Potentials { get; }

    /// <summary>
    /// Whether a solve can start from lone charges. It takes charges, so it holds a body only through the matrices.
    /// </summary>
    public static bool Suit(Scene scene, bool hasMatrices) =>
        scene.HasOnlyEllipsoids && (hasMatrices || scene.Bodies.All(body => body.Potential is null));

    /// <summary>
    /// The right-hand side of the adjoint equation: n·E/2π, with E applied or from the other bodies' lone charges.
    /// </summary>
    public double[] InducedDensity(Problem problem, Excitation excitation) => Superpose(
        excitation, inducedDensities, (body, node) => problem.FieldOn(body, excitation.Field).Dot(node.Normal) / (2 * Math.PI));

    /// <summary>That of the double-layer equation: the potential of the applied field and of all the lone charges.</summary>
    public double[] Potential(Problem problem, Excitation excitation) =>
        Superpose(excitation, Potentials, (body, node) => problem.AppliedPotential(body, excitation.Field, node.Arm));

    /// <summary>
    /// Completes the solutions σ′ of the adjoint equation. By reciprocity with its lone charge, the potential of body i is ∮ σ Gᵢ
    /// over all bodies, plus the applied potential at its centre.
    /// </summary>
    public Responses Respond(Problem problem, double[][] densities)
    {
        double[] areas = Nodes.Select(node => node.Area);
        Distribution Column(Excitation excitation, double[] density)
        {
            var charge = new Distribution(excitation.Values, [], Neutral(Dense.Times(density, areas)), excitation.Field);
            double[] lone = Whole(charge with { Departure = new double[Nodes.Count] });
            double PotentialOf(double[] g, int body) =>
                Nodes.Mirrors.Images * (Dense.Dot(g, lone) + Dense.Dot(g, charge.Departure))
                    + problem.AppliedPotential(body, excitation.Field);
            return charge with { Potentials = [.. Potentials.Select(PotentialOf)] };
        }

        return new(problem, this, [.. problem.Excitations.Zip(densities, Column)]);
    }

    public override double[] ToSum(Distribution distribution) => distribution.Departure;

    public override (double Potential, Vector3D Field) InClosedForm(Distribution distribution, Vector3D point)
    {
        (double potential, Vector3D field) = (0, default(Vector3D));
        foreach ((Conductor body, double charge) in Nodes.Scene.Bodies.Zip(distribution.Totals))
        {
            (double unit, Vector3D unitField) = body.Surface.Exterior(point - body.Center);
            (potential, field) = (potential + charge * unit, field + charge * unitField);
        }

        return (potential, field);
    }

    protected override Vector3D Centroid(int body) => default;

    private static double[] SolidAngles(NodeSet nodes)
    {
        double[] angles = nodes.Select(node => node.SolidAngle);
        for (int body = 0; body < nodes.Scene.Bodies.Count; body++)
        {
            if (!(Math.Abs(nodes.Mirrors.Images * Dense.Sum(angles.AsSpan(nodes.Of(body))) / (4 * Math.PI) - 1) < 1e-3))
            {
                // Every resolution would agree on the same wrong numbers, so no estimate could tell.
                throw new InvalidOperationException($"The patches do not cover {nodes.Scene.Describe(body)} exactly once.");
            }
        }

        return angles;
    }

    private double[] Superpose(Excitation excitation, double[][] ofUnitCharges, Func<int, Node, double> ofField)
    {
        double[] sum = excitation.Field == default ? new double[Nodes.Count] : Nodes.Select((body, k) => ofField(body, Nodes[k]));
        foreach ((double charge, double[] values) in excitation.Values.Zip(ofUnitCharges).Where(pair => pair.First != 0))
        {
            Dense.AddScaled(sum, charge, values);
        }

        return sum;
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
                (Potentials[body][k], inducedDensities[body][k]) = (potential, field.Dot(Nodes[k].Normal) / (2 * Math.PI));
            }
        }
    }
}
