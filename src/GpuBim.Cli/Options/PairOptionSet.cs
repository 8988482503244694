using System.CommandLine;
using GpuBim.Analytic;

namespace GpuBim.Cli.Options;

/// <summary>The options that make up a <see cref="SpheroidSpherePair"/>.</summary>
internal sealed class PairOptionSet
{
    private const string EqualArea = "equal-area";

    private readonly TextOption kappa = new("--kappa", "κ", "Aspect ratio of the spheroid: prolate above 1, oblate below.", "1");

    private readonly TextOption gamma =
        new("--gamma", "γ", $"Radius of the sphere, or {EqualArea} for the sphere with the spheroid's area.", EqualArea)
        {
            Words = [EqualArea],
        };

    private readonly TextOption psi =
        new("--psi", "ψ", "Angle between the spheroid's axis and the line of centres, in degrees.", "0");

    public void AddTo(Command command)
    {
        command.Add(kappa);
        command.Add(gamma);
        command.Add(psi);
    }

    /// <summary>The name of one of these options that the user gave, or null.</summary>
    public string? FirstGiven(ParseResult parsed) =>
        new[] { kappa, gamma, psi }.FirstOrDefault(option => option.IsGiven(parsed))?.Name;

    public SpheroidSpherePair Read(ParseResult parsed)
    {
        double aspectRatio = kappa.Number(parsed);
        string text = gamma.Text(parsed);
        bool isEqualArea = text.Equals(EqualArea, StringComparison.OrdinalIgnoreCase);
        double radius = isEqualArea ? SpheroidTheory.EqualAreaRadius(new(1, aspectRatio))
            : text.Any(char.IsAsciiDigit) ? gamma.Number(parsed)
            : throw gamma.Refuse(parsed, $"give a finite number, or {EqualArea}.");
        return new(aspectRatio, radius, psi.Number(parsed));
    }
}
