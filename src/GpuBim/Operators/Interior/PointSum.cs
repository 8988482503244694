using GpuBim.Devices;
using GpuBim.Discretization.Interior;
using GpuBim.Kernels.Launching;
using GpuBim.Numerics;
using GpuBim.Operators.Sums;
using GpuBim.Operators.Surfaces;
using static System.FormattableString;

namespace GpuBim.Operators.Interior;

/// <summary>
/// Sums a kernel over the nodes of some elements as point charges, with their images in any ground plane. Between a body with
/// interior charges and any other, no pair needs a quadrature: those charges are as far from the surface as the density is
/// smooth.
/// </summary>
internal sealed class PointSum
{
    /// <summary>
    /// A rough sum only steers an iteration. With this accuracy, each cycle on random packings gains three to four digits.
    /// </summary>
    private const double RoughAccuracy = 1e-3;

    /// <summary>
    /// The sum at one target may differ from the host's by this many times its accuracy, and by the second share in any case,
    /// both of the sum of the magnitudes of its terms. A sound device stays a hundred times below that.
    /// </summary>
    private const double CheckedMultiple = 30, CheckedShare = 1e-6;

    private readonly int[] nodes;
    private readonly SourcePoints sources;
    private readonly TargetPoints targets;
    private readonly SumKind kind;
    private readonly Job job;
    private readonly Lazy<PatchSum> accurate;
    private readonly Lazy<PatchSum> rough;
    private readonly bool isRoughInFloats;

    /// <summary>
    /// For each lane of the blocks of targets, its place in the result, and its factor, which is 0 if it is unused.
    /// </summary>
    private readonly List<(int Place, double Factor)> lanes = [];

    /// <summary>Sets up the sum, which is planned when it is first used.</summary>
    /// <param name="mesh">The mesh.</param>
    /// <param name="elements">The elements whose nodes are the sources; at least one.</param>
    /// <param name="groups">The targets; at least one group.</param>
    /// <param name="kind">The kernel and the accuracy.</param>
    /// <param name="memory">Holds the buffers.</param>
    /// <param name="job">Where it runs.</param>
    public PointSum(MixedMesh mesh, int[] elements, TargetGroup[] groups, SumKind kind, DeviceScope memory, Job job)
    {
        this.kind = kind;
        this.job = FloatPairRange.JobFor(mesh, kind.Accuracy, job);
        nodes = [.. elements.SelectMany(element => Enumerable.Range(0, mesh.Count).Take(mesh.NodesOn(element)))];
        sources = Sources(mesh, elements);
        TargetGroup[] images = mesh.Scene.GroundPlane is null ? [] : Array.ConvertAll(groups, group => group.InGround(mesh));
        targets = InBlocks([.. groups, .. images]);
        isRoughInFloats = mesh.BodiesWithCharges.All(body => mesh.InteriorOf(body)!.SuitsFloats);
        PatchSum Plan(double accuracy) =>
            new(sources, targets, memory.Allocate(1), kind with { Accuracy = accuracy }, memory, this.job);
        accurate = new(() => Plan(kind.Accuracy));
        rough = new(() => Plan(Math.Max(RoughAccuracy, kind.Accuracy)));
    }

    /// <summary>Adds the sum over each column of the charges of all nodes to a column of results.</summary>
    /// <exception cref="DeviceException">The device gives wrong results.</exception>
    public void AddTo(double[][] results, IReadOnlyList<double[]> charges, bool isRough = false)
    {
        (double[] Strengths, double[])[] columns =
            [.. charges.Select(column => (Dense.Gather(column, nodes), Array.Empty<double>()))];
        double[][] sums = isRough ? rough.Value.Apply(columns, isRoughInFloats) : accurate.Value.Apply(columns);
        if (!isRough)
        {
            CheckFirstTarget(columns[0].Strengths, sums[0][0]);
        }

        foreach ((double[] values, double[] result) in sums.Zip(results))
        {
            for (int lane = 0; lane < values.Length; lane++)
            {
                result[lanes[lane].Place] += lanes[lane].Factor * values[lane];
            }
        }
    }

    private static SourcePoints Sources(MixedMesh mesh, int[] elements)
    {
        var starts = new int[elements.Length + 1];
        for (int k = 0; k < elements.Length; k++)
        {
            starts[k + 1] = starts[k] + mesh.Elements[elements[k]].Orders.Count;
        }

        Vector3D[] positions = [.. elements.SelectMany(mesh.PositionsOn)];
        return new(starts, positions, Normals: positions, Array.ConvertAll(elements, element => mesh.Elements[element].Body))
        {
            BallOf = body => TargetGroup.BallAround(mesh, body),
        };
    }

    /// <summary>Fills whole blocks with each group, by repeating its last target.</summary>
    private TargetPoints InBlocks(TargetGroup[] groups)
    {
        var positions = new List<Vector3D>();
        var directions = new List<Vector3D>();
        var bodies = new List<int>();
        var balls = new Dictionary<int, Ball?>();
        foreach (TargetGroup group in groups)
        {
            int count = group.Positions.Length;
            for (int k = 0; k < Block.Size * Block.CountFor(count); k++)
            {
                int target = Math.Min(k, count - 1);
                positions.Add(group.Positions[target]);
                directions.Add(group.Directions[target]);
                lanes.Add((group.Places[target], k < count ? group.Sign : 0));
            }

            bodies.AddRange(Enumerable.Repeat(group.Body, Block.CountFor(count)));
            balls[group.Body] = group.Ball;
        }

        NearEntry[][] near = [.. Enumerable.Repeat<NearEntry[]>([], bodies.Count)];
        return new(Images: 1, [.. positions], [.. directions], [.. bodies], near) { BallOf = balls.GetValueOrDefault };
    }

    /// <summary>
    /// Holds one sum to a plain loop on the host. The error estimate cannot do that: on a device that computes nothing, the full
    /// and the reduced solution agree. A NaN passes, since the estimate already keeps it from converging.
    /// </summary>
    private void CheckFirstTarget(double[] strengths, double found)
    {
        double expected = 0;
        double magnitude = 0;
        IEnumerable<int> cells = Enumerable.Range(0, sources.Bodies.Length);
        foreach (int cell in cells.Where(cell => sources.Bodies[cell] != targets.SkippedBodies[0]))
        {
            for (int k = sources.Starts[cell]; k < sources.Starts[cell + 1]; k++)
            {
                Vector3D r = targets.Positions[0] - sources.Positions[k];
                double term = kind.Form == LayerForm.SingleLayer ? strengths[k] / r.Length : strengths[k] / r.LengthSquared;
                expected += kind.Form == LayerForm.SingleLayer ? term : term * targets.Directions[0].Dot(r.Unit());
                magnitude += Math.Abs(term);
            }
        }

        if (Math.Abs(found - expected) > Math.Max(CheckedMultiple * kind.Accuracy, CheckedShare) * magnitude)
        {
            throw DeviceException.WrongResults(job.Device.Info.Name, Invariant($"a sum is {found:G6} instead of {expected:G6}"));
        }
    }
}
