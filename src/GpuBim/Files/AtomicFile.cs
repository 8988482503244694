using System.Text;

namespace GpuBim.Files;

/// <summary>Replaces a file so that a reader, a crash or a full disk finds either all of the old one or all of the new.</summary>
internal static class AtomicFile
{
    private const string Unfinished = ".gpubim-tmp";

    /// <summary>Writes UTF-8 without a byte-order mark.</summary>
    /// <inheritdoc cref="Write" path="/exception"/>
    public static void WriteText(string path, string text) => Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>Writes what <paramref name="write"/> puts into the stream, which it must leave open.</summary>
    /// <exception cref="IOException">The file cannot be written; the message names it.</exception>
    public static void Write(string path, Action<Stream> write)
    {
        // Beside the target, since a rename is atomic only within one file system; unique, since processes may race.
        string draft = Path.Combine(Path.GetDirectoryName(Path.GetFullPath(path)) ?? "", $".{Guid.NewGuid():n}{Unfinished}");
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.Read, 1 << 16))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            Replace(path, draft);
        }
        catch (Exception error) when (IsWriteError(error))
        {
            throw CannotWrite(path, error);
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    /// <summary>Whether a file is the draft of a write that is under way or was killed.</summary>
    public static bool IsDraft(string path) => path.EndsWith(Unfinished, StringComparison.Ordinal);

    /// <summary>.NET reports a limit on the size of files as a length that is out of range.</summary>
    public static bool IsWriteError(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException { ParamName: "value" };

    /// <summary>The error in one line, without the name of the draft that the system would add.</summary>
    public static IOException CannotWrite(string path, Exception error)
    {
        string cause = error switch
        {
            UnauthorizedAccessException => "it is not permitted, or the file is in use",
            DirectoryNotFoundException => "its folder does not exist",
            ArgumentOutOfRangeException => "it would pass the limit on the size of a file",
            _ => error.Message.Split(" : '")[0].TrimEnd('.'),
        };
        return new($"{path} cannot be written ({cause}); check the free space and the folder, then repeat the command.", error);
    }

    /// <summary>Windows refuses for as long as another writer, an indexer or a virus scanner holds the old file.</summary>
    private static void Replace(string path, string draft)
    {
        for (int pause = 10; ; pause *= 2)
        {
            try
            {
                File.Move(draft, path, overwrite: true);
                return;
            }
            catch (Exception error) when (OperatingSystem.IsWindows() && pause < 1000 && IsWriteError(error))
            {
                Thread.Sleep(pause);
            }
        }
    }
}
