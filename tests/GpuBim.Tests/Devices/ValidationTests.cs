using GpuBim.Cli;
using GpuBim.Cli.Commands;
using GpuBim.Devices;
using GpuBim.Operators;
using GpuBim.Tests.Cli;
using GpuBim.Validation;

namespace GpuBim.Tests.Devices;

public sealed class ValidationTests
{
    [Fact]
    public void TheProcessorPasses()
    {
        var report = ToolRun.Of("validate --device cpu --json").Succeeded().Json;
        Assert.True(report.GetProperty("passed").GetBoolean());
        Assert.Equal(16, report.GetProperty("checks").GetArrayLength());
        Assert.True(report.GetProperty("pairsPerSecond").GetDouble() > 0);
    }

    [Theory]
    [InlineData("Matvec", "lone surface charge, κ = 4", "distant force and torque, κ = 4")]
    [InlineData("NearIntegrals", "lone surface charge, κ = 0.25", "torus")]
    [InlineData("NearFields", "separation 0.01", "rod and ring")]
    [InlineData("AddRows", "ring and bead")]
    [InlineData("NodalWeights", "torus")]
    [InlineData("CompleteSum", "fast sum")]
    [InlineData("ProxyCharges", "fast sum")]
    [InlineData("RingIntegrals", "axial")]
    [Trait("Category", "Slow")]
    public void AKernelThatIsWrongInTheFifthDigitFails(string kernel, params string[] revealedBy)
    {
        using var device = new WatchedDevice { FaultyKernel = kernel, Fault = 1e-5 };
        using StringWriter output = new(), error = new();
        Assert.Equal(ExitCode.ToleranceNotMet, ValidateCommand.CheckDevice(device, asJson: false, new(output, error)));
        string[] failed = [.. output.ToString().Split('\n').Where(line => line.Contains("FAILED"))];
        Assert.All(revealedBy, name => Assert.Contains(failed, line => line.Contains(name)));
        Assert.Contains("gpu gives wrong results", error.ToString());
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(1e-3, false)]
    public void TheBenchmarkComparesTheAnswersThatItTimes(double fault, bool agrees)
    {
        using Device device = new WatchedDevice { FaultyKernel = nameof(KnownAnswer), Fault = fault }, cpu = Device.Open("cpu");
        static TimedCase.Answer Solve(SolverOptions options, CancellationToken cancellation)
        {
            using var memory = new DeviceScope(options.Device!);
            DeviceBuffer values = memory.Upload([1, 1, 1, 1, 1, 1, 1, 1]);
            options.Device!.Launch(new KnownAnswer(1), new(values, values, values, values, values), 1, 1, cancellation);
            var result = new double[1];
            values.Read(result);
            return new(result[0], Error: 1e-6, Converged: true);
        }

        Assert.Equal(agrees, new TimedCase("one block", Solve).Time(new() { Device = device }, cpu, default).Agrees);
    }

    /// <summary>
    /// Each target is outside the sphere of sources, whose field there is that of their total charge at the centre.
    /// </summary>
    [Fact]
    public void TheThroughputIsThatOfARealSum()
    {
        using var device = new WatchedDevice();
        using var sum = new PairSum(device, 4096);
        Assert.All(sum.Run(), field => Assert.Equal(4096 / 4.0, field, tolerance: 0.1));
    }

    /// <summary>Zeros pass every other test of a solve: they converge at once, and both trial spaces agree on them.</summary>
    [Theory]
    [InlineData(Method.Bim, false, "Gauss's law")]
    [InlineData(Method.Bim, true, "the least possible")]
    [InlineData(Method.Axial, false, "Gauss's law")]
    public void ASolveOnADeviceThatGivesZerosIsRefused(Method method, bool holds, string law)
    {
        using var device = new WatchedDevice { GivesZeros = true };
        Conductor first = holds ? new(new Sphere(1), potential: 1) : new(new Sphere(1), charge: 1);
        var scene = new Scene(first, new Conductor(new Sphere(0.5), new(0, 0, 2), charge: 2));
        var options = new SolverOptions { Device = device, Tolerance = 1e-4, Matrices = false };
        string message = Assert.Throws<DeviceException>(() => Electrostatics.Solve(scene, method, options)).Message;
        Assert.StartsWith("gpu gives wrong results", message);
        Assert.Contains(law, message);
    }

    /// <summary>The preconditioners outlive their meshes, and the cross-check has its own.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void ASolveOfSeveralStepsFreesEveryBuffer()
    {
        using var device = new WatchedDevice();
        var scene = new Scene(new Conductor(new Torus(1, 0.3), potential: 1), new Conductor(new Sphere(0.01), new(1, 1, 2)));
        BoundaryIntegralSolver.Solve(scene, new() { Device = device, Tolerance = 1e-2, CrossCheck = true });
        Assert.Contains(device.Launches, launch => launch.Kernel == "Eliminate");
        Assert.Equal(0, device.LiveBuffers);
    }

    [Fact]
    public void ALaunchFillsALargeGpuAndAllColumnsShareIt()
    {
        using var device = new WatchedDevice();
        Solution solution = BoundaryIntegralSolver.Solve(
            ReferenceCase.Named("prolate and oblate, gap 0.02").Scene, new() { Device = device, Precision = Precision.Double });
        (string Kernel, int Items)[] matvecs =
            [.. device.Launches.Where(launch => launch.Kernel.StartsWith("Matvec", StringComparison.Ordinal))];
        Assert.InRange(solution.Unknowns, 3000, 7000);
        Assert.All(matvecs[..^1], launch => Assert.InRange(launch.Items, 100_000, 400_000));

        // One pass serves both columns in each iteration. Besides, each of the two solves forms its right-hand sides, the second
        // the residual of its guess, and the forces and the check of Gauss's law take one pass each.
        Assert.Equal(solution.Iterations + 5, matvecs.Length);
        Assert.InRange(device.Allocations.Count, 1, 100);
    }
}
