using System.Text;
using GpuBim.Files.Disks;
using Microsoft.Win32.SafeHandles;

namespace GpuBim.Files;

/// <summary>Replaces a file so that a reader, a crash or a full disk finds either all of the old one or all of the new.</summary>
internal static class AtomicFile
{
    private const string Unfinished = ".gpubim-tmp";
    private const int BufferBytes = 1 << 16;

    /// <summary>Writes UTF-8 without a byte-order mark.</summary>
    /// <inheritdoc cref="Write" path="/exception"/>
    public static void WriteText(string path, string text) => Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>
    /// Writes what <paramref name="write"/> puts into the stream, which it must leave open, and returns when that is on the disk.
    /// </summary>
    /// <exception cref="IOException">The file cannot be written; the message names it.</exception>
    public static void Write(string path, Action<Stream> write)
    {
        // Beside the target, since a rename is atomic only within one file system; unique, since processes may race.
        string folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? "";
        string draft = Path.Combine(folder, $".{Guid.NewGuid():n}{Unfinished}");
        try
        {
            WriteDraft(draft, write);
            Patiently(() => File.Move(draft, path, overwrite: true));
            Disk.OfThisSystem.SyncFolder(folder);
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

    /// <summary>Creates a folder for such files, unless it exists, and returns when it is on the disk.</summary>
    /// <exception cref="IOException">The folder cannot be created; the message names it.</exception>
    public static void CreateFolder(string path)
    {
        try
        {
            Disk.OfThisSystem.CreateFolder(path);
        }
        catch (Exception error) when (IsWriteError(error))
        {
            throw CannotWrite(path, error);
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

    /// <summary>
    /// Repeats a change to a file for a second or so. Windows refuses it for as long as another writer, an indexer or a virus
    /// scanner holds the file.
    /// </summary>
    public static void Patiently(Action change)
    {
        for (int pause = 10; ; pause *= 2)
        {
            try
            {
                change();
                return;
            }
            catch (Exception error) when (OperatingSystem.IsWindows() && pause < 1000 && IsWriteError(error))
            {
                Thread.Sleep(pause);
            }
        }
    }

    private static void WriteDraft(string draft, Action<Stream> write)
    {
        // The stream has no buffer of its own, so that nothing is left for it to write once the file is closed.
        using SafeFileHandle file = File.OpenHandle(draft, FileMode.CreateNew, FileAccess.Write, FileShare.Read);
        using var unbuffered = new FileStream(file, FileAccess.Write, bufferSize: 0);
        var stream = new BufferedStream(unbuffered, BufferBytes);
        write(stream);
        stream.Flush();
        Disk.OfThisSystem.Sync(file);
        Disk.OfThisSystem.Close(file);
    }
}
