using System.Buffers;
using System.Text;
using System.Text.Json;
using GpuBim.Files.Disks;
using Microsoft.Win32.SafeHandles;

namespace GpuBim.Files;

/// <summary>
/// The file to which one run appends its records, after a line that says what ran. No other run ever writes to it, so none
/// needs a lock, which cluster file systems do not all honour, and none has to mend a last line that was cut short.
/// </summary>
internal sealed class Journal(string path, uint seed, IReadOnlyList<(string Name, string Value)> settings)
{
    private static readonly FormatStamp Stamp = new("gpubim records", 1);

    private readonly Lock turn = new();
    private long length;

    /// <summary>The intact records of a journal, which may still be growing, with the place of each.</summary>
    /// <param name="path">The journal.</param>
    /// <param name="seeds">The seeds of the jobs whose records count.</param>
    /// <exception cref="InvalidInputException">The journal is of a newer version.</exception>
    public static IEnumerable<(StoredRecord Record, RecordPlace Place)> Read(string path, uint[] seeds)
    {
        using SafeFileHandle file = OpenToRead(path);
        byte[] buffer = new byte[1 << 16];
        long offset = 0;
        for (int filled; (filled = RandomAccess.Read(file, buffer, offset)) > 0;)
        {
            int start = 0;
            for (int count; (count = buffer.AsSpan(start..filled).IndexOf((byte)'\n')) >= 0; start += count + 1)
            {
                if (offset + start == 0)
                {
                    Stamp.Read(Encoding.UTF8.GetString(buffer, 0, count), path);
                    continue;
                }

                foreach (uint jobSeed in seeds)
                {
                    if (StoredRecord.Parse(buffer.AsSpan(start, count), jobSeed) is StoredRecord record)
                    {
                        yield return (record, new(path, offset + start, count, jobSeed));
                        break;
                    }
                }
            }

            if (start == 0 && filled < buffer.Length)
            {
                yield break;
            }

            buffer = start == 0 ? new byte[2 * filled] : buffer;
            offset += start;
        }
    }

    /// <summary>A member of the first line; null if that has none or is damaged.</summary>
    public static string? Setting(string path, string name)
    {
        using var text = new StreamReader(new FileStream(OpenToRead(path), FileAccess.Read));
        return Stamp.Read(text.ReadLine() ?? "", path) is JsonElement heading
            && heading.TryGetProperty(name, out JsonElement value)
            ? value.ToString()
            : null;
    }

    public static SafeFileHandle OpenToRead(string path) => File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);

    /// <summary>Returns when the records are on the disk. Any thread may call it.</summary>
    /// <exception cref="IOException">The disk is full or cannot be written. What was appended before is safe.</exception>
    public void Append(params IEnumerable<StoredRecord> records)
    {
        lock (turn)
        {
            var lines = new ArrayBufferWriter<byte>();
            Encoding.UTF8.GetBytes(length == 0 ? Heading() : "", lines);
            foreach (StoredRecord record in records)
            {
                record.WriteLine(lines, seed);
            }

            try
            {
                AtomicFile.Patiently(() => Write(lines.WrittenSpan));
                length += lines.WrittenCount;
            }
            catch (Exception error) when (AtomicFile.IsWriteError(error))
            {
                Withdraw();
                throw AtomicFile.CannotWrite(path, error);
            }
        }
    }

    /// <summary>
    /// The file is closed each time, since some file systems report an error only then. It is created with the first records, so
    /// that a run with nothing to do leaves nothing behind.
    /// </summary>
    private void Write(ReadOnlySpan<byte> lines)
    {
        Disk disk = Disk.OfThisSystem;
        string folder = Path.GetDirectoryName(path)!;
        bool isNew = length == 0;
        if (isNew)
        {
            disk.CreateFolder(folder);
        }

        using SafeFileHandle file = OpenToWrite(isNew ? FileMode.Create : FileMode.Open);
        RandomAccess.Write(file, lines, length);
        disk.Sync(file);
        disk.Close(file);
        if (isNew)
        {
            disk.SyncFolder(folder);
        }
    }

    /// <summary>
    /// Cuts off the lines of a write that failed. The system may hold them in its cache without ever storing them, and the next
    /// run would then count them as finished.
    /// </summary>
    private void Withdraw()
    {
        try
        {
            using SafeFileHandle file = OpenToWrite(FileMode.Open);
            RandomAccess.SetLength(file, length);
        }
        catch (Exception error) when (AtomicFile.IsWriteError(error))
        {
            // The error of the write itself is the one to report.
        }
    }

    private SafeFileHandle OpenToWrite(FileMode mode) => File.OpenHandle(path, mode, FileAccess.Write, FileShare.Read);

    private string Heading()
    {
        string members =
            string.Concat(settings.Select(setting => $", \"{setting.Name}\": \"{JsonEncodedText.Encode(setting.Value)}\""));
        return $"{{ {Stamp.Members}, \"written\": \"{DateTime.UtcNow:s}Z\"{members} }}\n";
    }
}
