using System.Diagnostics;
using System.Text.Json;
using GpuBim.Cli.Fronts;
using GpuBim.StandIns;
using GpuBim.Tests.Campaigns;
using GpuBim.Tests.Devices;

namespace GpuBim.Tests.Cli;

/// <summary>The process behind Python, on the stand-in for CUDA's driver. python/tests has the rest.</summary>
[Trait("Category", "Slow")]
public class WorkerTests
{
    [LinuxFact]
    public void ASecondSolveOnAGpuCompilesNoKernel()
    {
        Ledger once = Solve(times: 1);
        Ledger twice = Solve(times: 2);
        Assert.True(once.KernelsCompiled > 0);
        Assert.Equal((once.KernelsCompiled, 0), (twice.KernelsCompiled, twice.LiveContexts));
    }

    private static Ledger Solve(int times)
    {
        using StandIn driver = StandIn.Cuda();
        ProcessStartInfo start = driver.Start(ToolProcess.Assembly, [Worker.Argument]);
        start.RedirectStandardInput = true;
        start.RedirectStandardOutput = true;
        using Process worker = Process.Start(start)!;
        var channel = new Channel(worker.StandardOutput.BaseStream, worker.StandardInput.BaseStream);
        for (int i = 0; i < times; i++)
        {
            channel.Send("""{ "bodies": [{ "shape": "sphere", "radius": 2 }] }"""u8, head =>
            {
                head.WriteString("do", "run");
                head.WriteString("command", "solve");
                head.WriteString("options", """{ "device": "cuda", "method": "bim", "precision": "double", "tol": 1e-4 }""");
            });

            JsonElement result;
            while (!channel.Receive()!.Head.TryGetProperty("result", out result))
            {
                // This was progress.
            }

            Assert.Equal("cuda:0", result.GetProperty("device").GetString());
            Assert.Equal(2, result.GetProperty("capacitanceMatrix")[0][0].GetDouble(), 2e-4);
        }

        worker.StandardInput.Close();
        worker.WaitForExit();
        Assert.Empty(driver.ReadLedger().Violations);
        return driver.ReadLedger();
    }
}
