using System.CommandLine;
using GpuBim.Files;
using GpuBim.Plots;

namespace GpuBim.Cli.Options;

/// <summary>The options that show the surface charge of a solution.</summary>
internal sealed class PictureOptionSet
{
    private readonly TextOption vtk = new("--vtk", "file", "Write the surface charge for ParaView, as .vtp, .vtu or .vtk.");
    private readonly TextOption plot = new("--plot", "file", "Draw the bodies, their charge and the forces, as .png.");

    public void AddTo(Command command)
    {
        command.Add(vtk);
        command.Add(plot);
    }

    /// <summary>The name of one that is given, or null.</summary>
    public string? Given(ParseResult parsed) => vtk.IsGiven(parsed) ? vtk.Name : plot.IsGiven(parsed) ? plot.Name : null;

    /// <summary>Refuses, before the solve, a file that could not be written after it.</summary>
    public void Check(ParseResult parsed)
    {
        Check(vtk, [".vtp", ".vtu", ".vtk"], parsed);
        Check(plot, [".png"], parsed);
    }

    public void Write(Solution solution, ParseResult parsed)
    {
        if (vtk.IsGiven(parsed))
        {
            VtkFile.Save(solution, vtk.Text(parsed));
        }

        if (plot.IsGiven(parsed))
        {
            Draw(solution, plot.Text(parsed));
        }
    }

    private static void Check(TextOption file, string[] endings, ParseResult parsed)
    {
        if (file.IsGiven(parsed))
        {
            AtomicFile.RequireWritable(endings.Contains(Path.GetExtension(file.Text(parsed)).ToLowerInvariant())
                ? file.Text(parsed)
                : throw file.Refuse(parsed, $"give a file name that ends in {Wording.OneOf(endings)}."));
        }
    }

    /// <summary>A method of its own, so that the plotting assemblies are loaded only for a plot.</summary>
    private static void Draw(Solution solution, string path) => ScenePlot.Draw(solution, path);
}
