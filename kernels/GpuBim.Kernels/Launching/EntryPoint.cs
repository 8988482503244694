using ILGPU;

namespace GpuBim.Kernels.Launching;

/// <summary>The one function that ILGPU compiles, for each kernel in turn: one thread for each item.</summary>
internal static class EntryPoint
{
    public static void Run<TKernel>(
        Index1D thread,
        ArrayView<double> geometry,
        ArrayView<double> plan,
        ArrayView<double> weights,
        ArrayView<double> input,
        ArrayView<double> output,
        int firstBlock,
        TKernel kernel)
        where TKernel : unmanaged, IKernel
    {
        var data = new Operands<AcceleratorView>(new(geometry), new(plan), new(weights), new(input), new(output));
        kernel.Run<Scalar, AcceleratorView>(firstBlock + thread.X / Block.Size, thread.X % Block.Size, data);
    }
}
