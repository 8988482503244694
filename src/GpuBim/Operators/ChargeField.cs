using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Operators.Near;

namespace GpuBim.Operators;

/// <summary>The potential and the field of several sets of charges on the nodes, to an accuracy.</summary>
internal sealed class ChargeField(Nodes nodes, double[][] charges, double accuracy, Job job)
{
    /// <summary>Points are taken so many at a time, which bounds the memory of their near weights.</summary>
    private const int Batch = 1 << 13;

    /// <summary>
    /// For each set, Coulomb's load ∮ σE and ∮ σ (x − c) × E on each patch of some bodies, from the other bodies.
    /// </summary>
    public Load[][] Loads(Func<int, bool> wantsBody)
    {
        Load[][] loads = Array.ConvertAll(charges, _ => new Load[nodes.Patches]);
        int bodies = nodes.Scene.Bodies.Count;
        if (bodies > 1 && Enumerable.Range(0, bodies).Any(wantsBody))
        {
            foreach ((int set, double[] fields) in Apply(LayerForm.Adjoint, nodes.AsTargets.AlongAxes(wantsBody)).Index())
            {
                for (int k = 0; k < nodes.Count; k++)
                {
                    Vector3D force = charges[set][k] * Vector(fields, k);
                    loads[set][k / nodes.PerPatch] += new Load(force, nodes[k].Arm.Cross(force));
                }
            }
        }

        return loads;
    }

    /// <summary>For each set, the potential and the field at points off the bodies.</summary>
    public (double Potential, Vector3D Field)[][] At(IReadOnlyList<Vector3D> points)
    {
        (double, Vector3D)[][] values = Array.ConvertAll(charges, _ => new (double, Vector3D)[points.Count]);
        Vector3D origin = nodes.Scene.Bodies[0].Center;
        foreach (int[] batch in Enumerable.Range(0, points.Count).Chunk(Batch))
        {
            int[] images = Array.ConvertAll(batch, k => nodes.Mirrors.ImageThatIsKept(points[k] - origin));
            Vector3D[] kept = [.. batch.Zip(images, (k, image) => nodes.Mirrors.Reflect(image, points[k] - origin))];
            var targets = Targets.InSpace(origin, kept, nodes.Mirrors);
            (double[][] potentials, double[][] fields) =
                (Apply(LayerForm.SingleLayer, targets), Apply(LayerForm.Adjoint, targets.AlongAxes(_ => true)));
            for (int k = 0; k < charges.Length * batch.Length; k++)
            {
                (int set, int point) = Math.DivRem(k, batch.Length);
                values[set][batch[point]] =
                    (potentials[set][point], nodes.Mirrors.Reflect(images[point], Vector(fields[set], point)));
            }
        }

        return values;
    }

    private static Vector3D Vector(double[] components, int k) =>
        new(components[3 * k], components[3 * k + 1], components[3 * k + 2]);

    private double[][] Apply(LayerForm form, Targets targets)
    {
        using var memory = new DeviceScope(job.Device);
        Job quiet = job with { Progress = null };
        var pairs = new NearPairs(nodes, targets, accuracy, quiet);
        return new LayerOperator(pairs, form, charges.Length, memory, quiet).Apply(charges);
    }
}
