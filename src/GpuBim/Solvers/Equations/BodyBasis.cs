using GpuBim.Discretization;
using GpuBim.Discretization.Interior;
using GpuBim.Numerics;

namespace GpuBim.Solvers.Equations;

/// <summary>
/// The nodes of one body in a trial space, with its equilibrium density: the way in which a unit charge lies on it when it is
/// alone. Every solution is a multiple of that plus a neutral perturbation, and only the perturbation is solved for. So a weak
/// interaction keeps its digits.
/// </summary>
/// <param name="Space">The trial space.</param>
/// <param name="Body">The number of the body.</param>
/// <param name="Equilibrium">The charge of each of its nodes. With their mirror images they add up to 1.</param>
/// <param name="Capacitance">Its capacitance when it is alone.</param>
internal sealed record BodyBasis(TrialSpace Space, int Body, double[] Equilibrium, double Capacitance)
{
    public Mesh Mesh => Space.Mesh;

    public Conductor Conductor => Mesh.Scene.Bodies[Body];

    /// <summary>Where its nodes lie among all nodes.</summary>
    public Range Range => Mesh.NodesOf(Body);

    public ReadOnlySpan<Node> Nodes => Mesh.Nodes(Range);

    /// <summary>Its interior charges, or null if its nodes lie on its surface.</summary>
    public InteriorBasis? Interior => Mesh.InteriorOf(Body);

    /// <summary>The dipole of the equilibrium density about the body's centre.</summary>
    public Vector3D Centroid { get; init; }

    /// <summary>
    /// Whether the equilibrium density is the closed form of an ellipsoid, rather than a solution on this mesh.
    /// </summary>
    public bool IsClosedForm { get; init; }

    /// <summary>The relative residual to which the equilibrium density was solved for.</summary>
    public double Residual { get; init; }

    /// <summary>Takes the net charge out of some charges of the body's nodes, as a multiple of the equilibrium density.</summary>
    public void Neutralize(Span<double> charges) => Dense.AddScaled(charges, -Mesh.Total(charges), Equilibrium);

    /// <summary>The mean of some values at the body's nodes, weighted by the equilibrium density.</summary>
    public double Mean(ReadOnlySpan<double> values) => Mesh.Mirrors.Images * Dense.Dot(Equilibrium, values);

    /// <summary>That mean of a density, which is given times the area of each node.</summary>
    public double MeanDensity(ReadOnlySpan<double> timesArea) =>
        Mean(Dense.Times(timesArea, Array.ConvertAll(Nodes.ToArray(), node => 1 / node.Area)));
}
