using System.Diagnostics;
using GpuBim.Tests.Campaigns;
using GpuBim.Tests.Cli;

namespace GpuBim.Tests.Manual;

/// <summary>Follows a page from top to bottom, in an empty folder beside a copy of the examples.</summary>
internal sealed class Reader : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("gpubim-manual-");
    private readonly string programs;

    public Reader()
    {
        (programs, string examples) = (folder.CreateSubdirectory("bin").FullName, folder.CreateSubdirectory("examples").FullName);
        foreach (string path in Directory.GetFiles(ToolRun.Example("")))
        {
            File.Copy(path, Path.Combine(examples, Path.GetFileName(path)));
        }
    }

    /// <summary>The tool's arguments, if a command starts it.</summary>
    public static string[]? ToolArguments(string line) => Listing.Words(line) switch
    {
        ["gpubim", .. var arguments] => arguments,
        ["dotnet", "run", "-c", "Release", "--project", "src/GpuBim.Cli", "--", .. var arguments] => arguments,
        _ => null,
    };

    public void Follow(Listing listing)
    {
        if (listing.Mark.Split(' ') is ["file", string name])
        {
            File.WriteAllText(Path.Combine(folder.FullName, name), listing.Text);
        }
        else if (listing.Language == "csharp")
        {
            Check(listing, Run(Snippet.Compile(listing.Text, listing.Mark == "internal", programs)), listing.Output);
        }
        else if (listing.Mark is not ("slow" or "cluster" or "install" or "native" or "wheel"))
        {
            // The tests cannot run themselves; ListingTests looks up their filters.
            foreach ((string line, string? shown) in listing.Commands.Where(c => Listing.Words(c.Line) is not [_, "test", ..]))
            {
                Check(listing, Start(line), listing.Mark == "varies" ? null : shown);
            }
        }
    }

    public void Dispose() => folder.Delete(recursive: true);

    private static void Check(Listing listing, ToolRun run, string? shown)
    {
        string actual = run.Output + run.Error;
        bool showsError = shown?.Contains("\nerror: ", StringComparison.Ordinal) == true;
        Assert.True(run.ExitCode != 0 == showsError, $"{listing.Place}: exit code {run.ExitCode}\n{actual}");
        string? difference = shown is null ? null : Transcript.Difference(shown, actual);
        Assert.True(difference is null, $"{listing.Place} is stale at \"{difference}\"; the output is now\n{actual}");
    }

    private ToolRun Start(string line)
    {
        if (Listing.Words(line) is ["dotnet", "run", "-c", "Release", "--project", string project, .. var rest]
            && project.StartsWith("examples/", StringComparison.Ordinal))
        {
            foreach (string table in Directory.GetFiles(ToolRun.Example(""), "*.table.json"))
            {
                File.Copy(table, Path.Combine(programs, Path.GetFileName(table)), overwrite: true);
            }

            string program = Snippet.Compile(Checkout.Read($"{project}/Program.cs"), seesInternals: false, programs);
            return Run([program, .. rest.SkipWhile(word => word == "--")]);
        }

        string[] arguments = ToolArguments(line) ?? throw new InvalidOperationException($"Mark this command, or run it: {line}");
        return Run([ToolProcess.Assembly, .. arguments]);
    }

    private ToolRun Run(params string[] arguments)
    {
        var start = new ProcessStartInfo(ToolProcess.Host, arguments) { WorkingDirectory = folder.FullName };
        using var process = new ToolProcess(start);
        return process.Finish();
    }
}
