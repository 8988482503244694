using System.CommandLine;
using GpuBim.Cli.Options;
using GpuBim.Cli.Output;
using GpuBim.Files;
using GpuBim.Files.Meshes;
using GpuBim.Plots;

namespace GpuBim.Cli.Commands;

/// <summary><c>gpubim inspect</c>: what <c>solve</c> would make of a file.</summary>
internal sealed class InspectCommand : ToolCommand
{
    private readonly Argument<string> file = new("file")
    {
        Description = $"A {MeshFormats.Names} file, a CSV file of bodies, a LAMMPS dump, or a scene.",
    };

    private readonly MeshOptionSet mesh = new();
    private readonly Flag json = Flag.Json();
    private readonly TextOption plot = new("--plot", "file", "Draw the bodies, each in its own colour, as .png.");

    public InspectCommand()
        : base("inspect", "List and draw the bodies of a mesh or a scene, and all that is left out or repaired, without solving.")
    {
        Add(file);
        mesh.AddTo(this);
        Add(json);
        Add(plot);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "inspect examples/plates.obj --plot plates.png",
        "inspect examples/plate-and-bead.json --json",
    ];

    /// <summary>Bodies that make no scene are listed and drawn before they are refused, since that shows the cause.</summary>
    public override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        PictureOptionSet.Check(plot, [".png"], parsed);
        string path = parsed.GetRequiredValue(file);
        InputFile input = mesh.Read(path, parsed);
        string? refusal = RefusalOf(input);
        if (parsed.GetValue(json))
        {
            WriteJson(input, refusal, terminal.Output);
        }
        else
        {
            string count = MeshWording.Count(input.Inventory.Bodies.Count, "body", "bodies");
            terminal.Output.WriteLine($"{input.Format ?? "Scene"} file with {count}");
            terminal.Output.Write(input.Inventory.Render(maxRows: int.MaxValue));
        }

        foreach (string warning in input.Inventory.Warnings)
        {
            terminal.Warn(warning);
        }

        if (plot.IsGiven(parsed))
        {
            Draw(input, Wording.Printable(Path.GetFileName(path)), plot.Text(parsed));
        }

        return refusal is null ? ExitCode.Success : terminal.Fail(ExitCode.BadInput, refusal);
    }

    private static string? RefusalOf(InputFile input)
    {
        try
        {
            input.ToScene();
            return null;
        }
        catch (InvalidInputException error)
        {
            return error.Message;
        }
    }

    private static void WriteJson(InputFile input, string? refusal, TextWriter output) => JsonOutput.WriteObject(output, writer =>
    {
        writer.WriteNumber("version", JsonOutput.Version);
        writer.WriteString("format", input.Format ?? "scene");
        writer.WriteString("lengthUnit", input.Inventory.Unit is null ? null : new UnitNames(input.Inventory.Unit).Of("length"));
        input.Inventory.WriteMembers(writer);
        writer.WriteStrings("warnings", input.Inventory.Warnings.Select(Wording.Printable));
        writer.WriteString("error", refusal);
    });

    /// <summary>A method of its own, so that the plotting assemblies are loaded only for a plot.</summary>
    private static void Draw(InputFile input, string title, string path)
    {
        // An air box is drawn as a shell, which is cut open to show the bodies in it.
        Conductor Drawn(Conductor body, int index) =>
            index == input.AirBox ? new(new HollowShape(body.Shape), body.Center, name: body.Name) : body;
        new BodiesPlot([.. input.Inventory.Bodies.Select(Drawn)], input.Inventory.Unit).Draw(title, path);
    }
}
