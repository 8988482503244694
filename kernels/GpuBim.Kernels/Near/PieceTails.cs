namespace GpuBim.Kernels.Near;

/// <summary>
/// Measures the <see cref="KernelTail"/>s of blocks of targets on pieces of patches. Each block is one test along one parameter.
/// <para>Geometry holds three rows for each block of targets, measured from the patch's anchor along the axes of its body.</para>
/// <para>Plan holds integers: a <see cref="TailTest"/> for every two blocks.</para>
/// <para>Weights holds the table of the tails, and Input the samples of the pieces.</para>
/// <para>Output gets two rows for each test, of the tails along u and along v.</para>
/// </summary>
internal readonly struct PieceTails : IKernel
{
    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        int test = block / 2 * TailTest.Length;
        int samples = data.Plan.Integer(test + TailTest.Piece) * KernelTail.SamplesLength;
        Vec3<T> target = Vec3<T>.Load(data.Geometry, data.Plan.Integer(test + TailTest.Targets) + lane);
        int lines = block % 2 == 0 ? KernelTail.AlongU : KernelTail.AlongV;
        data.Output.Store(block * Block.Size + lane, KernelTail.Largest(target, data.Input, samples, lines, data.Weights));
    }
}

/// <summary>Names the offsets of the integers that describe one test of <see cref="PieceTails"/>.</summary>
internal static class TailTest
{
    /// <summary>These are where its targets start in Geometry, and the number of its piece in Input.</summary>
    public const int Targets = 0, Piece = 1;

    public const int Length = 2;

    /// <summary>Its result takes this many doubles.</summary>
    public const int ResultLength = 2 * Block.Size;
}
