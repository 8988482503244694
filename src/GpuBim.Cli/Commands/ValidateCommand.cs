using System.CommandLine;
using GpuBim.Cli.Options;
using GpuBim.Cli.Output;
using GpuBim.Validation;

namespace GpuBim.Cli.Commands;

/// <summary><c>gpubim validate</c>: does this device give the right digits?</summary>
internal sealed class ValidateCommand : ToolCommand
{
    private readonly RandomOptionSet random = new();
    private readonly DeviceOptionSet devices = new();
    private readonly Flag json = Flag.Json();

    public ValidateCommand()
        : base(
            "validate",
            "Check a device against closed forms and the cpu device, and measure its throughput. Exits 3 on a mismatch.")
    {
        random.AddTo(this);
        devices.AddTo(this);
        Add(json);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "validate",
        "validate --device cuda:1 --json",
        "validate --random 200 --seed 1",
        "validate --scenes 50 --first 100 --save failures",
    ];

    /// <summary>Runs the checks of a device, and prints them.</summary>
    public static ExitCode CheckDevice(Device device, bool asJson, Terminal terminal)
    {
        DeviceValidation validation;
        using (ProgressLine? line = terminal.ShowProgress("validate"))
        {
            var progress = new Progress<double>(fraction => line?.Report(fraction, device.Info.Name));
            validation = DeviceValidation.Run(device, progress, terminal.Cancellation);
        }

        ValidationOutput.Write(validation, device.Info, asJson, terminal.Output);
        return validation.Passed
            ? ExitCode.Success
            : terminal.Fail(
                ExitCode.ToleranceNotMet,
                $"{device.Info.Name} gives wrong results; do not use it, and try another driver or device.");
    }

    public override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        RandomCases? cases = random.Read(parsed);
        Device device = devices.Open(parsed, terminal);
        return cases is null
            ? CheckDevice(device, parsed.GetValue(json), terminal)
            : new PromiseRun(cases, device, terminal).Run(parsed.GetValue(json));
    }
}
