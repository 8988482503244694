using System.CommandLine;
using GpuBim.Files;

namespace GpuBim.Cli.Options;

/// <summary><c>--memory</c>: a number of bytes, with a unit.</summary>
internal sealed class MemoryOption() : TextOption(
    "--memory", "size", "The most memory that a solve may hold, such as 4GiB or 500MB. [default: what the device has]")
{
    public long? Read(ParseResult parsed)
    {
        if (!IsGiven(parsed))
        {
            return null;
        }

        string text = Text(parsed);
        int digits = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        double unit = digits == 0 ? 0 : BytesIn(text[digits..].Trim().ToUpperInvariant());
        double bytes = unit == 0 ? 0 : NumberText.Parse(text[..digits], Name) * unit;
        return bytes >= 1
            ? (long)Math.Round(bytes)
            : throw Refuse(parsed, "give a positive size with a unit, such as 4GiB or 500MB.");
    }

    /// <summary>A bare prefix is binary, as in Slurm's --mem=4G. An unknown unit has no bytes.</summary>
    private static double BytesIn(string unit)
    {
        int power = unit.Length == 0 ? 0 : "KMGT".IndexOf(unit[0]) + 1;
        return (power, unit[Math.Sign(power)..]) switch
        {
            (0, "" or "B") => 1,
            (not 0, "" or "IB") => Math.Pow(1024, power),
            (not 0, "B") => Math.Pow(1000, power),
            _ => 0,
        };
    }
}
