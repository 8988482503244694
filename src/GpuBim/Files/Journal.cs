using System.Buffers;
using System.Text;
using System.Text.Json;
using Microsoft.Win32.SafeHandles;

namespace GpuBim.Files;

/// <summary>
/// The file to which one run appends its records, after a line that says what ran. No other run ever writes to it, so none
/// needs a lock, which cluster file systems do not all honour, and none has to mend a last line that was cut short.
/// </summary>
internal sealed class Journal(string path, uint seed, IReadOnlyList<(string Name, string Value)> settings) : IDisposable
{
    private static readonly FormatStamp Stamp = new("gpubim records", 1);

    private readonly Lock turn = new();
    private SafeFileHandle? file;
    private long length;

    /// <summary>The intact records of a journal, which may still be growing, with the bytes that each takes up.</summary>
    /// <exception cref="InvalidInputException">The journal is of a newer version.</exception>
    public static IEnumerable<(StoredRecord Record, long Offset, int Length)> Read(string path, uint seed)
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
                }
                else if (StoredRecord.Parse(buffer.AsSpan(start, count), seed) is StoredRecord record)
                {
                    yield return (record, offset + start, count);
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
                // Only now, so that a run with nothing to do leaves nothing behind.
                file ??= Create();
                RandomAccess.Write(file, lines.WrittenSpan, length);
                RandomAccess.FlushToDisk(file);
                length += lines.WrittenCount;
            }
            catch (Exception error) when (AtomicFile.IsWriteError(error))
            {
                throw AtomicFile.CannotWrite(path, error);
            }
        }
    }

    public void Dispose() => file?.Dispose();

    private SafeFileHandle Create()
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return File.OpenHandle(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read);
    }

    private string Heading()
    {
        string members =
            string.Concat(settings.Select(setting => $", \"{setting.Name}\": \"{JsonEncodedText.Encode(setting.Value)}\""));
        return $"{{ {Stamp.Members}, \"written\": \"{DateTime.UtcNow:s}Z\"{members} }}\n";
    }
}
