namespace GpuBim.Kernels.Operators;

/// <summary>
/// Writes out rows of a layer operator among the nodes of a cluster, for the preconditioner. A task gives the rows of one block of
/// targets. An entry is a near weight if the block has weights for the node's patch, and the kernel itself otherwise.
/// <para>Geometry holds the position and the direction of each image of each task's targets, in rows. It also holds the position
/// and the normal of each node of each cluster.</para>
/// <para>Plan holds integers: each <see cref="MatrixTask"/> and its tables. Weights holds the near weights.</para>
/// <para>Output gets the rows of each task one after the other, each with an entry for each node of the cluster.</para>
/// </summary>
/// <param name="firstTask">The index of Plan at which the first task starts.</param>
/// <param name="images">The number of mirror images of a target, itself included.</param>
internal readonly struct MatrixRows<TForm>(int firstTask, int images) : IKernel
    where TForm : struct, ILayerForm
{
    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        TView plan = data.Plan;
        int task = firstTask + block * MatrixTask.Length;
        int targets = plan.Integer(task + MatrixTask.Targets) + lane;
        int sources = plan.Integer(task + MatrixTask.Sources);
        int nodes = plan.Integer(task + MatrixTask.Nodes);
        int nodeTable = plan.Integer(task + MatrixTask.NodeTable);
        int patchTable = plan.Integer(task + MatrixTask.PatchTable);
        int output = plan.Integer(task + MatrixTask.Output) + lane * nodes;
        for (int node = 0; node < nodes; node++)
        {
            int patch = plan.Integer(nodeTable + 2 * node);
            int weights = plan.Integer(patchTable + patch);
            T entry;
            if (weights >= 0)
            {
                entry = data.Weights.Load(weights + plan.Integer(nodeTable + 2 * node + 1) * Block.Size + lane);
            }
            else
            {
                entry = Far<T, TView>(data.Geometry, targets, sources + node * SourceCells.DipoleLength);
            }

            data.Output.Scatter(output + node, nodes, entry);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private T Far<T, TView>(TView geometry, int targets, int source)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        T sum = 0.0;
        for (int image = 0; image < images; image++)
        {
            int rows = targets + image * MatrixTask.ImageLength;
            Vec3<T> r = Vec3<T>.Load(geometry, rows + TargetRows.Position) - Vec3<T>.Shared(geometry, source);
            Vec3<T> normal = TForm.IsAtSource
                ? Vec3<T>.Shared(geometry, source + SourceCells.DipoleNormal)
                : Vec3<T>.Load(geometry, rows + TargetRows.DirectionInDoubles);
            sum += new LayerKernel<T, TForm>(r, normal).Value;
        }

        return sum;
    }
}

/// <summary>Names the offsets of the integers that describe one task of <see cref="MatrixRows{TForm}"/>.</summary>
internal static class MatrixTask
{
    /// <summary>These are where its targets and the nodes of its cluster start in Geometry, and the number of those nodes.</summary>
    public const int Targets = 0, Sources = 1, Nodes = 2;

    /// <summary>This table has two integers for each node: its patch among those of the cluster, and its place on that.</summary>
    public const int NodeTable = 3;

    /// <summary>This table has, for each of those patches, where its weights start, or a negative number if it is far.</summary>
    public const int PatchTable = 4;

    /// <summary>This is where its first row starts in Output.</summary>
    public const int Output = 5;

    public const int Length = 6;

    /// <summary>One image of a task's targets takes this many doubles of Geometry.</summary>
    public const int ImageLength = 6 * Block.Size;
}
