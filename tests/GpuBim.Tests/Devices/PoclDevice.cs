using System.Runtime.InteropServices;
using System.Text;
using GpuBim.Devices;
using GpuBim.Kernels.Launching;
using ILGPU.Backends.OpenCL;
using Silk.NET.OpenCL;

namespace GpuBim.Tests.Devices;

/// <summary>
/// Runs the OpenCL source that ILGPU generates on PoCL, which ILGPU itself refuses for want of a generic address space. Launches
/// are sized and cut as for a GPU.
/// </summary>
internal sealed unsafe class PoclDevice : Device
{
    private readonly CL api = Load();
    private readonly nint device, context, queue;
    private readonly Dictionary<Type, nint> kernels = [];

    public PoclDevice()
        : base(new("pocl", "PoCL", memoryBytes: 4L << 30), threads: 2)
    {
        nint found = Find(api);
        int status;
        device = found;
        context = api.CreateContext(null, 1, &found, null, null, &status);
        Check(status);
        queue = api.CreateCommandQueue(context, device, CommandQueueProperties.None, &status);
        Check(status);
    }

    public static bool IsInstalled => NativeLibrary.TryLoad("libOpenCL.so.1", out _) && Find(Load()) != 0;

    public IEnumerable<Type> KernelsRun => kernels.Keys;

    internal override int ItemsToFill => LaunchCuts.ItemsToFillGpu;

    internal override DeviceBuffer Allocate(int length)
    {
        int status;
        nint memory = api.CreateBuffer(context, MemFlags.ReadWrite, (nuint)Math.Max(length, 1) * sizeof(double), null, &status);
        Check(status);
        return new Buffer(this, memory, length);
    }

    internal override void Launch<TKernel>(
        TKernel kernel, Operands<DeviceBuffer> operands, int blocks, double pairs, CancellationToken cancellation)
    {
        nint compiled = Compiled(typeof(TKernel));
        Buffer[] buffers =
            [.. new[] { operands.Geometry, operands.Plan, operands.Weights, operands.Input, operands.Output }.Cast<Buffer>()];
        foreach ((int first, int count) in LaunchCuts.Of(blocks, pairs, LaunchCuts.PairsPerLaunch / 100))
        {
            // ILGPU passes each view's buffer, then the extent, then the parameters, with each view as an offset and a length.
            uint index = 0;
            void Pass<T>(T value)
                where T : unmanaged => Check(api.SetKernelArg(compiled, index++, (nuint)sizeof(T), &value));

            Array.ForEach(buffers, buffer => Pass(buffer.Memory));
            Pass(count * Block.Size);
            Array.ForEach(buffers, buffer => Pass(new ViewArgument(0, buffer.Length)));
            Pass(first);
            Pass(kernel);
            (nuint items, nuint group) = ((nuint)(count * Block.Size), Block.Size);
            Check(api.EnqueueNdrangeKernel(queue, compiled, 1, (nuint*)null, &items, &group, 0, (nint*)null, (nint*)null));
            Check(api.Finish(queue));
        }
    }

    private protected override void Release()
    {
        kernels.Values.ToList().ForEach(kernel => api.ReleaseKernel(kernel));
        api.ReleaseCommandQueue(queue);
        api.ReleaseContext(context);
    }

    private static CL Load() => new(CL.CreateDefaultContext(["libOpenCL.so.1"]));

    private static void Check(int status) => Assert.True(status == 0, $"OpenCL error {status}");

    private static nint Find(CL api)
    {
        nint* platforms = stackalloc nint[16];
        byte* name = stackalloc byte[256];
        uint count = 0;
        api.GetPlatformIDs(16, platforms, &count);
        for (int i = 0; i < Math.Min(count, 16); i++)
        {
            nint device;
            api.GetPlatformInfo(platforms[i], PlatformInfo.Name, 256, name, null);
            if (Marshal.PtrToStringUTF8((nint)name) == "Portable Computing Language"
                && api.GetDeviceIDs(platforms[i], DeviceType.Cpu, 1, &device, null) == 0)
            {
                return device;
            }
        }

        return 0;
    }

    private nint Compiled(Type type)
    {
        if (!kernels.TryGetValue(type, out nint kernel))
        {
            CLCompiledKernel generated = KernelCompiler.OpenCl(type);
            nint program = api.CreateProgramWithSource(context, 1, [generated.Source], null, out int status), target = device;
            Check(status);
            if (api.BuildProgram(program, 1, &target, "-cl-std=CL3.0 -D__generic=global", null, null) != 0)
            {
                var log = new byte[1 << 16];
                fixed (byte* text = log)
                {
                    api.GetProgramBuildInfo(program, device, ProgramBuildInfo.BuildLog, (nuint)log.Length, text, null);
                }

                Assert.Fail($"{type} does not build: {Encoding.UTF8.GetString(log).TrimEnd('\0')}");
            }

            kernels[type] = kernel = api.CreateKernel(program, generated.Name, out status);
            Check(status);
            api.ReleaseProgram(program);
        }

        return kernel;
    }

    private readonly record struct ViewArgument(int Offset, long Length);

    private sealed class Buffer(PoclDevice owner, nint memory, int length) : DeviceBuffer
    {
        public nint Memory => memory;

        public int Length => length;

        public override void Write(ReadOnlySpan<double> values, int offset = 0)
        {
            fixed (double* host = values)
            {
                Check(values.IsEmpty
                    ? 0
                    : owner.api.EnqueueWriteBuffer(
                        owner.queue, memory, true, Bytes(offset), Bytes(values.Length), host, 0, null, null));
            }
        }

        public override void Read(Span<double> values, int offset = 0)
        {
            fixed (double* host = values)
            {
                Check(owner.api.EnqueueReadBuffer(
                    owner.queue, memory, true, Bytes(offset), Bytes(values.Length), host, 0, null, null));
            }
        }

        public override void Dispose() => owner.api.ReleaseMemObject(memory);

        private static nuint Bytes(int doubles) => (nuint)doubles * sizeof(double);
    }
}
