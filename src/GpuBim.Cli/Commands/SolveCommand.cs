using System.CommandLine;
using GpuBim.Cli.Options;
using GpuBim.Cli.Output;
using GpuBim.Files.Meshes;

namespace GpuBim.Cli.Commands;

/// <summary><c>gpubim solve</c>: any scene, from a scene file, a mesh or a list of bodies.</summary>
internal sealed class SolveCommand : SceneCommand
{
    private readonly Argument<string> file = new("scene.json")
    {
        Description =
            """The bodies, as in { "bodies": [{ "shape": "sphere", "radius": 1, "center": [0, 0, 0], "charge": 1 }] }. """
            + "The other shapes are spheroid, ellipsoid, torus, capsule, cylinder, box, prism and mesh. "
            + $"Or a {MeshFormats.Names} file, in which each group or closed surface is a body. "
            + "Or a CSV file or a LAMMPS dump, with a row for each body.",
    };

    private readonly MeshOptionSet mesh = new();
    private InputFile? input;
    private readonly TableOption tableFile = new("the default of --tol");

    public SolveCommand()
        : base("solve", "Solve the conductors of a scene file, a mesh, a CSV file or a LAMMPS dump.")
    {
        Add(file);
        mesh.AddTo(this);
        mesh.AddSourcesTo(this);
        Add(tableFile);
        AddSolveOptions();
    }

    public override IReadOnlyList<string> Examples =>
    [
        "solve examples/rod-and-sphere.json",
        "solve examples/three-bodies.json --tol 1e-6 --device cpu --threads 2 --json",
        "solve examples/two-spheres.json --method exact,bim",
        "solve examples/column-and-drop.json --plot column.png --vtk column.vtp",
        "solve examples/two-rods.json --table examples/rods.table.json",
        "solve examples/plates.obj --length-unit mm --potentials 5,-5",
        "solve examples/grains.csv --tol 1e-4 --csv forces.csv",
    ];

    protected override Inventory? Meshes => input?.Inventory is { Logs.Count: > 0 } found ? found : null;

    protected override Scene ReadScene(ParseResult parsed)
    {
        input = mesh.Read(parsed.GetRequiredValue(file), parsed);
        Scene scene = input.ToScene();
        RequireKept(scene.Source, parsed);
        return scene;
    }

    protected override TimedSolution? LookUp(ParseResult parsed, SolverOptions options) =>
        tableFile.LookUp(parsed, options, (table, tolerance) => table.SolveScene(ReadScene(parsed), tolerance));

    protected override string? Caption(ParseResult parsed, Scene scene) =>
        input?.MeshFormat is null || mesh.GivesSources(parsed) ? null
        : $"Body 1 is held at potential 1{(scene.Bodies.Count > 1 ? " and the rest at 0" : "")}; see --charges and --potentials.";
}
