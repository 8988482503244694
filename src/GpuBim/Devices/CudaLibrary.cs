using System.Runtime.InteropServices;

namespace GpuBim.Devices;

/// <summary>Asks NVIDIA's driver directly why it offers no card, since ILGPU drops that code.</summary>
internal static unsafe class CudaLibrary
{
    private const int Success = 0, StubLibrary = 34, NoDevice = 100, DriverMismatch = 803;

    /// <summary>The driver's library, or 0 if there is none.</summary>
    public static nint Handle { get; } =
        NativeLibrary.TryLoad(OperatingSystem.IsWindows() ? "nvcuda.dll" : "libcuda.so.1", out nint handle) ? handle : 0;

    /// <summary>Starts the driver. It returns what is wrong with it and the cure, or null if it works or has no card.</summary>
    public static (string Problem, string Cure)? Start()
    {
        int code = NativeLibrary.TryGetExport(Handle, "cuInit", out nint start)
            ? ((delegate* unmanaged<uint, int>)start)(0)
            : StubLibrary;
        string cure = code switch
        {
            StubLibrary => "take the stubs folder of the CUDA toolkit off the library path",
            DriverMismatch => "restart the machine if the driver was just updated, or else install it again",
            _ => "check the driver with nvidia-smi",
        };
        return code is Success or NoDevice ? null : ($"does not start (CUDA error {code}{Explanation(code)})", cure);
    }

    private static string Explanation(int code)
    {
        nint text = 0;
        bool isKnown = NativeLibrary.TryGetExport(Handle, "cuGetErrorString", out nint explain)
            && ((delegate* unmanaged<int, nint*, int>)explain)(code, &text) == Success;
        return code == StubLibrary ? ": the library is a stub" : isKnown ? $": {Marshal.PtrToStringUTF8(text)}" : "";
    }
}
