using System.Runtime.InteropServices;
using System.Runtime.Loader;
using ILGPU;
using ILGPU.Backends.PTX;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace GpuBim.Devices;

/// <summary>Finds what the CUDA and OpenCL drivers of this machine offer.</summary>
internal static class Drivers
{
    /// <summary>Asked once, because under WSL ILGPU can register its CUDA library only once in a process.</summary>
    private static readonly Lazy<DriverDevice[]> Reported = new(Ask);

    /// <summary>Starting ILGPU takes a third of a second, so it is asked only if a driver has something to report.</summary>
    public static IReadOnlyList<DriverDevice> Find(bool gpusOnly) => HasCuda() || HasOpenCl(gpusOnly) ? Reported.Value : [];

    private static bool HasCuda() => NativeLibrary.TryLoad(OperatingSystem.IsWindows() ? "nvcuda.dll" : "libcuda.so.1", out _);

    private static unsafe bool HasOpenCl(bool gpusOnly)
    {
        const ulong Gpus = 4, AllDevices = uint.MaxValue;
        const int MaxPlatforms = 64;
        string file = OperatingSystem.IsWindows() ? "OpenCL.dll"
            : OperatingSystem.IsMacOS() ? "/System/Library/Frameworks/OpenCL.framework/OpenCL"
            : "libOpenCL.so.1";
        if (!NativeLibrary.TryLoad(file, out nint library))
        {
            return false;
        }

        var getPlatforms = (delegate* unmanaged<uint, nint*, uint*, int>)NativeLibrary.GetExport(library, "clGetPlatformIDs");
        var getDevices =
            (delegate* unmanaged<nint, ulong, uint, nint*, uint*, int>)NativeLibrary.GetExport(library, "clGetDeviceIDs");
        nint* platforms = stackalloc nint[MaxPlatforms];
        uint count = 0, devices = 0;
        bool listed = getPlatforms(MaxPlatforms, platforms, &count) == 0;
        for (int i = 0; listed && i < Math.Min(count, MaxPlatforms); i++)
        {
            if (getDevices(platforms[i], gpusOnly ? Gpus : AllDevices, 0, null, &devices) == 0 && devices > 0)
            {
                return true;
            }
        }

        return false;
    }

    private static DriverDevice[] Ask()
    {
        // ILGPU asks Linux for libcuda.so and libOpenCL.so, names that only development packages install.
        AssemblyLoadContext.Default.ResolvingUnmanagedDll += (assembly, name) =>
            assembly == typeof(Context).Assembly && name is "cuda" or "OpenCL"
                && NativeLibrary.TryLoad($"lib{name}.so.1", out nint library)
                ? library
                : 0;
        using Context context = Context.Create(builder => builder.Cuda(_ => true).OpenCL(_ => true));
        return
        [
            .. context.Devices.OfType<CudaDevice>().Select((device, i) =>
                Describe($"cuda:{i}", device, isGpu: true, Problem(device))),
            .. context.Devices.OfType<CLDevice>().Select((device, i) =>
                Describe($"opencl:{i}", device, device.DeviceType == CLDeviceType.CL_DEVICE_TYPE_GPU, Problem(device))),
        ];
    }

    private static string? Problem(CudaDevice device) =>
        device.Architecture.HasValue && device.InstructionSet is { } set
            && PTXCodeGenerator.SupportedInstructionSets.Contains(set)
            ? null
            : "has an architecture or a driver that ILGPU does not know";

    private static string? Problem(CLDevice device) =>
        !device.Capabilities.Float64 ? "has no double precision"
        : !device.Capabilities.GenericAddressSpace ? "lacks the generic address space of OpenCL 2.0, which ILGPU needs"
        : null;

    private static DriverDevice Describe(string name, ILGPU.Runtime.Device device, bool isGpu, string? problem)
    {
        var info = new DeviceInfo(name, device.Name.Trim(), device.MemorySize, problem);
        return new(info, isGpu, threads =>
        {
            Context context = Context.Create().ToContext();
            return new AcceleratorDevice(info, threads, () => device.CreateAccelerator(context), context);
        });
    }
}
