using GpuBim.Devices;
using GpuBim.Kernels.Launching;

namespace GpuBim.Tests.Devices;

/// <summary>Runs the PTX that CUDA would get, thread by thread on the host, with the launches of a GPU.</summary>
internal sealed unsafe class PtxDevice() : Device(new("ptx", "translated PTX", memoryBytes: 4L << 30), threads: 2)
{
    private readonly Dictionary<Type, Action<long[], int>> programs = [];

    internal override int ItemsToFill => LaunchCuts.ItemsToFillGpu;

    internal override DeviceBuffer Allocate(int length) => new HostBuffer(length);

    internal override void Launch<TKernel>(
        TKernel kernel, Operands<DeviceBuffer> operands, int blocks, double pairs, CancellationToken cancellation)
    {
        if (!programs.TryGetValue(typeof(TKernel), out Action<long[], int>? program))
        {
            programs[typeof(TKernel)] = program = PtxProgram.Translate(KernelCompiler.Ptx(typeof(TKernel)));
        }

        // A view is a pointer and a length; the kernels never read the length.
        static long Start(DeviceBuffer buffer) => (long)((HostBuffer)buffer).Start;
        long* views = stackalloc long[]
        {
            Start(operands.Geometry), Start(operands.Plan), Start(operands.Weights),
            Start(operands.Input), Start(operands.Output), 0,
        };
        (int extent, int firstBlock, TKernel copy) = (blocks * Block.Size, 0, kernel);
        long[] arguments =
        [
            (long)&extent,
            (long)views, (long)(views + 1), (long)(views + 2), (long)(views + 3), (long)(views + 4),
            (long)&firstBlock, (long)&copy,
        ];

        // One block more than the extent, as when CUDA rounds a launch up.
        Workers.For(
            blocks + 1,
            block => Enumerable.Range(block * Block.Size, Block.Size).ToList().ForEach(item => program(arguments, item)),
            cancellation);
    }
}
