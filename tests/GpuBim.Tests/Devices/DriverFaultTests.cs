using GpuBim.Devices;
using GpuBim.StandIns;
using GpuBim.Tests.Cli;

namespace GpuBim.Tests.Devices;

/// <summary>What users see when a driver or a card misbehaves.</summary>
[Trait("Category", "Slow")]
public sealed class DriverFaultTests
{
    /// <summary>A solve that takes a moment on the stand-in.</summary>
    private const string Pair = "pair --kappa 2 --psi 45 --separation 1 --tol 1e-3 --method bim --json";

    /// <summary>Work for which <c>auto</c> opens a GPU.</summary>
    private const string LargeFit = "delta --kappa 4 --psi 45 --tol 1e-5 --threads 1 --json";

    private const int Unavailable = 4;

    [LinuxFact]
    public void ACardThatComputesNothingIsRefused() => AssertRefused(StandIn.Cuda("idle"), "cuda", "cuda:0 gives wrong results");

    [PoclFact]
    public void AnOpenClDeviceThatComputesNothingIsRefused() =>
        AssertRefused(StandIn.OpenCl("idle"), "opencl", "opencl:0 gives wrong results");

    [LinuxFact]
    public void AMismatchOfTheDriverIsNamed()
    {
        const string Cause = "does not start (CUDA error 803: the parts of the driver do not match)";
        AssertRefused(StandIn.Cuda("cuInit=803"), "cuda:0", $"{Cause}; restart the machine");
        using StandIn cuda = StandIn.Cuda("cuInit=803");
        Assert.Contains(Cause, cuda.RunTool("devices").Succeeded().Output);
        cuda.Run(static () => AssertOpens("auto", "cpu", Cause));
    }

    [LinuxFact]
    public void ADriverWithoutACardIsNoFault() => AssertRefused(StandIn.Cuda("cuInit=100"), "cuda", "cuda is absent");

    [LinuxFact]
    public void TheToolkitsStubDoesNotHideTheDriver()
    {
        using StandIn cuda = StandIn.Cuda();
        cuda.PutToolkitStubFirst("libcuda.so");
        Assert.Equal("cuda:0", DeviceOf(cuda.RunTool($"{Pair} --device cuda --precision double")));
    }

    [LinuxFact]
    public void AStubInPlaceOfTheDriverIsNamed()
    {
        StandIn cuda = StandIn.Cuda();
        cuda.PutToolkitStubFirst("libcuda.so.1");
        AssertRefused(cuda, "cuda", "(CUDA error 34: the library is a stub); take the stubs folder");
    }

    [LinuxFact]
    public void TheLogOfCudasCompilerIsPassedOn() => AssertRefused(
        StandIn.Cuda("compiler=218"),
        "cuda",
        "(CUDA error 218: the PTX did not compile. PTX Kernel loading failed: "
            + "line 7: the stand-in was told to refuse this kernel)");

    [PoclFact]
    public void TheCodeAndTheLogOfOpenClArePassedOn()
    {
        // PoCL prints a line of its own before the tool's.
        using StandIn openCl = StandIn.OpenCl("compiler");
        ToolRun run = openCl.RunTool($"{Pair} --device opencl");
        Assert.Matches("^error: opencl:0 cannot compile .*OpenCL error -11.*told to refuse this kernel", run.ErrorLines[^1]);
        AssertRefused(StandIn.OpenCl("clEnqueueNDRangeKernel+3=-5"), "opencl", "OpenCL error -5: CL_OUT_OF_RESOURCES");
    }

    [LinuxFact]
    public void AutoFallsBackWhenNothingCompiles()
    {
        using StandIn cuda = StandIn.Cuda("compiler=218");
        cuda.Run(static () => AssertOpens("auto", "cpu", "cuda:0 cannot compile a kernel (CUDA error 218"));
        Assert.Equal(0, cuda.ReadLedger().LiveContexts);
    }

    [LinuxFact]
    public void AutoFallsBackWhenALaterKernelDoesNotCompile()
    {
        using StandIn cuda = StandIn.Cuda("compiler+1=218");
        ToolRun run = cuda.RunTool(LargeFit);
        Assert.Equal("cpu", DeviceOf(run));
        Assert.StartsWith("note: running on cpu: cuda:0 cannot compile a kernel", Assert.Single(run.ErrorLines));
        Assert.Equal(1, cuda.ReadLedger().KernelsCompiled);
        Assert.Equal(0, cuda.ReadLedger().LiveContexts);
    }

    [LinuxFact]
    public void ABusyOrFullCardIsPassedOverWithTheReason()
    {
        using StandIn cuda = StandIn.Cuda("cards=2");
        cuda.Run(static () =>
        {
            const string Busy = "cuda:0 cannot be opened (CUDA error 46: the device is busy)";
            StandIn.Change("cards=2 cuCtxCreate_v2@0=46");
            AssertOpens("auto", "cuda:1", Busy);
            AssertOpens("cuda", "cuda:1", Busy);
            Assert.StartsWith(Busy, Assert.Throws<DeviceException>(() => Device.Open("cuda:0")).Message);

            StandIn.Change("cards=2 cuCtxCreate_v2=46");
            AssertOpens("auto", "cpu", $"{Busy}; cuda:1 cannot be opened");

            StandIn.Change("cards=2 taken@0=8192");
            AssertOpens("cuda", "cuda:1", "cuda:0 failed (CUDA error 2: out of memory)");

            StandIn.Change("cards=2 taken@0=6000 taken@1=3000");
            AssertOpens("cuda", "cuda:1", "cuda:0 has only 2192 of its 8192 MiB free");

            StandIn.Change("cards=2 taken@0=8000 taken@1=8100");
            AssertOpens("cuda", "cuda:0", "cuda:1 has only 92 of");
            AssertOpens("auto", "cpu", "cuda:0 has only 192 of");
        });
        Assert.Equal(0, cuda.ReadLedger().LiveContexts);
    }

    /// <summary>The first point does not fit in what is left, and the second has a series that needs no card.</summary>
    [LinuxFact]
    public void PointsThatDoNotFitAFilledCardAreLeftForLater()
    {
        using var workspace = new ScratchCampaign(
            """{ "task": "pair", "kappa": [2, 1], "psiDegrees": 45, "separation": 0.1, "tol": 1e-5 }""");
        using StandIn cuda = StandIn.Cuda("taken=8189");
        ToolRun Sweep() => workspace.Sweep(cuda, "--device cuda --precision double");

        ToolRun filled = Sweep();
        Assert.Equal(Unavailable, filled.ExitCode);
        Assert.Contains("the 3 MiB that other programs leave of cuda:0", filled.Error);
        Assert.Equal(["missing", "ok"], workspace.Rows.Select(row => row.Status));

        cuda.Settings = "";
        Sweep().Succeeded();
        Assert.All(workspace.Rows, row => Assert.True(row.IsOk));
    }

    [LinuxFact]
    public void AKernelFaultIsReportedAndTheContextDestroyed()
    {
        using StandIn cuda = StandIn.Cuda("fault+3=719");
        cuda.Run(static () =>
        {
            Scene scene = new SpheroidSpherePair(2, 0.5, 45).At(1);
            Solution Solve()
            {
                using Device device = Device.Open("cuda");
                var options = new SolverOptions { Device = device, Tolerance = 1e-3, Precision = Precision.Double };
                return BoundaryIntegralSolver.Solve(scene, options);
            }

            Assert.Contains("CUDA error 719", Assert.Throws<DeviceException>(Solve).Message);
            Assert.Equal(0, StandIn.ReadOwnLedger().LiveContexts);

            // No finalizer may touch the context that is gone, and the card serves again.
            GC.Collect();
            GC.WaitForPendingFinalizers();
            StandIn.Change("");
            Assert.True(Solve().Converged);
        });
    }

    /// <summary>OpenCL reports a failure only once, perhaps to another solve than the one whose work was lost.</summary>
    [PoclFact]
    public void AQueueThatFailedGivesNoMoreResults()
    {
        using StandIn openCl = StandIn.OpenCl();
        openCl.Run(static () =>
        {
            using Device device = Device.Open("opencl");
            using DeviceBuffer buffer = device.Allocate(1);
            StandIn.Change("clFinish=-5");
            Assert.Throws<DeviceException>(() => buffer.Read(new double[1]));
            StandIn.Change("");
            Assert.Contains("OpenCL error -5", Assert.Throws<DeviceException>(() => buffer.Read(new double[1])).Message);
        });
        Assert.Equal(0, openCl.ReadLedger().LiveContexts);
    }

    private static string? DeviceOf(ToolRun run) => run.Succeeded().Json.GetProperty("device").GetString();

    private static void AssertOpens(string name, string expected, string reason)
    {
        using Device device = Device.Open(name);
        Assert.Equal(expected, device.Info.Name);
        Assert.Contains(reason, device.FallbackReason);
    }

    private static void AssertRefused(StandIn driver, string device, string expected)
    {
        using (driver)
        {
            driver.RunTool($"{Pair} --device {device} --precision double").AssertFailed(Unavailable, expected);
            Assert.Equal(0, driver.ReadLedger().LiveContexts);
        }
    }
}
