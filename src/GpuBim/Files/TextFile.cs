using System.Text;
using System.Text.Unicode;

namespace GpuBim.Files;

/// <summary>Reads a text file in whichever encoding an editor or a shell saved it.</summary>
internal static class TextFile
{
    /// <exception cref="InvalidInputException">The file cannot be read, or is larger than the limit.</exception>
    public static string Read(string path, int mebibytes) => Decode(Bytes(path, mebibytes).Span);

    /// <exception cref="InvalidInputException">The file cannot be read, or is larger than the limit.</exception>
    public static ReadOnlyMemory<byte> Bytes(string path, int mebibytes)
    {
        try
        {
            // Pipes have no length, so the limit is held while reading.
            using FileStream file = File.OpenRead(path);
            long stated = file.CanSeek ? file.Length : 0;
            long most = (long)mebibytes << 20;
            using var content = new MemoryStream(stated <= most ? (int)stated : 0);
            byte[] block = new byte[1 << 16];
            for (int count; Math.Max(stated, content.Length) <= most; content.Write(block, 0, count))
            {
                if ((count = file.Read(block)) == 0)
                {
                    return content.GetBuffer().AsMemory(0, (int)content.Length);
                }
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new Place(path).Error(WhyUnreadable(path, error), error);
        }

        throw new Place(path).Error($"the file is larger than the limit of {mebibytes} MiB; check that it is the right one.");
    }

    /// <summary>
    /// Returns the path of a file that another file names. One that was written on Windows must open elsewhere too.
    /// </summary>
    public static string PathOf(string folder, string name) =>
        Path.Combine(folder, name.Trim().Replace('\\', Path.DirectorySeparatorChar));

    private static string WhyUnreadable(string path, Exception error) => error switch
    {
        ArgumentException => $"{Wording.Quote(path)} is not a file name; give the path of a file.",
        FileNotFoundException or DirectoryNotFoundException => "there is no such file; check the name and the folder.",
        _ when Directory.Exists(path) => "this is a folder; give the path of a file.",
        UnauthorizedAccessException => "reading the file is not permitted; check its permissions.",
        _ => $"the file cannot be read: {error.Message}",
    };

    /// <summary>
    /// Without a byte-order mark, wide encodings show in the zero bytes of the first character, which is ASCII in every format
    /// read here. What is not valid UTF-8 is taken as Windows-1252: only names and comments can depend on that guess.
    /// </summary>
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        Encoding encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : Windows1252(),
        };
        return encoding.GetString(bytes).TrimStart('\uFEFF');
    }

    /// <summary>A method of its own, so that the code pages are loaded only for a file that needs them.</summary>
    private static Encoding Windows1252() => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
}
