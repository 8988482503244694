using System.CommandLine;

namespace GpuBim.Cli.Options;

/// <summary><c>--precision</c>, which every command that solves in three dimensions has.</summary>
internal sealed class PrecisionOption : TextOption
{
    public PrecisionOption()
        : base(
            "--precision",
            "name",
            "For bim: double, mixed for floats inside a refinement in doubles, or auto by the device.",
            "auto") => Words = EnumNames.All<Precision>();

    public Precision Read(ParseResult parsed) => Choice<Precision>(Text(parsed));
}
