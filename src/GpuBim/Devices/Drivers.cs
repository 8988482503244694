using System.Reflection;
using System.Runtime.CompilerServices;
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
    /// <summary>
    /// Asked once, because under WSL ILGPU can register its CUDA library only once in a process. In a program that is compiled
    /// ahead of time ILGPU cannot make kernels, and this test keeps it out of such a program.
    /// </summary>
    private static readonly Lazy<DriverDevice[]> Reported = new(() => RuntimeFeature.IsDynamicCodeSupported ? Ask() : []);

    /// <summary>Whether a driver may have something to report. This starts neither CUDA nor ILGPU.</summary>
    public static bool MayHave(bool gpusOnly) => CudaLibrary.Handle != 0 || HasOpenCl(gpusOnly);

    /// <summary>Starting ILGPU takes a third of a second, so it is asked only if a driver has something to report.</summary>
    public static IReadOnlyList<DriverDevice> Find(bool gpusOnly) => MayHave(gpusOnly) ? Reported.Value : [];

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
        DriverDevice[] broken = CudaLibrary.Handle != 0 && CudaLibrary.Start() is var (problem, cure)
            ? [new(new("cuda", "NVIDIA's driver", memoryBytes: 0, problem), IsGpu: true, Open: null, cure)]
            : [];
        ResolveLibraries();
        using Context context = Context.Create(builder => builder.Cuda(_ => true).OpenCL(_ => true));
        return
        [
            .. broken,
            .. context.Devices.OfType<CudaDevice>().Select((device, i) =>
                Describe($"cuda:{i}", device, isGpu: true, Problem(device))),
            .. context.Devices.OfType<CLDevice>().Select((device, i) =>
                Describe($"opencl:{i}", device, device.DeviceType == CLDeviceType.CL_DEVICE_TYPE_GPU, Problem(device))),
        ];
    }

    /// <summary>
    /// ILGPU asks Linux for libcuda.so and libOpenCL.so. Only development packages install those names, and the first may be the
    /// toolkit's stub, which would hide a working driver. So it is given the libraries that end in .so.1.
    /// </summary>
    private static void ResolveLibraries()
    {
        static nint Versioned(string name) =>
            name is "cuda" or "OpenCL" && NativeLibrary.TryLoad($"lib{name}.so.1", out nint library) ? library : 0;
        Assembly ilgpu = typeof(Context).Assembly;

        // This is asked only after the usual search has failed, and serves where the resolver below cannot be set.
        AssemblyLoadContext.Default.ResolvingUnmanagedDll += (assembly, name) => assembly == ilgpu ? Versioned(name) : 0;

        // An assembly can have one resolver. Under WSL, ILGPU sets its own, which goes straight to the driver.
        if (OperatingSystem.IsLinux() && !Directory.Exists("/usr/lib/wsl/lib"))
        {
            try
            {
                NativeLibrary.SetDllImportResolver(ilgpu, (name, _, _) => Versioned(name));
            }
            catch (InvalidOperationException)
            {
                // The program that uses this library has set one, and its choice stands.
            }
        }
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
        return new(info, isGpu, problem is null ? threads => AcceleratorDevice.Open(info, threads, device) : null);
    }
}
