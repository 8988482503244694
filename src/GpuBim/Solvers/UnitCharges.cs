using GpuBim.Discretization;
using GpuBim.Numerics;

namespace GpuBim.Solvers;

/// <summary>
/// The surface charge at one resolution for a unit charge on each body in turn, and the potentials that it gives.
/// </summary>
internal sealed class UnitCharges
{
    /// <summary>The share of the unresolved charge that counts as having moved.</summary>
    private const double RoughShare = 0.3;

    /// <summary>Takes the solutions σ′ of the adjoint equation.</summary>
    public UnitCharges(LoneCharges lone, double[][] densities)
    {
        (Lone, Departures) = (lone, Array.ConvertAll(densities, lone.Neutral));
        Potentials = new double[Bodies, Bodies];
        for (int k = 0; k < Potentials.Length; k++)
        {
            // By reciprocity with its lone charge, the potential of body i is ∮ σ Gᵢ over all bodies.
            (int i, int j) = Math.DivRem(k, Bodies);
            (double[] g, Range own) = (lone.Potentials[i], Nodes.Of(j));
            Potentials[i, j] =
                Nodes.Mirrors.Images * (Dense.Dot(g.AsSpan(own), lone.Charges.AsSpan(own)) + Dense.Dot(g, Departures[j]));
        }
    }

    public LoneCharges Lone { get; }

    public NodeSet Nodes => Lone.Nodes;

    /// <summary>For each unit charge, the charge of every node beyond the lone one.</summary>
    public double[][] Departures { get; }

    /// <summary>Φ as computed, which only the error keeps from being symmetric.</summary>
    public double[,] Potentials { get; }

    public double Asymmetry => new SymmetricMatrix(Bodies, (i, j) => Math.Abs(Potentials[i, j] - Potentials[j, i])).Largest;

    private int Bodies => Departures.Length;

    /// <summary>The charge of each node beyond its share of the lone charge, for a scene's charges.</summary>
    public double[] Departure(Scene scene)
    {
        var sum = new double[Nodes.Count];
        foreach ((Conductor body, double[] departure) in scene.Bodies.Zip(Departures))
        {
            Dense.AddScaled(sum, body.Charge, departure);
        }

        return sum;
    }

    /// <summary>The charge of each node, for a scene's charges.</summary>
    public double[] Charges(Scene scene)
    {
        double[] charges = Departure(scene);
        for (int body = 0; body < Bodies; body++)
        {
            Dense.AddScaled(charges.AsSpan(Nodes.Of(body)), scene.Bodies[body].Charge, Lone.Charges.AsSpan(Nodes.Of(body)));
        }

        return charges;
    }

    /// <summary>The charge density at the nodes and their images.</summary>
    public SurfacePoint[] SurfaceCharge(Scene scene)
    {
        double[] charges = Charges(scene);
        var points = new SurfacePoint[Nodes.Count * Nodes.Mirrors.Images];
        for (int k = 0; k < points.Length; k++)
        {
            (int index, int image) = Math.DivRem(k, Nodes.Mirrors.Images);
            (Node node, int body) = (Nodes[index], Nodes.BodyOf(index / Nodes.PerPatch));
            Vector3D position = scene.Bodies[body].Center + Nodes.Mirrors.Reflect(image, node.Arm);
            points[k] = new(body, position, Nodes.Mirrors.Reflect(image, node.Normal), node.Area, charges[index] / node.Area);
        }

        return points;
    }

    /// <summary>
    /// The largest change in a potential since a coarser solution on the same patches, if the charge that has moved between
    /// patches had all moved the worst way. Two orders may agree by luck, so the unresolved charge counts too.
    /// </summary>
    public double WorstShift(UnitCharges coarser)
    {
        double largest = 0;
        for (int column = 0; column < Bodies; column++)
        {
            double[] roughness = Nodes.Roughness(Departures[column]);
            double Moved(int patch) =>
                Math.Abs(Charge(column, patch) - coarser.Charge(column, patch))
                    + RoughShare * roughness[patch] * Math.Abs(Charge(column, patch));
            double[] moved = [.. Enumerable.Range(0, Nodes.Patches).Select(Moved)];
            for (int i = 0; i < Bodies; i++)
            {
                double Lever(int patch) => Math.Abs(
                    Lone.Potentials[i][patch * Nodes.PerPatch + Nodes.PerPatch / 2] - Potentials[i, Nodes.BodyOf(patch)]);
                largest = Math.Max(largest, moved.Select((charge, patch) => charge * Lever(patch)).Sum());
            }
        }

        return Nodes.Mirrors.Images * largest;
    }

    private double Charge(int column, int patch) => Dense.Sum(Departures[column].AsSpan(patch * Nodes.PerPatch, Nodes.PerPatch));
}
