using System.CommandLine;

namespace GpuBim.Cli.Commands;

/// <summary><c>gpubim solve</c>: any scene, from a file.</summary>
internal sealed class SolveCommand : SceneCommand
{
    private readonly Argument<string> file = new("scene.json")
    {
        Description =
            """The bodies, as in { "bodies": [{ "shape": "sphere", "radius": 1, "center": [0, 0, 0], "charge": 1 }] }. """
            + """A "spheroid" has "a", "kappa" and "axis"; an "ellipsoid" has "semiAxes" and "rotation".""",
    };

    public SolveCommand()
        : base("solve", "Solve the spheres, spheroids and ellipsoids of a scene file.")
    {
        Add(file);
        AddSolveOptions();
    }

    public override IReadOnlyList<string> Examples =>
    [
        "solve examples/rod-and-sphere.json",
        "solve examples/three-bodies.json --tol 1e-6 --device cpu --threads 2 --json",
        "solve examples/two-spheres.json --method exact,bim",
    ];

    protected override Scene ReadScene(ParseResult parsed) => SceneFile.Load(parsed.GetRequiredValue(file));
}
