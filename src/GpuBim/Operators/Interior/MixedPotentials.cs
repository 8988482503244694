using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Discretization.Interior;
using GpuBim.Operators.Sums;

namespace GpuBim.Operators.Interior;

/// <summary>The layer potentials of meshes with interior charges. What patches do to patches is left to their own.</summary>
/// <param name="ofPatches">The layer potentials among the patches.</param>
/// <param name="job">Where they are computed.</param>
/// <param name="reserve">Is told of a mesh and the doubles of its weights, before its sums are allocated. It may throw.</param>
internal sealed class MixedPotentials(LayerPotentials ofPatches, Job job, Action<Mesh, double> reserve) : LayerPotentials
{
    /// <summary>
    /// A body is polarised by the change of the potential across it, which the fast sum gives less well than the potential. In
    /// dilute clouds the dipoles were off by up to this many times its accuracy.
    /// </summary>
    private const double GradientLoss = 3;

    public override double WeightCount => ofPatches.WeightCount;

    public override LayerOperator Assemble(Mesh mesh, LayerRequest request, DeviceScope memory)
    {
        var mixed = (MixedMesh)mesh;
        LayerRequest onPatches = request with { IsTarget = body => mixed.InteriorOf(body) is null && request.IsTarget(body) };
        LayerOperator? amongPatches =
            mixed.BodiesWithPatches.Any(request.IsTarget) ? ofPatches.Assemble(mixed.Patches, onPatches, memory) : null;
        reserve(mesh, WeightCount);
        TargetGroup? On(int element) => request.IsTarget(mesh.Elements[element].Body) ? TargetGroup.On(mixed, element) : null;
        var kind = new SumKind(request.Form, request.Columns, request.Accuracy / GradientLoss);
        PointSum[] sums = BetweenBodies(mixed, On, kind, memory);
        return new MixedOperator(mixed, amongPatches, sums, [.. mixed.BodiesWithCharges.Where(request.IsTarget)], job);
    }

    public override Vector3D[][] FieldsOfOthers(Mesh mesh, double[][] charges, double accuracy)
    {
        var mixed = (MixedMesh)mesh;
        Vector3D[][] fields = Array.ConvertAll(charges, _ => new Vector3D[mesh.Count]);
        if (mixed.Patches.Count > 0)
        {
            Vector3D[][] parts = ofPatches.FieldsOfOthers(mixed.Patches, Array.ConvertAll(charges, mixed.OnPatches), accuracy);
            foreach ((Vector3D[] part, Vector3D[] whole) in parts.Zip(fields))
            {
                for (int k = 0; k < part.Length; k++)
                {
                    whole[mixed.NodesOfPatches[k]] = part[k];
                }
            }
        }

        using var memory = new DeviceScope(job.Device);
        var kind = new SumKind(LayerForm.Adjoint, charges.Length, accuracy);
        AddFields(BetweenBodies(mixed, element => TargetGroup.On(mixed, element).AlongAxes(), kind, memory), charges, fields);
        return fields;
    }

    public override FieldValues InSpace(Mesh mesh, double[][] charges, Vector3D[] points, double accuracy)
    {
        var mixed = (MixedMesh)mesh;
        FieldValues values = mixed.Patches.Count > 0
            ? ofPatches.InSpace(mixed.Patches, Array.ConvertAll(charges, mixed.OnPatches), points, accuracy)
            : FieldValues.Zero(charges.Length, points.Length);
        using var memory = new DeviceScope(job.Device);
        PointSum Sum(LayerForm form, TargetGroup[] targets) =>
            new(mixed, InteriorElements(mixed), targets, new(form, charges.Length, accuracy), memory, job);
        TargetGroup[] groups = TargetGroup.InSpace(mixed, points);
        Sum(LayerForm.SingleLayer, groups).AddTo(values.Potentials, charges);
        AddFields([Sum(LayerForm.Adjoint, Array.ConvertAll(groups, group => group.AlongAxes()))], charges, values.Fields);
        return values;
    }

    public override void Dispose() => ofPatches.Dispose();

    private static int[] InteriorElements(MixedMesh mesh) =>
        Array.ConvertAll(mesh.BodiesWithCharges, body => mesh.ElementsOf(body).Start.Value);

    /// <summary>Adds the fields from some sums whose targets are <see cref="TargetGroup.AlongAxes"/>.</summary>
    private static void AddFields(PointSum[] sums, double[][] charges, Vector3D[][] fields)
    {
        double[][] components = Array.ConvertAll(fields, column => new double[3 * column.Length]);
        Array.ForEach(sums, sum => sum.AddTo(components, charges));
        foreach ((double[] found, Vector3D[] column) in components.Zip(fields))
        {
            for (int k = 0; k < column.Length; k++)
            {
                column[k] += new Vector3D(found[3 * k], found[3 * k + 1], found[3 * k + 2]);
            }
        }
    }

    /// <summary>
    /// The sums over all pairs of nodes that are on different bodies and not both on patches: from all nodes to the interior
    /// ones, and from those to the patches.
    /// </summary>
    private PointSum[] BetweenBodies(MixedMesh mesh, Func<int, TargetGroup?> targetsOn, SumKind kind, DeviceScope memory)
    {
        int[] all = [.. Enumerable.Range(0, mesh.Elements.Count)];
        int[] interior = InteriorElements(mesh);
        PointSum[] Sum(int[] sources, IEnumerable<int> targets) =>
            targets.Select(targetsOn).OfType<TargetGroup>().ToArray() is [_, ..] groups
                ? [new(mesh, sources, groups, kind, memory, job)]
                : [];
        return [.. Sum(all, interior), .. Sum(interior, all.Except(interior))];
    }
}
