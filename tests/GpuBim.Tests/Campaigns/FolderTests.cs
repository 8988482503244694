using System.Text;
using System.Text.Json;
using GpuBim.Campaigns;
using GpuBim.Files;
using GpuBim.Tests.Cli;

namespace GpuBim.Tests.Campaigns;

/// <summary>What a campaign's folder accepts, refuses and recovers from.</summary>
public class FolderTests
{
    [Fact]
    public void AJournalCutAtAnyByteGivesExactlyItsWholeRecords()
    {
        using var space = new Workspace();
        RecordStore store = RecordStore.Claim(space.Folder, "test", "{}");
        StoredRecord[] records = [new(0, [0.1, -1e-300, double.NaN], "a\nb"), new(long.MaxValue, [1.0 / 3]), new(-7, [], "κ")];
        store.Begin().Append(records);

        byte[] bytes = File.ReadAllBytes(space.Journals[0]);
        for (int length = 0; length <= bytes.Length; length++)
        {
            File.WriteAllBytes(space.Journals[0], bytes[..length]);
            int whole = Math.Max(0, bytes.AsSpan(0, length).Count((byte)'\n') - 1);
            Assert.Equal(records[..whole].Select(Flat), store.Read().Select(Flat));
        }

        static (long, string, string) Flat(StoredRecord record) => (record.Key, string.Join(' ', record.Values), record.Note);
    }

    [Fact]
    public void RecordsMayBeManyAndLong()
    {
        using var space = new Workspace();
        RecordStore store = RecordStore.Claim(space.Folder, "test", "{}");
        int[] lengths = [.. Enumerable.Range(0, 9000).Select(i => i == 5000 ? 100_000 : i % 7)];
        store.Begin().Append(lengths.Select((length, key) => new StoredRecord(key, new double[length])));
        Assert.Equal(lengths.Reverse(),
            RecordStore.ReadAt(store.Scan().Select(entry => entry.Place).Reverse()).Select(record => record.Values.Length));
    }

    [Fact]
    public void TheChecksumIsCrc32C() => Assert.Equal(0xE3069283, StoredRecord.Checksum("123456789"u8));

    [Fact]
    public void OnlyDamagedRecordsAreRedone()
    {
        using var space = new Workspace();
        space.Sweep("--threads 1").Succeeded();
        byte[] expected = space.Csv;
        string[] lines = File.ReadAllLines(space.Journals[0]);
        lines[1 + 2] = lines[1 + 2].Replace("\"ok\",2", "\"ok\",3");
        lines[1 + 5] = new string('\0', 50);
        File.WriteAllText(space.Journals[0], string.Join('\n', lines)[..^20]);

        Assert.Equal(13, space.Sweep("--json").Succeeded().Json.GetProperty("resumed").GetInt32());
        Assert.Equal(expected, space.Csv);
        File.Delete(space.Journals[0]);
        Assert.Equal([2, 5, 15], space.RecordedPoints.Order());
    }

    [Fact]
    public void RecordsOfAnotherCampaignNeverCount()
    {
        using Workspace space = new(), other = new(Workspace.Instant.Replace("30", "40"));
        space.Sweep().Succeeded();
        other.Sweep().Succeeded();
        File.Copy(other.Journals[0], space.Journals[0], overwrite: true);
        Assert.Equal(16, CampaignResults.Open(space.Folder).MissingCount);
    }

    [Fact]
    public void TheFolderOfAnotherCampaignIsRefusedAndLeftAlone()
    {
        using var space = new Workspace();
        space.Sweep().Succeeded();
        string[] before = space.Snapshot();
        space.Sweep("--tol 1e-3").AssertFailed(2, "holds a different campaign, with another \"tol\"");
        File.WriteAllText(space.File, Workspace.Instant.Replace("[3, 4,", "[4, 3,"));
        space.Sweep().AssertFailed(2, "another \"separation\"");
        space.Sweep("--slurm 2").AssertFailed(2, "another \"separation\"");

        File.WriteAllText(space.File, "// the same\n" + Workspace.Instant.Replace("30", "[3e1]").ToUpperInvariant());
        space.Sweep().Succeeded();
        Assert.Equal(before, space.Snapshot());
    }

    [Theory]
    [InlineData("results.csv", "is not empty and holds no campaign")]
    [InlineData("manifest.json", "is not the manifest of a campaign")]
    public void AForeignFolderIsRefusedAndLeftAlone(string name, string expected)
    {
        using var space = new Workspace();
        File.WriteAllText(Path.Combine(Directory.CreateDirectory(space.Folder).FullName, name), """{ "name": "mine" }""");
        string[] before = space.Snapshot();
        space.Sweep().AssertFailed(2, expected);
        space.Collect().AssertFailed(2, "manifest");
        Assert.Equal(before, space.Snapshot());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ANewerVersionIsRefused(bool ofManifest)
    {
        using var space = new Workspace();
        space.Sweep().Succeeded();
        string path = ofManifest ? Path.Combine(space.Folder, "manifest.json") : space.Journals[0];
        File.WriteAllText(path, File.ReadAllText(path).Replace("\"version\": 1, \"tool\"", "\"version\": 2, \"tool\""));
        space.Sweep().AssertFailed(2, "of version 2, and this GpuBim reads up to version 1; update");
        space.Collect().AssertFailed(2, "of version 2");
    }

    [Fact]
    public void AFolderOfVersion1StillOpens()
    {
        using var space = new Workspace();
        Directory.CreateDirectory(Path.Combine(space.Folder, "records"));
        File.WriteAllText(Path.Combine(space.Folder, "manifest.json"), """
            { "format": "gpubim campaign folder", "version": 1, "tool": "0.1.0",
              "job": { "version": 1, "task": "delta", "kappa": [2], "gamma": [0.5], "psiDegrees": [0], "tol": 1e-08 } }
            """);
        File.WriteAllText(Path.Combine(space.Folder, "records", "000001-0.txt"), """
            { "format": "gpubim records", "version": 1, "tool": "0.1.0" }
            9ad48536 [0,"ok",1.5,1e-09,3,4,0.25]

            """);
        Sweep.Run(new DeltaCampaign { Kappa = 2, Gamma = 0.5 }, space.Folder);
        space.Collect().Succeeded();
        Assert.EndsWith("\n2,0.5,0,1.5,1e-09,3,4,0.25,0.75,ok\n", Encoding.UTF8.GetString(space.Csv));
    }

    [Fact]
    public void TheFolderSaysWhatRan()
    {
        using var space = new Workspace();
        space.Sweep("--threads 3 --shard 1/2").Succeeded();
        JsonElement run = JsonElement.Parse(File.ReadLines(space.Journals[0]).First());
        Assert.StartsWith(typeof(Scene).Assembly.GetName().Version!.ToString(3), run.GetProperty("tool").GetString());
        Assert.Equal(["cpu", "3", "1", "2"],
            ToolRun.Words("device threads shard shards").Select(key => run.GetProperty(key).ToString()));
    }

    [Fact]
    public void AFailedWriteLeavesTheOldFileAndNoOther()
    {
        using var space = new Workspace("old");
        IOException error = Assert.Throws<IOException>(() => AtomicFile.Write(space.File, stream =>
        {
            stream.Write(new byte[1 << 20]);
            throw new IOException("No space left on device : '/draft'");
        }));
        Assert.StartsWith($"{space.File} cannot be written (No space left on device);", error.Message);
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(Path.GetDirectoryName(space.File)!))));
    }
}
