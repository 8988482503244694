using System.Text;
using System.Text.Json;
using Microsoft.Win32.SafeHandles;

namespace GpuBim.Files;

/// <summary>Where a record stands, so that it can be read again without being kept in memory.</summary>
internal readonly record struct RecordPlace(string Journal, long Offset, int Length, uint Seed);

/// <summary>
/// A folder that keeps the finished pieces of one long job through any interruption: <c>manifest.json</c> says which job, and
/// <c>records</c> holds a <see cref="Journal"/> for each run. Any number of processes may work in it at once.
/// <para>
/// A job may give way to a larger one. No record is then rewritten: <c>records</c> gets the manifests of both, so that the
/// records of the earlier job can still be checked, and read under the keys of the later.
/// </para>
/// </summary>
internal sealed class RecordStore
{
    private const string ManifestName = "manifest.json";
    private const int Version = 1;
    private const int LargestManifestMebibytes = 512;

    /// <summary>Starts every checksum, so that a record that was copied in from another job never counts.</summary>
    private readonly uint seed;

    /// <summary>For the seed of each job whose records count, the key in this job of each of its keys, if it has one.</summary>
    private readonly Dictionary<uint, Func<long, long?>> keys;

    private readonly string kind;

    private RecordStore(string folder, string kind, string job)
    {
        this.kind = kind;
        Folder = folder;
        Job = job;
        seed = SeedOf(job);
        keys = new() { [seed] = key => key };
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
    /// <param name="outgrows">Tells whether this job may take over the folder of another.</param>
    /// <exception cref="InvalidInputException">It holds anything else, or is of a newer version; it is left as it is.</exception>
    public static RecordStore Claim(string folder, string kind, string job, Func<string, bool>? outgrows = null)
    {
        var store = new RecordStore(RequireFolder(folder), kind, job);

        // The listing comes first: whatever another process has added by then, it has written the manifest before.
        bool occupied = Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any(entry => !IsLitter(entry));
        if (!File.Exists(store.ManifestPath))
        {
            if (occupied)
            {
                throw new Place(folder).Error($"this folder is not empty and holds no {kind}; give a new or empty folder.");
            }

            AtomicFile.CreateFolder(folder);
            store.WriteManifest(store.ManifestPath, job);
        }

        string found = Open(folder, kind).Job;
        if (found == job)
        {
            return store;
        }

        if (outgrows?.Invoke(found) != true)
        {
            string cure = (outgrows is null ? "" : "keep all its values and only add to them, ") + "give another folder";
            throw new Place(folder).Error(
                $"this folder holds a different {kind}{Difference(found, job)}; {cure}, or delete this one to start again.");
        }

        store.TakeOverFrom(found);
        return store;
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

        return JobIn(path, kind) is string job
            ? new(folder, kind, job)
            : throw new Place(path).Error($"this file is damaged, or is not the manifest of a {kind}; give another folder.");
    }

    /// <summary>Returns a store that also reads the records of the jobs that had the folder before.</summary>
    /// <param name="keysOf">For such a job, how its keys become those of this one; null if its records do not count.</param>
    public RecordStore WithEarlierJobs(Func<string, Func<long, long?>?> keysOf)
    {
        var store = new RecordStore(Folder, kind, Job);
        foreach (string job in FilesOfRecords("job-*.json").Select(path => JobIn(path, kind)).OfType<string>())
        {
            if (job != Job && keysOf(job) is Func<long, long?> keyOf)
            {
                store.keys.TryAdd(SeedOf(job), keyOf);
            }
        }

        return store;
    }

    /// <summary>Every intact record, as it is read. Where a key comes twice, the later record is from the later run.</summary>
    public IEnumerable<StoredRecord> Read() => Scan().Select(entry => entry.Record);

    /// <inheritdoc cref="Read()"/>
    public IEnumerable<(StoredRecord Record, RecordPlace Place)> Scan() =>
        from journal in Journals()
        from entry in Journal.Read(journal, [.. keys.Keys])
        let key = keys[entry.Place.Seed](entry.Record.Key)
        where key is not null
        select (entry.Record with { Key = key.Value }, entry.Place);

    /// <summary>
    /// The records at places that <see cref="Scan"/> gave, in any order, with the keys that they were written with.
    /// </summary>
    public static IEnumerable<StoredRecord> ReadAt(IEnumerable<RecordPlace> places)
    {
        const int MaxOpenFiles = 200;
        Dictionary<string, SafeFileHandle> files = [];
        try
        {
            foreach ((string journal, long offset, int length, uint jobSeed) in places)
            {
                if (!files.TryGetValue(journal, out SafeFileHandle? file))
                {
                    CloseBeyond(MaxOpenFiles);
                    files[journal] = file = Journal.OpenToRead(journal);
                }

                byte[] line = new byte[length];
                RandomAccess.Read(file, line, offset);
                yield return StoredRecord.Parse(line, jobSeed)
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

    private static uint SeedOf(string job) => StoredRecord.Checksum(Encoding.UTF8.GetBytes(job));

    /// <summary>Returns the job of a manifest, or null if the file is damaged or is something else.</summary>
    private static string? JobIn(string path, string kind) =>
        Stamp(kind).Read(TextFile.Read(path, LargestManifestMebibytes), path) is JsonElement manifest
        && manifest.TryGetProperty("job", out JsonElement job)
            ? job.GetRawText()
            : null;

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

    private void WriteManifest(string path, string job) =>
        AtomicFile.WriteText(path, $"{{\n  {Stamp(kind).Members},\n  \"job\": {job}\n}}\n");

    /// <summary>
    /// The manifest is replaced last, so a crash leaves the folder to the earlier job. This job is kept beside that one at once,
    /// so its records stay readable even if another process takes the folder over at the same time.
    /// </summary>
    private void TakeOverFrom(string earlierJob)
    {
        AtomicFile.CreateFolder(RecordsFolder);
        foreach (string job in new[] { earlierJob, Job })
        {
            WriteManifest(Path.Combine(RecordsFolder, $"job-{SeedOf(job):x8}.json"), job);
        }

        WriteManifest(ManifestPath, Job);
    }

    private IEnumerable<string> Journals() => FilesOfRecords("*.txt");

    private IEnumerable<string> FilesOfRecords(string pattern) =>
        Directory.Exists(RecordsFolder) ? Directory.GetFiles(RecordsFolder, pattern).Order(StringComparer.Ordinal) : [];
}
