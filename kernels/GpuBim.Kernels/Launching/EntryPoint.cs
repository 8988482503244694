using ILGPU;
using View = ILGPU.ArrayView<double>;

namespace GpuBim.Kernels.Launching;

/// <summary>Holds the functions that ILGPU compiles, for each kernel in turn: one thread for each item.</summary>
internal static class EntryPoint
{
    public static Action<Index1D, View, View, View, View, View, int, TKernel> For<TKernel>()
        where TKernel : unmanaged, IKernel => default(TKernel) switch
        {
            IInFloats => RunInFloats,
            IInFloatPairs => RunInFloatPairs,
            _ => Run,
        };

    public static void Run<TKernel>(
        Index1D thread, View geometry, View plan, View weights, View input, View output, int firstBlock, TKernel kernel)
        where TKernel : unmanaged, IKernel
    {
        var data = new Operands<AcceleratorView>(new(geometry), new(plan), new(weights), new(input), new(output));
        kernel.Run<Scalar, AcceleratorView>(firstBlock + thread.X / Block.Size, thread.X % Block.Size, data);
    }

    public static void RunInFloats<TKernel>(
        Index1D thread, View geometry, View plan, View weights, View input, View output, int firstBlock, TKernel kernel)
        where TKernel : unmanaged, IKernel
    {
        var data = new Operands<AcceleratorFloats>(
            Floats(geometry), Floats(plan), Floats(weights), Floats(input), Floats(output));
        kernel.Run<FloatScalar, AcceleratorFloats>(firstBlock + thread.X / Block.Size, thread.X % Block.Size, data);
    }

    public static void RunInFloatPairs<TKernel>(
        Index1D thread, View geometry, View plan, View weights, View input, View output, int firstBlock, TKernel kernel)
        where TKernel : unmanaged, IKernel
    {
        var data = new Operands<AcceleratorFloatPairs>(new(geometry), new(plan), new(weights), new(input), new(output));
        kernel.Run<FloatPair, AcceleratorFloatPairs>(firstBlock + thread.X / Block.Size, thread.X % Block.Size, data);
    }

    [MethodImpl(AggressiveInlining)]
    private static AcceleratorFloats Floats(View view) => new(view.Cast<float>());
}
