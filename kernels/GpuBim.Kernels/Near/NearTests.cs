namespace GpuBim.Kernels.Near;

/// <summary>
/// Finds which blocks of targets are near a patch: those at which a <see cref="KernelTail"/> is too large for the patch's own
/// nodes. A task tests some candidate blocks against one patch.
/// <para>Geometry holds three rows for the position of each mirror image of each block.</para>
/// <para>Plan holds integers: each <see cref="NearTestTask"/>, and their lists of candidates.</para>
/// <para>Weights holds the table of the tails, each <see cref="TestedPatch"/>, and their samples.</para>
/// <para>Output gets a row for each task. It is the sum of 2ᵏ over the candidates k at which the lane's target is near.</para>
/// </summary>
/// <param name="firstTask">The index of Plan at which the first task starts.</param>
/// <param name="images">The number of mirror images of a block, itself included.</param>
internal readonly struct NearTests(int firstTask, int images) : IKernel
{
    /// <summary>A task has at most this many candidates, so that even a float holds their sum exactly.</summary>
    public const int MaxCandidates = 24;

    /// <summary>The position of one image of a block takes this many doubles.</summary>
    public const int ImageLength = 3 * Block.Size;

    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        int task = firstTask + block * NearTestTask.Length;
        int patch = data.Plan.Integer(task + NearTestTask.Patch);
        int samples = data.Plan.Integer(task + NearTestTask.Samples);
        int end = data.Plan.Integer(task + NearTestTask.EndOfCandidates);
        T bits = 0.0;
        T bit = 1.0;
        for (int candidate = data.Plan.Integer(task + NearTestTask.FirstCandidate); candidate < end; candidate++)
        {
            int firstImage = data.Plan.Integer(candidate) * images;
            T isNear = 0.0;
            for (int image = firstImage; image < firstImage + images; image++)
            {
                isNear = T.Max(isNear, IsNear<T, TView>(data, image * ImageLength + lane, patch, samples));
            }

            bits = T.MultiplyAdd(isNear, bit, bits);
            bit += bit;
        }

        data.Output.Store(data.Plan.Integer(task + NearTestTask.Part) * Block.Size + lane, bits);
    }

    /// <summary>Returns 1 in the lanes whose target is near, and 0 in the others.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static T IsNear<T, TView>(Operands<TView> data, int target, int patch, int samples)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        TView patches = data.Weights;
        Vec3<T> apart = Vec3<T>.Load(data.Geometry, target) - Vec3<T>.Shared(patches, patch + TestedPatch.Anchor);
        var x = new Vec3<T>(
            apart.Dot(Vec3<T>.Shared(patches, patch + TestedPatch.Axes)),
            apart.Dot(Vec3<T>.Shared(patches, patch + TestedPatch.Axes + 3)),
            apart.Dot(Vec3<T>.Shared(patches, patch + TestedPatch.Axes + 6)));
        T tailU = KernelTail.Largest(x, patches, samples, KernelTail.AlongU, table: patches);
        T tailV = KernelTail.Largest(x, patches, samples, KernelTail.AlongV, table: patches);
        T excessU = tailU - patches.Shared(patch + TestedPatch.MaxTailU);
        T excessV = tailV - patches.Shared(patch + TestedPatch.MaxTailV);
        return T.Step(T.Max(excessU, excessV));
    }
}

/// <summary>Names the offsets of the integers that describe one task of <see cref="NearTests"/>.</summary>
internal static class NearTestTask
{
    /// <summary>This is the number of its row in Output.</summary>
    public const int Part = 0;

    /// <summary>These are where its patch and the patch's samples start in Weights.</summary>
    public const int Patch = 1, Samples = 2;

    /// <summary>These bound the part of Plan that lists the numbers of its blocks.</summary>
    public const int FirstCandidate = 3, EndOfCandidates = 4;

    public const int Length = 5;
}

/// <summary>Names the offsets of the doubles that place a patch in the scene for <see cref="NearTests"/>.</summary>
internal static class TestedPatch
{
    /// <summary>These are its anchor, and the three axes of its body.</summary>
    public const int Anchor = 0, Axes = 3;

    /// <summary>These are the largest tails that its own nodes can integrate.</summary>
    public const int MaxTailU = 12, MaxTailV = 13;

    public const int Length = 14;
}
