using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using GpuBim.Kernels.Lanes;
using GpuBim.Kernels.Launching;

namespace GpuBim.Devices;

/// <summary>
/// The device <c>cpu</c>: the kernels compiled by .NET for lanes of <paramref name="bits"/> bits, on the host threads.
/// </summary>
internal sealed unsafe class VectorCpuDevice(int threads, int bits) : Device(Describe(bits), threads)
{
    /// <summary>
    /// A step of the parallel loop does about this many pair sums: enough to hide its cost, few enough to share out.
    /// </summary>
    private const double PairsPerStep = 5e4;

    public static int WidestBits => Avx512F.IsSupported ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;

    internal override int MaxSolves => Workers.Threads;

    public static DeviceInfo Describe(int bits)
    {
        string instructions = bits switch { 512 => "AVX-512", 256 => "AVX2", _ => AdvSimd.IsSupported ? "NEON" : "SSE2" };
        return new("cpu", $"{instructions}, {Environment.ProcessorCount} cores", GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
    }

    internal override Device OpenShare(int solves) => new VectorCpuDevice(Workers.Threads / solves, bits);

    internal override DeviceBuffer Allocate(int length) => new HostBuffer(length);

    internal override void Launch<TKernel>(
        TKernel kernel, Operands<DeviceBuffer> operands, int blocks, double pairs, CancellationToken cancellation)
    {
        bool inFloats = kernel is IInFloats;
        int blocksPerStep = (int)Math.Clamp(PairsPerStep * blocks / Math.Max(pairs, 1), 1, Math.Max(blocks, 1));
        Workers.For((blocks + blocksPerStep - 1) / blocksPerStep, Step, cancellation);

        void Step(int step)
        {
            int first = step * blocksPerStep;
            int end = Math.Min(blocks, (step + 1) * blocksPerStep);
            switch (bits)
            {
                case var _ when inFloats:
                    Run<TKernel, FloatBlock, HostFloats>(kernel, Floats(operands), first, end);
                    break;
                case 512:
                    Run<TKernel, Lane512, HostView<Lane512>>(kernel, Doubles<Lane512>(operands), first, end);
                    break;
                case 256:
                    Run<TKernel, Lane256, HostView<Lane256>>(kernel, Doubles<Lane256>(operands), first, end);
                    break;
                default:
                    Run<TKernel, Lane128, HostView<Lane128>>(kernel, Doubles<Lane128>(operands), first, end);
                    break;
            }
        }
    }

    private static Operands<HostView<T>> Doubles<T>(Operands<DeviceBuffer> all)
        where T : struct, ILane<T>
    {
        static HostView<T> View(DeviceBuffer buffer) => new(Start(buffer));
        return new(View(all.Geometry), View(all.Plan), View(all.Weights), View(all.Input), View(all.Output));
    }

    private static Operands<HostFloats> Floats(Operands<DeviceBuffer> all)
    {
        static HostFloats View(DeviceBuffer buffer) => new((float*)Start(buffer));
        return new(View(all.Geometry), View(all.Plan), View(all.Weights), View(all.Input), View(all.Output));
    }

    private static double* Start(DeviceBuffer buffer) => ((HostBuffer)buffer).Start;

    private static void Run<TKernel, T, TView>(TKernel kernel, Operands<TView> data, int first, int end)
        where TKernel : unmanaged, IKernel
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        int lanes = Unsafe.SizeOf<T>() / (T.IsFloat ? sizeof(float) : sizeof(double));
        for (int block = first; block < end; block++)
        {
            for (int lane = 0; lane < Block.Size; lane += lanes)
            {
                kernel.Run<T, TView>(block, lane, data);
            }
        }
    }
}
