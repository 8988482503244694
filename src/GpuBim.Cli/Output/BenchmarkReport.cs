using System.Runtime.InteropServices;
using System.Text.Json;
using GpuBim.Validation;
using static System.FormattableString;

namespace GpuBim.Cli.Output;

/// <summary>What <c>benchmark</c> measured. It names the hardware and the software, but not the user or the machine.</summary>
/// <param name="Device">The device that was timed.</param>
/// <param name="Cpu">The processor beside it.</param>
/// <param name="Precision">The precision that the device used.</param>
/// <param name="Opening">The seconds that it took to open the device and to choose that precision.</param>
/// <param name="Times">The times of the cases that ended, in the order of <see cref="TimedCase.All"/>.</param>
internal sealed record BenchmarkReport(
    Device Device, Device Cpu, Precision Precision, double Opening, IReadOnlyList<CaseTimes> Times)
{
    private static string Software =>
        $"GpuBim {typeof(Device).Assembly.GetName().Version!.ToString(3)}, {RuntimeInformation.FrameworkDescription}, "
        + RuntimeInformation.RuntimeIdentifier;

    private IEnumerable<(TimedCase Case, CaseTimes Times)> Cases => TimedCase.All.Zip(Times);

    public void Write(bool asJson, TextWriter output)
    {
        if (asJson)
        {
            JsonOutput.WriteObject(output, WriteJson);
        }
        else
        {
            WriteText(output);
        }
    }

    private void WriteText(TextWriter output)
    {
        bool isCpu = Device.Info.Name == Cpu.Info.Name;
        output.WriteLine(Software);
        output.WriteLine($"cpu: {Cpu.Info.Description}, {Cpu.Workers.Threads} threads");
        if (!isCpu)
        {
            output.WriteLine(Invariant(
                $"{Device.Info.Name}: {Device.Info.Description}, {Device.Driver ?? "no driver"}, ready in {Opening:0.00} s"));
        }

        output.WriteLine($"Precision on {Device.Info.Name}: {EnumNames.NameOf(Precision)}");
        output.WriteLine();
        string[] Row(TimedCase timed, CaseTimes times)
        {
            string[] compared = isCpu ? [] : [Invariant($"{times.OnCpu:0.00}"), Invariant($"{times.OnCpu / times.Warm:0.00}")];
            string verdict = times.Agrees ? "ok" : "FAILED";
            return [timed.Name, Invariant($"{times.First:0.00}"), Invariant($"{times.Warm:0.00}"), .. compared, verdict];
        }

        string[] heading = ["Elapsed seconds", "First", "Warm", .. isCpu ? Array.Empty<string>() : ["On cpu", "Speed-up"]];
        output.Write(TextTable.Render(textColumns: 1, [heading, .. Cases.Select(timed => Row(timed.Case, timed.Times))]));
    }

    private void WriteJson(Utf8JsonWriter writer)
    {
        writer.WriteNumber("version", JsonOutput.Version);
        writer.WriteString("software", Software);
        writer.WriteString("cpu", Cpu.Info.Description);
        writer.WriteNumber("threads", Cpu.Workers.Threads);
        writer.WriteString("device", Device.Info.Name);
        writer.WriteString("description", Device.Info.Description);
        writer.WriteString("driver", Device.Driver);
        writer.WriteString("precision", EnumNames.NameOf(Precision));
        writer.WriteNumber("openingSeconds", Opening);
        writer.WriteObjects("cases", Cases, timed =>
        {
            writer.WriteString("name", timed.Case.Name);
            writer.WriteNumber("firstSeconds", timed.Times.First);
            writer.WriteNumber("warmSeconds", timed.Times.Warm);
            writer.WriteNumber("cpuSeconds", timed.Times.OnCpu);
            writer.WriteBoolean("agrees", timed.Times.Agrees);
        });
    }
}
