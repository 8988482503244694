using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Discretization.Rings;
using GpuBim.Numerics;

namespace GpuBim.Operators.Rings;

/// <summary>
/// Assembles the layer potentials on meshes of rings. There are only some hundred rings, so each operator is a dense matrix,
/// integrated to rounding and afresh on each mesh.
/// </summary>
/// <param name="job">Where they are computed.</param>
/// <param name="reserve">Is told of a mesh and the doubles of its matrices, before those are allocated. It may throw.</param>
internal sealed class RingPotentials(Job job, Action<Mesh, double> reserve) : LayerPotentials
{
    /// <summary>
    /// Each entry of a matrix takes this many doubles, for the plan, the moments, the matrices and their factors.
    /// </summary>
    private const int DoublesPerEntry = 6;

    private double weightCount;

    public override double WeightCount => weightCount;

    public override LayerOperator Assemble(Mesh mesh, LayerRequest request, DeviceScope memory)
    {
        weightCount = (double)DoublesPerEntry * mesh.Count * mesh.Count;
        reserve(mesh, weightCount);
        Func<int, Vector3D>? direction = request.Form == LayerForm.Adjoint ? node => mesh[node].Normal : null;
        bool Acts(int source, int target) => request.IsTarget(target) && !request.Omitted(target).Contains(source);
        var integrals = new RingMatrices((RingMesh)mesh, direction, Acts, job);
        return new DenseOperator(mesh, integrals.OfBodies(), integrals.OfGround());
    }

    public override Vector3D[][] FieldsOfOthers(Mesh mesh, double[][] charges, double accuracy)
    {
        Vector3D along = ((RingMesh)mesh).Axis.Along;
        Job silent = job with { Progress = null };
        var integrals = new RingMatrices((RingMesh)mesh, _ => along, (source, target) => source != target, silent);
        double[][] fields = new DenseOperator(mesh, integrals.OfBodies(), integrals.OfGround()).Whole(charges);
        return Array.ConvertAll(fields, column => Array.ConvertAll(column, field => field * along));
    }

    public override void Dispose()
    {
        // Nothing stays on the device.
    }

    /// <summary>Applies the matrix of the bodies, minus that of their images in the ground plane if there is one.</summary>
    private sealed class DenseOperator(Mesh mesh, double[][] ofBodies, double[][]? ofGround) : LayerOperator
    {
        public override LayerMap Whole => (charges, _) =>
            [.. charges.Select(q => AtEachNode((node, _) => Dense.Dot(ofBodies[node], q) - OfGround(node, q)))];

        public override LayerMap FromOthers => (charges, _) =>
        [
            .. charges.Select(q => AtEachNode((node, own) =>
                Dense.Dot(ofBodies[node].AsSpan(..own.Start), q.AsSpan(..own.Start))
                + Dense.Dot(ofBodies[node].AsSpan(own.End..), q.AsSpan(own.End..))
                - OfGround(node, q))),
        ];

        public override LayerMap Alone(int body)
        {
            Range own = mesh.NodesOf(body);
            return (charges, _) =>
                [.. charges.Select(q => Array.ConvertAll(ofBodies[own], row => Dense.Dot(row.AsSpan(own), q)))];
        }

        public override ClusterRows Among(int[][] clusters, bool withGround, DeviceScope memory) =>
            ClusterRows.Upload(Array.ConvertAll(clusters, nodes => Among(nodes, withGround)), memory);

        private double[][] Among(int[] nodes, bool withGround) =>
            Array.ConvertAll(nodes, i => Array.ConvertAll(nodes, j => ofBodies[i][j] - (withGround ? ofGround?[i][j] ?? 0 : 0)));

        private double OfGround(int node, double[] charges) => ofGround is null ? 0 : Dense.Dot(ofGround[node], charges);

        /// <summary>
        /// Evaluates a function at each node. The function gets the node and the range of the nodes of its body.
        /// </summary>
        private double[] AtEachNode(Func<int, Range, double> value) =>
        [
            .. Enumerable.Range(0, mesh.Count)
                .Select(node => value(node, mesh.NodesOf(mesh.Elements[mesh.ElementAt(node)].Body))),
        ];
    }
}
