using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Kernels.Launching;
using GpuBim.Operators;
using GpuBim.Solvers.Linear;

namespace GpuBim.Solvers.Equations;

/// <summary>
/// The restricted additive Schwarz preconditioner of a group of bodies. It solves exactly on each of its <see cref="Clusters"/>
/// with an <see cref="Overlap"/>, keeps the part on the cluster, and uses the diagonal elsewhere. Nodes are numbered within the
/// group, so that it serves any group with the same elements. <see cref="PlacedPreconditioners"/> applies it.
/// </summary>
internal sealed class Preconditioner : IDisposable
{
    /// <summary>This stands for no node.</summary>
    public const int None = -1;

    /// <summary>
    /// The size of the overlap over that of its cluster. Against none, it cuts the iterations from 21 to 6 on a cube, from 32 to
    /// 18 on a spheroid beside a sphere, and from 55 to 20 on a capsule beside one.
    /// </summary>
    private const double OverlapShare = 0.7;

    public Preconditioner(Mesh mesh, BodyGroup group, BoundaryCondition condition, LayerOperator layer, Job job)
    {
        int[] nodes = NodesOf(mesh, group);
        int[] bodyOf = Array.ConvertAll(nodes, node => mesh.Elements[mesh.ElementAt(node)].Body);
        int CountOn(int body) => mesh.Nodes(mesh.NodesOf(body)).Length;
        RowCoefficients[] coefficients = [.. nodes.Select((node, k) => condition.Coefficients(mesh[node], CountOn(bodyOf[k])))];
        Diagonal = Array.ConvertAll(coefficients, row => row.Diagonal);
        int[][] clusters =
        [
            .. Clusters.Of(mesh, group.Bodies, condition.Form, group.IsNearGround)
                .Select(cluster => Array.ConvertAll(cluster, node => Array.BinarySearch(nodes, node))),
        ];
        Overlap? overlap = clusters is [] || clusters[0].Length == nodes.Length ? null : new(mesh, nodes);
        int[][] widened = job.Device.Workers.Map(clusters.Length, k => Widened(clusters[k]), job.Cancellation);
        SmallSystem[] systems = [.. widened.Zip(clusters, (places, cluster) => SystemOn(places, cluster.Length))];
        Factors = new(systems, (some, memory) => layer.Among(some, group.IsNearGround, memory), job);
        Sources = [.. widened.SelectMany(places => places)];
        Destinations = [.. widened.Zip(clusters).SelectMany(pair => Padded(pair.Second, pair.First.Length))];

        // The overlap comes before the cluster, so that a solve may stop early.
        int[] Widened(int[] cluster)
        {
            int[] places = [.. overlap?.Around(cluster, (int)(OverlapShare * cluster.Length)) ?? [], .. cluster];
            return Padded(places, Block.Size * Block.CountFor(places.Length));
        }

        SmallSystem SystemOn(int[] places, int wanted)
        {
            // On whole bodies an equation of the second kind is singular until each body's net charge is added to its rows.
            bool isSingular = places.Count(place => place != None) == nodes.Length && condition.Form != LayerForm.SingleLayer;
            Dictionary<int, double>? areas = isSingular ? group.Bodies.ToDictionary(body => body, AreaOf) : null;
            SystemRow RowOf(int place)
            {
                double ofNetCharge = areas is null ? 0 : Math.Sqrt(mesh[nodes[place]].Area) / areas[bodyOf[place]];
                return new(coefficients[place].Diagonal, coefficients[place].Factor, ofNetCharge, bodyOf[place]);
            }

            // The unknowns that only fill the first tile are zero, so any node will do for them.
            return new(
                Array.ConvertAll(places, place => nodes[place == None ? places[^1] : place]),
                Array.ConvertAll(places, place => place == None ? new(Diagonal: 1, Factor: 0) : RowOf(place)),
                FirstWanted: places.Length - wanted);
        }

        double AreaOf(int body) => mesh.Nodes(mesh.NodesOf(body)).ToArray().Sum(node => node.Area);
    }

    public InverseFactors Factors { get; }

    /// <summary>Gets the node whose row each entry of the systems' vectors takes, or <see cref="None"/> for zero.</summary>
    public int[] Sources { get; }

    /// <summary>Gets the node whose charge each entry gives, or <see cref="None"/> if it is thrown away.</summary>
    public int[] Destinations { get; }

    /// <summary>Gets the diagonal entry of each node, which stands for the operator outside the clusters.</summary>
    public double[] Diagonal { get; }

    /// <summary>The nodes of a group, ascending.</summary>
    public static int[] NodesOf(Mesh mesh, BodyGroup group) =>
        [.. group.Bodies.SelectMany(body => Enumerable.Range(0, mesh.Count).Take(mesh.NodesOf(body)))];

    public void Dispose() => Factors.Dispose();

    private static int[] Padded(int[] places, int length) => [.. Enumerable.Repeat(None, length - places.Length), .. places];
}
