using GpuBim.Files.Meshes;

namespace GpuBim.Files.BodyLists;

/// <summary>Reads a file that lists bodies one to a row: a CSV file, or a LAMMPS dump. The content tells which it is.</summary>
internal static class BodyFile
{
    /// <summary>The text of a CSV file is held as one string, and this is about the longest that .NET has.</summary>
    private const int MaxMebibytes = 1000;

    /// <summary>A file is recognised by this many bytes at its start.</summary>
    private const int Opening = 1 << 16;

    /// <summary>Tells whether a file is meant as a list of bodies, and not as a scene or a mesh.</summary>
    public static bool Recognizes(ReadOnlyMemory<byte> bytes, string path)
    {
        if (Path.GetExtension(path).ToLowerInvariant() is ".csv" or ".tsv")
        {
            return true;
        }

        string start = TextFile.Decode(bytes.Span[..Math.Min(bytes.Length, Opening)]);
        return LammpsDump.Starts(start) || (MeshFormats.IsUnknown(bytes, path) && CsvBodies.HasHeader(start));
    }

    /// <exception cref="InvalidInputException">The file cannot be read, or a row is no body.</exception>
    public static BodyList Load(string path, BodyFileOptions options, MeshShelf meshes) => LammpsDump.IsOnDisk(path)
        ? DumpBodies.Read(LammpsDump.Load(path, options.Frame), path, options, meshes)
        : Read(TextFile.Bytes(path, MaxMebibytes), path, options, meshes);

    /// <summary>Reads the bodies from the bytes that the file was found to hold.</summary>
    public static BodyList Read(ReadOnlyMemory<byte> bytes, string path, BodyFileOptions options, MeshShelf meshes)
    {
        if (bytes.Span.StartsWith("PK\u0003\u0004"u8))
        {
            throw new Place(path).Error("this is a workbook or a ZIP archive; save the sheet as CSV.");
        }

        string text = TextFile.Decode(bytes.Span);
        if (!LammpsDump.Starts(text))
        {
            return CsvBodies.Read(text, path, options, meshes);
        }

        using var lines = new StringReader(text);
        return DumpBodies.Read(new LammpsDump(lines, path).Find(options.Frame), path, options, meshes);
    }
}
