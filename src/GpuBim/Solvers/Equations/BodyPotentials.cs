using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Geometry;
using GpuBim.Numerics;
using GpuBim.Operators;

namespace GpuBim.Solvers.Equations;

/// <summary>
/// Finds the mean ⟨φ⟩ over each body, weighted by its equilibrium density, of the potential that the other bodies give. By
/// Green's reciprocity the body's potential is then V = Q/C + ⟨φ⟩, whatever its own perturbation is.
/// </summary>
internal sealed class BodyPotentials(Assembly assembly)
{
    private Mesh Mesh => assembly.Mesh;

    private Formulation Formulation => assembly.Context.Formulation;

    /// <summary>
    /// For an ellipsoid under the equation of Joshi and Roy, its close neighbours and their images. Those need no quadrature: the
    /// mean of their potential is ∮ σ G over them, where G is the ellipsoid's own potential in closed form.
    /// </summary>
    private ILookup<int, int> CloseNeighbours => field ??= Mesh.Scene.InFreeSpace.ClosePairs()
        .SelectMany(pair => new[] { pair, (First: pair.Second, Second: pair.First) })
        .Where(pair => pair.First < Mesh.Bodies && HasClosedForm(pair.First))
        .Where(pair => !Formulation.IsInterior(pair.Second % Mesh.Bodies))
        .ToLookup(pair => pair.First, pair => pair.Second);

    /// <summary>G of each such ellipsoid at the nodes of each such neighbour, with a minus sign on an image.</summary>
    private (int Body, Range Nodes, double[] Potentials)[] ClosedForms => field ??= FindClosedForms();

    /// <summary>The potential at the nodes of a body from some charges on those same nodes.</summary>
    public double[][] OfItself(int body, IReadOnlyList<double[]> charges) => SingleLayerAt(body).Alone(body)(charges);

    /// <summary>⟨φ⟩ of each body, for each column of charges.</summary>
    public double[][] MeansOfOthers(BodyBasis[] bodies, double[][] charges)
    {
        double[][] means = Array.ConvertAll(charges, _ => new double[Mesh.Bodies]);
        if (Mesh.Scene.InFreeSpace.Bodies.Count == 1)
        {
            return means;
        }

        foreach (IGrouping<LayerOperator, BodyBasis> targets in bodies.GroupBy(body => SingleLayerAt(body.Body)))
        {
            foreach ((double[] potentials, double[] mean) in targets.Key.FromOthers(charges).Zip(means))
            {
                foreach (BodyBasis body in targets)
                {
                    mean[body.Body] = body.Mean(potentials.AsSpan(body.Range));
                }
            }
        }

        foreach ((int body, Range nodes, double[] potentials) in ClosedForms)
        {
            foreach ((double[] column, double[] mean) in charges.Zip(means))
            {
                mean[body] += Mesh.Mirrors.Images * Dense.Dot(potentials, column.AsSpan(nodes));
            }
        }

        return means;
    }

    /// <summary>
    /// The potential of an ellipsoid's unit charge at the nodes of another body, or minus that at the nodes of an image.
    /// </summary>
    public (int Body, Range Nodes, double[] Potentials) AtNeighbour(int body, int other)
    {
        PlacedEllipsoid surface = Mesh.Scene.Bodies[body].Surface;
        Vector3D apart = Mesh.Scene.InFreeSpace.Bodies[other].Center - surface.Center;
        double sign = other < Mesh.Bodies ? 1 : -1;
        Range nodes = Mesh.NodesOf(other % Mesh.Bodies);
        double At(Node node) => sign * surface.ExteriorPotential(apart + node.Arm with { Z = sign * node.Arm.Z });
        return (body, nodes, Array.ConvertAll(Mesh.Nodes(nodes).ToArray(), At));
    }

    private (int Body, Range Nodes, double[] Potentials)[] FindClosedForms()
    {
        (int Body, int Other)[] pairs = [.. CloseNeighbours.SelectMany(others => others, (others, other) => (others.Key, other))];
        Job job = assembly.Context.Job;
        return job.Device.Workers.Map(pairs.Length, k => AtNeighbour(pairs[k].Body, pairs[k].Other), job.Cancellation);
    }

    private bool HasClosedForm(int body) => Formulation.BalancesFlux(body) && Mesh.Scene.Bodies[body].Shape is Ellipsoid;

    /// <summary>The single layer at a body's nodes, which is the operator of its rows unless those balance the flux.</summary>
    private LayerOperator SingleLayerAt(int body) => Formulation.BalancesFlux(body)
        ? assembly.Layer("potentials", LayerForm.SingleLayer, Formulation.BalancesFlux, InClosedForm)
        : assembly.LayerOf(body);

    /// <summary>The bodies whose mean potential over a body is known without quadrature.</summary>
    private int[] InClosedForm(int body) => HasClosedForm(body) ? [body, .. CloseNeighbours[body]] : [];
}
