using System.CommandLine;
using System.Text.Json;
using GpuBim.Cli.Options;
using GpuBim.Cli.Output;

namespace GpuBim.Cli.Commands;

/// <summary><c>gpubim devices</c>: what <c>--device</c> can name on this machine.</summary>
internal sealed class DevicesCommand : ToolCommand
{
    private readonly Flag json = Flag.Json();

    public DevicesCommand()
        : base("devices", "List this machine's devices, in the order in which --device auto prefers them.") => Add(json);

    public override IReadOnlyList<string> Examples => ["devices", "devices --json"];

    public override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        IReadOnlyList<DeviceInfo> devices = Device.List();
        if (parsed.GetValue(json))
        {
            JsonOutput.WriteObject(terminal.Output, writer => Write(writer, devices));
        }
        else
        {
            terminal.Output.Write(Tabulate(devices));
        }

        return ExitCode.Success;
    }

    private static void Write(Utf8JsonWriter writer, IReadOnlyList<DeviceInfo> devices)
    {
        writer.WriteNumber("version", JsonOutput.Version);
        writer.WriteObjects("devices", devices, device =>
        {
            writer.WriteString("name", device.Name);
            writer.WriteString("description", device.Description);
            writer.WriteNumber("memoryBytes", device.MemoryBytes);
            writer.WriteString("problem", device.Problem);
        });
    }

    private static string Tabulate(IReadOnlyList<DeviceInfo> devices) =>
        TextTable.Render(
            textColumns: 4,
            [
                ["Device", "Description", "Memory", "Usable"],
                .. devices.Select(device => new[]
                {
                    device.Name,
                    device.Description,
                    FormattableString.Invariant($"{device.MemoryBytes / (double)(1 << 30):0.0} GiB"),
                    device.Problem is null ? "yes" : $"no: {device.Problem}",
                }),
            ]);
}
