using System.Text.Json;
using GpuBim.Campaigns;
using GpuBim.Tests.Cli;

namespace GpuBim.Tests.Campaigns;

/// <summary>A campaign file and the path of a folder to run it into, both deleted afterwards.</summary>
internal sealed class Workspace : IDisposable
{
    /// <summary>16 points in closed form.</summary>
    public const string Instant = """
        { "task": "pair", "kappa": [4, 0.25], "psiDegrees": 30, "separation": [3, 4, 5, 6], "charges": [[1, 1], [1, 2]],
          "methods": "reflection2" }
        """;

    private readonly DirectoryInfo root = Directory.CreateTempSubdirectory("gpubim-test-");

    public Workspace(string campaign = Instant, string name = "out")
    {
        (File, Folder) = (Path.Combine(root.FullName, name + ".json"), Path.Combine(root.FullName, name));
        System.IO.File.WriteAllText(File, campaign);
    }

    public string File { get; }

    public string Folder { get; }

    public Campaign Campaign => CampaignFile.Load(File);

    public string CsvPath => Path.Combine(Folder, "results.csv");

    public byte[] Csv => System.IO.File.ReadAllBytes(CsvPath);

    public string[] Journals =>
        Directory.Exists(RecordsFolder) ? [.. Directory.GetFiles(RecordsFolder, "*.txt").Order()] : [];

    /// <summary>The point of every whole line of every journal, read without the code under test.</summary>
    public int[] RecordedPoints =>
    [
        .. from journal in Journals
           from line in ReadShared(journal).Split('\n').SkipLast(1).Skip(1)
           select JsonElement.Parse(line[9..])[0].GetInt32(),
    ];

    /// <summary>The cells of each row of results.csv by their columns, for a file that has no quoted cells.</summary>
    public Dictionary<string, string>[] Rows
    {
        get
        {
            string[][] lines = [.. System.IO.File.ReadLines(CsvPath).Select(line => line.Split(','))];
            return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
        }
    }

    private string RecordsFolder => Path.Combine(Folder, "records");

    public string[] SweepArguments(string options = "") =>
        ["sweep", File, "--out", Folder, "--device", "cpu", "--no-plots", .. ToolRun.Words(options)];

    public ToolRun Sweep(string options = "") => ToolRun.Of(SweepArguments(options), CancellationToken.None);

    public ToolRun Collect(string options = "") => ToolRun.Of($"collect --no-plots {options}", Folder);

    /// <summary>The name and contents of every file in the folder.</summary>
    public string[] Snapshot() =>
        [.. Directory.GetFiles(Folder, "*", SearchOption.AllDirectories).Order()
            .Select(path => path + System.IO.File.ReadAllText(path))];

    public void Dispose() => root.Delete(recursive: true);

    private static string ReadShared(string path)
    {
        using var text = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        return text.ReadToEnd();
    }
}
