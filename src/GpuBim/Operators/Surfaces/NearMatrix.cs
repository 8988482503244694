using System.Runtime.CompilerServices;
using GpuBim.Devices;
using GpuBim.Discretization.Surfaces;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Operators;
using GpuBim.Operators.Near;
using GpuBim.Operators.Sums;

namespace GpuBim.Operators.Surfaces;

/// <summary>
/// Writes out an operator among the nodes of some clusters as matrices, for the preconditioner. It is the host's side of
/// <see cref="MatrixRows{TForm}"/>.
/// </summary>
internal sealed class NearMatrix(NearPairs pairs, DeviceBuffer weights, LayerForm form, Job job)
{
    private SurfaceMesh Mesh => pairs.Mesh;

    private Targets Targets => pairs.Targets;

    /// <summary>For each target, its place among the lanes of all blocks.</summary>
    private int[] Lanes => field ??= FindLanes();

    /// <inheritdoc cref="LayerOperator.Among"/>
    public ClusterRows Among(int[][] clusters, bool withGround, DeviceScope memory)
    {
        bool hasImages = withGround && Mesh.Scene.GroundPlane is not null;
        var plan = new RowPlan();
        RowStarts[] starts = Array.ConvertAll(clusters, cluster => Plan(cluster, hasImages, plan));
        return new(Run(plan, memory), starts);
    }

    private int[] FindLanes()
    {
        var lanes = new int[2 * Targets.Count];
        for (int k = 0; k < Targets.Blocks * Block.Size; k++)
        {
            lanes[Targets.InBlock(k / Block.Size, k % Block.Size)] = k;
        }

        return lanes;
    }

    /// <summary>Adds the nodes of a cluster to a plan, and a task for each block of targets that holds any of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RowStarts Plan(int[] cluster, bool hasImages, RowPlan plan)
    {
        int sources = plan.Geometry.Count;
        int nodeTable = plan.Tables.Count;
        var patches = new Dictionary<int, int>();
        foreach (int node in cluster)
        {
            int element = Mesh.ElementAt(node);
            patches.TryAdd(element, patches.Count);
            plan.Tables.Add(patches[element], node - Mesh.FirstNodes[element]);
            Span<double> source = plan.Geometry.Extend(SourceCells.DipoleLength);
            Mesh.Positions[node].Write(source, 0);
            Mesh[node].Normal.Write(source, SourceCells.DipoleNormal);
        }

        var outputOfBlock = new Dictionary<int, int>();
        int RowOf(int target)
        {
            (int block, int lane) = Math.DivRem(Lanes[target], Block.Size);
            if (outputOfBlock.TryAdd(block, plan.Doubles))
            {
                plan.Tasks.Add(AddTargets(block, plan), sources, cluster.Length, nodeTable);
                plan.Tasks.Add(AddPatchTable(block, patches, plan.Tables), plan.Doubles);
                plan.Doubles += Block.Size * cluster.Length;
            }

            return outputOfBlock[block] + lane * cluster.Length;
        }

        int[] atNodes = Array.ConvertAll(cluster, RowOf);
        int[] atImages = hasImages ? Array.ConvertAll(cluster, node => RowOf(node + Targets.Count)) : [];
        return new(atNodes, atImages);
    }

    private int AddTargets(int block, RowPlan plan)
    {
        int start = plan.Geometry.Count;
        for (int image = 0; image < Mesh.Mirrors.Images; image++)
        {
            Span<double> rows = plan.Geometry.Extend(MatrixTask.ImageLength);
            Targets.WritePositions(block, image, Mesh.Origin, rows[TargetRows.Position..]);
            Targets.Directions(block, image).CopyTo(rows[TargetRows.DirectionInDoubles..]);
        }

        return start;
    }

    private int AddPatchTable(int block, Dictionary<int, int> patches, ScratchList<int> tables)
    {
        const int Far = -1;
        int start = tables.Count;
        Span<int> table = tables.Extend(patches.Count);
        table.Fill(Far);
        foreach (NearEntry entry in pairs.Entries[block])
        {
            if (patches.TryGetValue(entry.Patch, out int patch))
            {
                table[patch] = entry.Weights;
            }
        }

        return start;
    }

    /// <summary>Returns the rows of all tasks of a plan.</summary>
    private DeviceBuffer Run(RowPlan plan, DeviceScope memory)
    {
        DeviceBuffer geometry = memory.Upload(plan.Geometry.Items);
        int firstTask = plan.Tables.Count;
        plan.Tables.AddRange(plan.Tasks.Items);
        DeviceBuffer integers = StagingBuffer.Upload(plan.Tables, memory);
        var operands = new Operands<DeviceBuffer>(geometry, integers, weights, geometry, memory.Allocate(plan.Doubles));
        void Launch<TForm>()
            where TForm : unmanaged, ILayerForm =>
            job.Device.Launch(
                new MatrixRows<TForm>(firstTask, Mesh.Mirrors.Images),
                operands,
                blocks: plan.Tasks.Count / MatrixTask.Length,
                pairs: (double)plan.Doubles * Mesh.Mirrors.Images,
                job.Cancellation);

        Action launch = form switch
        {
            LayerForm.Adjoint => Launch<TargetNormal>,
            LayerForm.DoubleLayer => Launch<SourceNormal>,
            _ => Launch<NoNormal>,
        };
        launch();
        plan.Geometry.Release();
        plan.Tasks.Release();
        return operands.Output;
    }

    /// <summary>Collects the buffers of one launch.</summary>
    private sealed class RowPlan
    {
        public ScratchList<double> Geometry { get; } = new();

        public ScratchList<int> Tables { get; } = new();

        public ScratchList<int> Tasks { get; } = new();

        /// <summary>The length of the output.</summary>
        public int Doubles { get; set; }
    }
}
