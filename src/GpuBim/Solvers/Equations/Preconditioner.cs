using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Numerics;
using GpuBim.Operators;

namespace GpuBim.Solvers.Equations;

/// <summary>
/// The restricted additive Schwarz preconditioner of a group of bodies. It solves exactly on each of its <see cref="Clusters"/>
/// with an <see cref="Overlap"/>, keeps the part on the cluster, and uses the diagonal elsewhere. Nodes are numbered within the
/// group, so that it serves any group with the same elements.
/// </summary>
internal sealed class Preconditioner
{
    /// <summary>
    /// The size of the overlap over that of its cluster. Against none, it cuts the iterations from 21 to 6 on a cube, from 32 to
    /// 18 on a spheroid beside a sphere, and from 55 to 20 on a capsule beside one.
    /// </summary>
    private const double OverlapShare = 0.7;

    private readonly int[][] clusters;

    /// <summary>For each cluster, the nodes of its <see cref="Overlap"/> and then its own, so that a solve may stop early.</summary>
    private readonly int[][] widened;

    private readonly LuFactors[] factors;
    private readonly RowCoefficients[] coefficients;

    public Preconditioner(Mesh mesh, BodyGroup group, BoundaryCondition condition, LayerOperator layer, Job job)
    {
        int[] nodes = NodesOf(mesh, group);
        int[] bodyOf = Array.ConvertAll(nodes, node => mesh.Elements[mesh.ElementAt(node)].Body);
        int CountOn(int body) => mesh.Nodes(mesh.NodesOf(body)).Length;
        coefficients = [.. nodes.Select((node, k) => condition.Coefficients(mesh[node], CountOn(bodyOf[k])))];
        clusters =
        [
            .. Clusters.Of(mesh, group.Bodies, condition.Form, group.IsNearGround)
                .Select(cluster => Array.ConvertAll(cluster, node => Array.BinarySearch(nodes, node))),
        ];
        Overlap? overlap = clusters is [] || clusters[0].Length == nodes.Length ? null : new(mesh, nodes);
        int[] Widened(int[] cluster) => [.. overlap?.Around(cluster, (int)(OverlapShare * cluster.Length)) ?? [], .. cluster];
        widened = job.Device.Workers.Map(clusters.Length, k => Widened(clusters[k]), job.Cancellation);
        int[][] inMesh = Array.ConvertAll(widened, cluster => Array.ConvertAll(cluster, k => nodes[k]));
        double[][][] ofLayer = layer.Among(inMesh, group.IsNearGround);
        factors = job.Device.Workers.Map(
            clusters.Length, k => new LuFactors(ToRows(ofLayer[k], widened[k]), job.Cancellation), job.Cancellation);

        double[][] ToRows(double[][] matrix, int[] cluster)
        {
            for (int i = 0; i < cluster.Length; i++)
            {
                Dense.Scale(matrix[i], coefficients[cluster[i]].Factor);
                matrix[i][i] += coefficients[cluster[i]].Diagonal;
            }

            // On whole bodies an equation of the second kind is singular until each body's net charge is added to its rows.
            if (cluster.Length == nodes.Length && condition.Form != LayerForm.SingleLayer)
            {
                foreach (IGrouping<int, int> own in Enumerable.Range(0, cluster.Length).GroupBy(i => bodyOf[cluster[i]]))
                {
                    AddNetCharge(matrix, [.. own], i => mesh[nodes[cluster[i]]].Area);
                }
            }

            return matrix;
        }
    }

    /// <summary>The nodes of a group, ascending.</summary>
    public static int[] NodesOf(Mesh mesh, BodyGroup group) =>
        [.. group.Bodies.SelectMany(body => Enumerable.Range(0, mesh.Count).Take(mesh.NodesOf(body)))];

    /// <summary>Applies the approximate inverse, which takes rows to charges, to several columns in one pass.</summary>
    public double[][] Apply(IReadOnlyList<double[]> rows, Workers? workers)
    {
        double[][] charges = [.. rows.Select(ByDiagonal)];
        (workers ?? new(1)).For(clusters.Length, Solve, default);
        return charges;

        void Solve(int index)
        {
            int[] cluster = clusters[index];
            double[][] own = [.. rows.Select(column => Dense.Gather(column, widened[index]))];
            foreach ((double[] solved, double[] column) in factors[index].SolveForLast(own, cluster.Length).Zip(charges))
            {
                Dense.Scatter(solved, cluster, column);
            }
        }
    }

    private double[] ByDiagonal(double[] rows)
    {
        var charges = new double[rows.Length];
        for (int k = 0; k < rows.Length; k++)
        {
            charges[k] = rows[k] / coefficients[k].Diagonal;
        }

        return charges;
    }

    private static void AddNetCharge(double[][] matrix, int[] own, Func<int, double> area)
    {
        double total = own.Sum(area);
        foreach (int i in own)
        {
            double share = Math.Sqrt(area(i)) / total;
            foreach (int j in own)
            {
                matrix[i][j] += share;
            }
        }
    }
}
