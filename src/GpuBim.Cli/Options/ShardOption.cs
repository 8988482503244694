using System.CommandLine;
using GpuBim.Campaigns;

namespace GpuBim.Cli.Options;

/// <summary><c>--shard I/N</c>.</summary>
internal sealed class ShardOption()
    : TextOption("--shard", "I/N", "Run only part I of N equal parts, counting from 0; then use collect.")
{
    public Shard Read(ParseResult parsed) =>
        !IsGiven(parsed) ? Shard.Whole
        : Text(parsed).Split('/') is [string part, string parts]
            && int.TryParse(part, out int index) && int.TryParse(parts, out int count)
            ? new(index, count)
        : throw Refuse(parsed, "give two whole numbers, such as 0/8 for the first of eight.");
}
