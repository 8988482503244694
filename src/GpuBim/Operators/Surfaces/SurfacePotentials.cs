using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Discretization.Surfaces;
using GpuBim.Operators.Near;
using GpuBim.Operators.Sums;

namespace GpuBim.Operators.Surfaces;

/// <summary>The layer potentials of meshes of patches.</summary>
/// <param name="job">Where they are computed.</param>
/// <param name="reserve">
/// Is told of a mesh and the doubles of all its weights so far, before those are allocated. It may throw.
/// </param>
internal sealed class SurfacePotentials(Job job, Action<Mesh, double> reserve) : LayerPotentials
{
    private readonly Dictionary<string, NearWeights> weights = [];

    public override double WeightCount => weights.Values.Sum(near => (double)near.Length);

    public override LayerOperator Assemble(Mesh mesh, LayerRequest request, DeviceScope memory)
    {
        var surface = (SurfaceMesh)mesh;
        if (!weights.TryGetValue(request.Name, out NearWeights? near))
        {
            near = weights[request.Name] = new(request.Form, job);
        }

        var targets = Targets.AtNodes(surface, request.IsTarget, request.Omitted);
        Job onMesh = FloatPairRange.JobFor(surface, request.Accuracy, job);
        void Reserve(long count) => reserve(mesh, WeightCount - near.Length + count);
        NearEntry[][] entries = near.Update(surface, targets, request.Accuracy, onMesh, Reserve);
        return new SurfaceOperator(new(surface, targets, entries), near.Buffer, request, memory, onMesh);
    }

    public override Vector3D[][] FieldsOfOthers(Mesh mesh, double[][] charges, double accuracy)
    {
        var surface = (SurfaceMesh)mesh;
        var targets = Targets.AtNodes(surface, _ => true, body => [body]);
        Job onMesh = FloatPairRange.JobFor(surface, accuracy, job);
        return new SurfaceFields(surface, charges, accuracy, onMesh).At(targets, withPotentials: false).Fields;
    }

    public override FieldValues InSpace(Mesh mesh, double[][] charges, Vector3D[] points, double accuracy) =>
        new SurfaceFields((SurfaceMesh)mesh, charges, accuracy, job).At(points);

    public override void Dispose()
    {
        foreach (NearWeights near in weights.Values)
        {
            near.Dispose();
        }
    }
}
