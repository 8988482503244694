using System.Text;
using System.Text.Json;
using Microsoft.Win32.SafeHandles;

namespace GpuBim.Files;

/// <summary>Where a record stands, so that it can be read again without being kept in memory.</summary>
internal readonly record struct RecordPlace(string Journal, long Offset, int Length);

/// <summary>
/// A folder that keeps the finished pieces of one long job through any interruption: <c>manifest.json</c> says which job, and
/// <c>records</c> holds a <see cref="Journal"/> for each run. Any number of processes may work in it at once.
/// </summary>
internal sealed class RecordStore
{
    private const string ManifestName = "manifest.json";
    private const int Version = 1;
    private const int LargestManifestMebibytes = 512;

    /// <summary>Starts every checksum, so that a record that was copied in from another job never counts.</summary>
    private readonly uint seed;

    private RecordStore(string folder, string job)
    {
        Folder = folder;
        Job = job;
        seed = StoredRecord.Checksum(Encoding.UTF8.GetBytes(job));
    }

    public string Folder { get; }

    /// <summary>One line of JSON with everything that the records depend on.</summary>
    public string Job { get; }

    public string ManifestPath => Path.Combine(Folder, ManifestName);

    private string RecordsFolder => Path.Combine(Folder, "records");

    /// <summary>Opens the folder of this job, making it if it is absent or empty.</summary>
    /// <param name="folder">Where the job is kept.</param>
    /// <param name="kind">What messages and the manifest call such a job: "campaign", say.</param>
    /// <param name="job">See <see cref="Job"/>.</param>
    /// <exception cref="InvalidInputException">It holds anything else, or is of a newer version; it is left as it is.</exception>
    public static RecordStore Claim(string folder, string kind, string job)
    {
        var store = new RecordStore(RequireFolder(folder), job);

        // The listing comes first: whatever another process has added by then, it has written the manifest before.
        bool occupied = Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any(entry => !IsLitter(entry));
        if (!File.Exists(store.ManifestPath))
        {
            if (occupied)
            {
                throw new Place(folder).Error($"this folder is not empty and holds no {kind}; give a new or empty folder.");
            }

            AtomicFile.CreateFolder(folder);
            AtomicFile.WriteText(store.ManifestPath, $"{{\n  {Stamp(kind).Members},\n  \"job\": {job}\n}}\n");
        }

        string found = Open(folder, kind).Job;
        return found == job ? store : throw new Place(folder).Error(
            $"this folder holds a different {kind}{Difference(found, job)}; "
            + "give another folder, with only what is new, or delete this one to start again.");
    }

    /// <summary>Opens the folder of whichever job of this kind it holds.</summary>
    /// <exception cref="InvalidInputException">It holds none, or is of a newer version.</exception>
    public static RecordStore Open(string folder, string kind)
    {
        string path = Path.Combine(RequireFolder(folder), ManifestName);
        if (!File.Exists(path))
        {
            string cause = Directory.Exists(folder) ? $"this folder has no {ManifestName}" : "there is no such folder";
            throw new Place(folder).Error($"{cause}; give the folder that a {kind} was run into.");
        }

        return Stamp(kind).Read(TextFile.Read(path, LargestManifestMebibytes), path) is JsonElement manifest
            && manifest.TryGetProperty("job", out JsonElement job)
            ? new(folder, job.GetRawText())
            : throw new Place(path).Error($"this file is damaged, or is not the manifest of a {kind}; give another folder.");
    }

    /// <summary>Every intact record, as it is read. Where a key comes twice, the later record is from the later run.</summary>
    public IEnumerable<StoredRecord> Read() => Scan().Select(entry => entry.Record);

    /// <inheritdoc cref="Read()"/>
    public IEnumerable<(StoredRecord Record, RecordPlace Place)> Scan() =>
        from journal in Journals()
        from entry in Journal.Read(journal, seed)
        select (entry.Record, new RecordPlace(journal, entry.Offset, entry.Length));

    /// <summary>The records at places that <see cref="Scan"/> gave, in any order.</summary>
    public IEnumerable<StoredRecord> Read(IEnumerable<RecordPlace> places)
    {
        const int MaxOpenFiles = 200;
        Dictionary<string, SafeFileHandle> files = [];
        try
        {
            foreach ((string journal, long offset, int length) in places)
            {
                if (!files.TryGetValue(journal, out SafeFileHandle? file))
                {
                    CloseBeyond(MaxOpenFiles);
                    files[journal] = file = Journal.OpenToRead(journal);
                }

                byte[] line = new byte[length];
                RandomAccess.Read(file, line, offset);
                yield return StoredRecord.Parse(line, seed)
                    ?? throw new IOException($"{journal} changed while it was being read; repeat the command.");
            }
        }
        finally
        {
            CloseBeyond(0);
        }

        void CloseBeyond(int count)
        {
            if (files.Count > count)
            {
                files.Values.ToList().ForEach(file => file.Dispose());
                files.Clear();
            }
        }
    }

    /// <summary>The journal of a new run, which records the version of GpuBim and these settings, such as the device.</summary>
    public Journal Begin(params IReadOnlyList<(string Name, string Value)> settings)
    {
        // Numbered, since the clocks of a cluster need not agree; the random part keeps simultaneous runs apart.
        static int? RunOf(string path) => int.TryParse(Path.GetFileName(path).Split('-')[0], out int run) ? run : null;
        int last = Journals().Max(RunOf) ?? 0;
        return new(Path.Combine(RecordsFolder, $"{last + 1:d6}-{Guid.NewGuid().ToString("n")[..12]}.txt"), seed, settings);
    }

    /// <summary>One of those settings, or "tool", for each run in turn.</summary>
    public IEnumerable<string> Settings(string name) => Journals().Select(path => Journal.Setting(path, name)).OfType<string>();

    private static FormatStamp Stamp(string kind) => new($"gpubim {kind} folder", Version);

    private static string RequireFolder(string folder) =>
        string.IsNullOrWhiteSpace(folder) || folder.Contains('\0')
            ? throw new InvalidInputException($"{Wording.Quote(folder)} is not the name of a folder; give one.")
        : File.Exists(folder) ? throw new Place(folder).Error("this is a file; give the path of a folder.")
        : folder;

    /// <summary>What a killed write or a file manager leaves in a folder that is still empty to its owner.</summary>
    private static bool IsLitter(string path) =>
        AtomicFile.IsDraft(path) || Path.GetFileName(path) is ".DS_Store" or "Thumbs.db" or "desktop.ini" or "lost+found";

    private static string Difference(string found, string wanted)
    {
        JsonElement old = JsonElement.Parse(found);
        JsonElement job = JsonElement.Parse(wanted);
        bool Differs(JsonProperty member) =>
            !old.TryGetProperty(member.Name, out JsonElement was) || !JsonElement.DeepEquals(was, member.Value);
        return old.ValueKind == JsonValueKind.Object && job.ValueKind == JsonValueKind.Object
            ? job.EnumerateObject().Where(Differs).Select(member => $", with another \"{member.Name}\"").FirstOrDefault("")
            : "";
    }

    private IEnumerable<string> Journals() =>
        Directory.Exists(RecordsFolder) ? Directory.GetFiles(RecordsFolder, "*.txt").Order(StringComparer.Ordinal) : [];
}
