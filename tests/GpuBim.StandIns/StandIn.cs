using System.Diagnostics;
using System.Runtime.InteropServices;

namespace GpuBim.StandIns;

/// <summary>
/// A stand-in for a driver, with a scratch folder for its ledger. A process finds its drivers as it starts, so the stand-in
/// serves a child process. Native/cuda.h and Native/opencl.c list the settings that make it misbehave.
/// </summary>
internal sealed class StandIn : IDisposable
{
    private const string CudaFile = "libcuda.so.1", OpenClFile = "libOpenCL.so.1";
    private const string LedgerVariable = "STAND_IN_LEDGER", LibraryVariable = "STAND_IN_LIBRARY";

    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("gpubim-stand-in-");
    private readonly Dictionary<string, string?> environment = [];

    private StandIn(string library, string settings)
    {
        File.WriteAllText(LedgerPath, "");
        environment[LibraryVariable] = library;
        environment[LedgerVariable] = LedgerPath;
        environment["LD_LIBRARY_PATH"] = Path.GetDirectoryName(library);
        environment["GPUBIM_CACHE"] = CacheFolder;
        Settings = settings;
    }

    /// <summary>The stand-ins need Linux, and the one for OpenCL also needs PoCL.</summary>
    public static bool HasPocl => OperatingSystem.IsLinux() && File.Exists(PoclVendorFile);

    /// <summary>The settings for the processes that start from now on.</summary>
    public string Settings { get; set; }

    /// <summary>The folder in which those processes remember what they have measured of a card.</summary>
    public string CacheFolder => Path.Combine(scratch.FullName, "cache");

    private static string PoclVendorFile => "/etc/OpenCL/vendors/pocl.icd";

    private static string Host => Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";

    private string LedgerPath => Path.Combine(scratch.FullName, "ledger");

    /// <summary>Makes a machine with CUDA and no OpenCL device.</summary>
    public static StandIn Cuda(string settings = "")
    {
        var standIn = new StandIn(NativeBuild.Library(CudaFile, "cuda_*.c", "grid.c", "ledger.c"), settings);
        standIn.environment["STAND_IN_COMPILER"] = $"'{Host}' '{typeof(StandIn).Assembly.Location}'";
        standIn.environment["OCL_ICD_VENDORS"] = standIn.scratch.CreateSubdirectory("vendors").FullName;
        return standIn;
    }

    /// <summary>Makes a machine whose only GPU is PoCL.</summary>
    public static StandIn OpenCl(string settings = "")
    {
        string loader = (HasPocl ? NativeBuild.SystemLibrary(OpenClFile) : null)
            ?? throw new InvalidOperationException("the stand-in for OpenCL needs PoCL; on Debian, install pocl-opencl-icd.");
        var standIn = new StandIn(NativeBuild.Library(OpenClFile, "opencl.c", "ledger.c"), settings);
        standIn.environment["STAND_IN_OPENCL"] = loader;
        standIn.environment["OCL_ICD_VENDORS"] = PoclVendorFile;
        standIn.environment["CUDA_VISIBLE_DEVICES"] = "-1";
        return standIn;
    }

    /// <summary>Replaces the settings of the stand-in that serves this process.</summary>
    public static void Change(string settings) => Export<SetFunction>("stand_in_set")(settings);

    /// <summary>Reads the ledger of the stand-in that serves this process.</summary>
    public static Ledger ReadOwnLedger()
    {
        Export<Action>("stand_in_flush")();
        return new(File.ReadAllLines(Environment.GetEnvironmentVariable(LedgerVariable)!));
    }

    /// <summary>Puts a library like the stub in NVIDIA's toolkit on the path, under that name and before the driver.</summary>
    public void PutToolkitStubFirst(string name) => environment["LD_LIBRARY_PATH"] =
        $"{Path.GetDirectoryName(NativeBuild.Library(name, "toolkit_stub.c"))}:{environment["LD_LIBRARY_PATH"]}";

    /// <summary>Describes a process that runs an assembly with this stand-in as its driver.</summary>
    public ProcessStartInfo Start(string assembly, IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(Host, [assembly, .. arguments]) { Environment = { ["STAND_IN_SETTINGS"] = Settings } };
        foreach ((string name, string? value) in environment)
        {
            start.Environment[name] = value;
        }

        return start;
    }

    /// <summary>Reads the ledger of the processes that have ended.</summary>
    public Ledger ReadLedger() => new(File.ReadAllLines(LedgerPath));

    public void Dispose() => scratch.Delete(recursive: true);

    private static TFunction Export<TFunction>(string name)
    {
        nint library = NativeLibrary.Load(Environment.GetEnvironmentVariable(LibraryVariable)!);
        return Marshal.GetDelegateForFunctionPointer<TFunction>(NativeLibrary.GetExport(library, name));
    }

    private delegate void SetFunction([MarshalAs(UnmanagedType.LPUTF8Str)] string settings);
}
