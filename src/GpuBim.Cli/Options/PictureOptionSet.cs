using System.CommandLine;
using System.Runtime.CompilerServices;
using GpuBim.Files;
using GpuBim.Plots;

namespace GpuBim.Cli.Options;

/// <summary>The options that show the surface charge of a solution.</summary>
internal sealed class PictureOptionSet
{
    private readonly TextOption vtk = new("--vtk", "file", "Write the surface charge for ParaView, as .vtp, .vtu or .vtk.");
    private readonly TextOption plot = new("--plot", "file", "Draw the bodies, their charge and the forces, as .png.");

    /// <summary>The C library, which is compiled ahead of time, leaves out the graphics libraries.</summary>
    private static bool CanDraw => RuntimeFeature.IsDynamicCodeSupported;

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
        if (plot.IsGiven(parsed) && !CanDraw)
        {
            throw plot.Refuse(parsed, "the C library does not draw, so use --vtk, the tool or Python.");
        }
    }

    public void Write(Solution solution, ParseResult parsed)
    {
        if (vtk.IsGiven(parsed))
        {
            VtkFile.Save(solution, vtk.Text(parsed));
        }

        if (CanDraw && plot.IsGiven(parsed))
        {
            Draw(solution, plot.Text(parsed));
        }
    }

    /// <summary>Refuses a file with none of the endings, or in a folder that cannot be written to.</summary>
    public static void Check(TextOption file, string[] endings, ParseResult parsed)
    {
        if (!file.IsGiven(parsed))
        {
            return;
        }

        string path = file.Text(parsed);
        if (!endings.Contains(Path.GetExtension(path).ToLowerInvariant()) || Directory.Exists(path))
        {
            throw file.Refuse(parsed, $"give the name of a file that ends in {Wording.OneOf(endings)}.");
        }

        try
        {
            // The file is replaced through a new one beside it, so it is the folder that must allow writing.
            string trial = Path.Combine(Path.GetDirectoryName(path) ?? "", $".{Guid.NewGuid():n}");
            File.Create(trial, bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause = error is DirectoryNotFoundException ? "does not exist" : "cannot be written to";
            throw file.Refuse(parsed, $"its folder {cause}, so give another.");
        }
    }

    /// <summary>A method of its own, so that the plotting assemblies are loaded only for a plot.</summary>
    private static void Draw(Solution solution, string path) => ScenePlot.Draw(solution, path);
}
