using ILGPU;
using ILGPU.Backends;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;
using static System.FormattableString;

namespace GpuBim.Devices;

/// <summary>Words the failures of ILGPU and the drivers as one line: the cause with the driver's code, then the cure.</summary>
internal static class DriverErrors
{
    /// <summary>Whether an error comes from ILGPU or a driver, rather than from a bug of ours.</summary>
    public static bool Covers(Exception error) => error is AcceleratorException or InternalCompilerException
        or NotSupportedException or CapabilityNotSupportedException or NotSupportedIntrinsicException
        or InvalidCodeGenerationException;

    public static DeviceException CannotOpen(string name, Exception error) => new(
        $"{name} cannot be opened ({Cause(error)}); stop the programs that hold it, or use another device, such as cpu.", error);

    public static DeviceException Failed(string name, Exception error) =>
        new($"{name} failed ({Cause(error)}); free its memory, update its driver, or use the device cpu.", error);

    public static DeviceException CannotCompile(string name, Exception error, string log)
    {
        string cause = log.Length > 0 ? $"{Cause(error)}. {log}" : Cause(error);
        return new($"{name} cannot compile a kernel ({cause}); update its driver, or use the device cpu.", error)
        {
            IsRefusedKernel = true,
        };
    }

    /// <summary>Returns the message of a failure without its cure.</summary>
    public static string Reason(DeviceException failure)
    {
        int end = failure.Message.LastIndexOf("; ", StringComparison.Ordinal);
        return end < 0 ? failure.Message : failure.Message[..end];
    }

    private static string Cause(Exception error) => error.GetBaseException() switch
    {
        CudaException cuda when Enum.TryParse(cuda.Error, out CudaError code) => $"CUDA error {(int)code}: {cuda.Message}",
        CLException openCl => Invariant($"OpenCL error {(int)openCl.Error}: {openCl.Error}"),
        Exception other => other.Message.ReplaceLineEndings(" "),
    };
}
