using System.CommandLine;
using GpuBim.Cli.Options;
using GpuBim.Cli.Output;
using GpuBim.Validation;

namespace GpuBim.Cli.Commands;

/// <summary><c>gpubim validate</c>: does this device give the right digits?</summary>
internal sealed class ValidateCommand : ToolCommand
{
    private readonly TextOption random =
        new("--random", "count", "Instead, test the tolerance's promise on so many random pairs, each against a tighter solve.");

    private readonly TextOption seed = new("--seed", "n", "Which random pairs.", "1");
    private readonly DeviceOptionSet devices = new();
    private readonly Flag json = Flag.Json();

    public ValidateCommand()
        : base(
            "validate",
            "Check a device against closed forms and the cpu device, and measure its throughput. Exits 3 on a mismatch.")
    {
        Add(random);
        Add(seed);
        devices.AddTo(this);
        Add(json);
    }

    public override IReadOnlyList<string> Examples =>
        ["validate", "validate --device cuda:1 --json", "validate --random 200 --seed 1"];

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
        (int count, int chosen) = (random.IsGiven(parsed) ? random.Count(parsed) : 0, seed.Count(parsed));
        if (count == 0 && seed.IsGiven(parsed))
        {
            throw new InvalidInputException("--seed chooses random pairs; add --random with their number.");
        }

        using Device device = devices.Open(parsed, terminal);
        return count == 0
            ? CheckDevice(device, parsed.GetValue(json), terminal)
            : CheckPromise(device, count, chosen, parsed.GetValue(json), terminal);
    }

    private static ExitCode CheckPromise(Device device, int count, int seed, bool asJson, Terminal terminal)
    {
        var checks = new List<PromiseCheck>();
        using (ProgressLine? line = terminal.ShowProgress("validate"))
        {
            while (checks.Count < count)
            {
                line?.Report((double)checks.Count / count, $"pair {checks.Count + 1} of {count}");
                checks.Add(RandomPairs.Check(seed, checks.Count, device, terminal.Cancellation));
            }
        }

        ValidationOutput.Write(checks, seed, asJson, terminal.Output);
        int broken = checks.Count(check => !check.Kept);
        return broken == 0
            ? ExitCode.Success
            : terminal.Fail(ExitCode.ToleranceNotMet, $"the promise was broken for {broken} of {count} pairs.");
    }
}
