using System.CommandLine;
using GpuBim.Cli.Options;
using GpuBim.Files;

namespace GpuBim.Cli.Commands;

/// <summary><c>gpubim pair</c>: the spheroid and the sphere of Joshi and Roy.</summary>
internal sealed class PairCommand : SceneCommand
{
    private readonly PairOptionSet geometry = new();

    private readonly TextOption separation =
        new("--separation", "s", "Distance of the sphere from contact, along the line of centres.") { Required = true };

    private readonly TextOption charges = new("--charges", "q1,q2", "Charges of the spheroid and the sphere.", "1,1");

    public PairCommand()
        : base("pair", "Solve a spheroid (a = 1, at the origin, axis z) and a sphere at (d_min + s)(sin ψ, 0, cos ψ).")
    {
        geometry.AddTo(this);
        Add(separation);
        Add(charges);
        AddSolveOptions();
    }

    public override IReadOnlyList<string> Examples =>
    [
        "pair --kappa 4 --psi 45 --separation 0.01 --charges 1,2",
        "pair --kappa 0.25 --gamma 0.5 --psi -30 --separation 1e-4 --charges -1,2 --tol 1e-6 --json",
        "pair --kappa 4 --psi 45 --separation 2 --method bim,reflection2",
    ];

    protected override Scene ReadScene(ParseResult parsed)
    {
        string text = charges.Text(parsed);
        string[] parts = text.Split(',');
        if (parts.Length != 2)
        {
            string hint = parts.Length > 2 ? ", with decimal points and no decimal commas" : "";
            throw new InvalidInputException($"--charges is {Wording.Quote(text)}; give two numbers, such as 1,-0.5{hint}.");
        }

        return geometry.Read(parsed).At(
            separation.Number(parsed),
            NumberText.Parse(parts[0], "the first of --charges"),
            NumberText.Parse(parts[1], "the second of --charges"));
    }

    protected override string Caption(ParseResult parsed)
    {
        SpheroidSpherePair pair = geometry.Read(parsed);
        return FormattableString.Invariant(
            $"κ = {pair.Kappa}, γ = {pair.Gamma}, ψ = {pair.PsiDegrees}°, separation {separation.Number(parsed):g}");
    }
}
