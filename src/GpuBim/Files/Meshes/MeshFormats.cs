using System.Text;

namespace GpuBim.Files.Meshes;

/// <summary>Tells the format of a file from its content, and has a mesh read.</summary>
internal static class MeshFormats
{
    public const int MaxMebibytes = 256;

    /// <summary>The formats, as messages and help list them.</summary>
    public const string Names = "Gmsh, STL, OBJ, PLY, FastCap or ZENO";

    /// <summary>Binary STL has a zero byte this early, in its count of facets if not before.</summary>
    private const int Opening = 84;

    /// <summary>The comments before the first bracket of a scene are followed for this many bytes.</summary>
    private const int LongestPreamble = 1 << 16;

    private enum Format
    {
        Unknown,
        Gmsh,
        Stl,
        BinaryStl,
        Obj,
        Ply,
        FastCap,
        Zeno,
    }

    public static MeshData Read(string path) => Read(TextFile.Bytes(path, MaxMebibytes), path);

    /// <returns>At least one facet or part.</returns>
    public static MeshData Read(ReadOnlyMemory<byte> bytes, string path)
    {
        (Format format, ReadOnlyMemory<byte> content) = Recognize(bytes, path);
        MeshData? mesh = new MeshScanner(content).Run(path, scanner => format switch
        {
            Format.Gmsh => GmshReader.Read(scanner),
            Format.Stl => StlReader.ReadText(scanner),
            Format.BinaryStl => StlReader.ReadBinary(scanner),
            Format.Obj => new ObjReader(scanner).Read(),
            Format.Ply => PlyReader.Read(scanner),
            Format.FastCap => new FastCapReader(Path.GetDirectoryName(path) ?? "").Read(scanner),
            Format.Zeno => new ZenoReader(scanner).Read(),
            _ => null,
        });
        return mesh is not null && mesh.Facets.Count + mesh.Parts.Count > 0
            ? mesh
            : throw new Place(path).Error(mesh is null
                ? $"the file holds no facets in a format that is read; give a {Names} file."
                : $"the {mesh.Format} file holds no facets or bodies; export the surface of the model.");
    }

    /// <summary>Tells whether a file is meant as a scene. One in no known format may be a damaged scene.</summary>
    public static bool IsScene(ReadOnlyMemory<byte> bytes, string path) =>
        (!StlReader.HasBinaryLength(bytes.Span) && StartsAsJson(bytes.Span[..Math.Min(bytes.Length, LongestPreamble)]))
        || (Recognize(bytes, path).Format == Format.Unknown
            && (HasExtension(path, ".json") || AsText(bytes).Span.IndexOf("bodies"u8) >= 0));

    /// <summary>Tells whether a file is neither JSON nor a mesh.</summary>
    public static bool IsUnknown(ReadOnlyMemory<byte> bytes, string path) =>
        !StartsAsJson(bytes.Span[..Math.Min(bytes.Length, LongestPreamble)]) && Recognize(bytes, path).Format == Format.Unknown;

    /// <summary>Returns the bytes of a file, and then those of the files that it names.</summary>
    public static IEnumerable<ReadOnlyMemory<byte>> Contents(string path)
    {
        ReadOnlyMemory<byte> bytes = TextFile.Bytes(path, MaxMebibytes);
        IEnumerable<string> named = Recognize(bytes, path).Format == Format.FastCap ? Read(bytes, path).NamedFiles : [];
        return named.Select(file => TextFile.Bytes(file, MaxMebibytes)).Prepend(bytes);
    }

    /// <summary>Returns text in any encoding with the bytes that the readers expect.</summary>
    public static ReadOnlyMemory<byte> AsText(ReadOnlyMemory<byte> bytes) => WithPlainSpaces(AsUtf8(bytes));

    private static bool HasExtension(string path, string extension) =>
        path.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    private static bool StartsAsJson(ReadOnlySpan<byte> start)
    {
        var scanner = new JsonScanner(TextFile.Decode(start), file: null);
        try
        {
            scanner.SkipSpace();
            return scanner.Next is '{' or '[';
        }
        catch (InvalidInputException)
        {
            // Only a scene has a comment that can be left open.
            return true;
        }
    }

    private static (Format Format, ReadOnlyMemory<byte> Content) Recognize(ReadOnlyMemory<byte> bytes, string path)
    {
        if (StlReader.HasBinaryLength(bytes.Span))
        {
            return (Format.BinaryStl, bytes);
        }

        if (PlyHeader.IsBinary(bytes))
        {
            return (Format.Ply, bytes);
        }

        ReadOnlyMemory<byte> text = AsText(bytes);
        if (text.Span is [(byte)'$', ..] || !text.Span[..Math.Min(Opening, text.Length)].Contains((byte)0))
        {
            return (FormatOfText(text), text);
        }

        // Binary STL has no signature, so a file of the wrong length is taken for it only on some other sign.
        bool isStl = StlReader.HoldsItsCount(bytes.Span) || bytes.Span.StartsWith("solid"u8) || HasExtension(path, ".stl");
        return (isStl ? Format.BinaryStl : Format.Unknown, bytes);
    }

    /// <summary>Formats without a signature are known by the first line that only one of them could have.</summary>
    private static Format FormatOfText(ReadOnlyMemory<byte> text)
    {
        var scanner = new MeshScanner(text);
        Format format = scanner.Take("$"u8) ? Format.Gmsh
            : scanner.Take("solid"u8) ? Format.Stl
            : MeshScanner.Is(new MeshScanner(text).Word(), "ply"u8) ? Format.Ply
            : Format.Unknown;
        for (ReadOnlySpan<byte> word; format == Format.Unknown && !(word = scanner.Word()).IsEmpty; scanner.ToEndOfLine())
        {
            bool secondIsNumber = LooksLikeNumber(scanner.WordOnLine());
            bool thirdIsNumber = LooksLikeNumber(scanner.WordOnLine());
            format = MeshScanner.Text(word).ToUpperInvariant() switch
            {
                "V" or "F" or "FO" or "SURF" => Format.Obj,
                "FACET" => Format.Stl,
                "Q" or "T" or "C" or "D" or "B" when thirdIsNumber => Format.FastCap,
                "SPHERE" or "CUBE" or "CUBOID" or "ATOM" when secondIsNumber => Format.Zeno,
                "VOXELS" or "TRAJECTORY" => Format.Zeno,
                _ => Format.Unknown,
            };
        }

        return format;
    }

    private static bool LooksLikeNumber(ReadOnlySpan<byte> word) =>
        word.TrimStart("+-.\u2212"u8) is [>= (byte)'0' and <= (byte)'9', ..];

    /// <summary>Text pasted from a page brings no-break spaces. Binary data, which has zero bytes, is left alone.</summary>
    private static ReadOnlyMemory<byte> WithPlainSpaces(ReadOnlyMemory<byte> text) =>
        text.Span.IndexOf("\u00A0"u8) < 0 || text.Span.Contains((byte)0)
            ? text
            : Encoding.UTF8.GetBytes(TextFile.Decode(text.Span).Replace('\u00A0', ' '));

    /// <summary>Only wide encodings are converted: any other has the same bytes as UTF-8 for all but names.</summary>
    private static ReadOnlyMemory<byte> AsUtf8(ReadOnlyMemory<byte> bytes) => bytes.Span switch
    {
        [0xEF, 0xBB, 0xBF, ..] => bytes[3..],
        [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [not 0, 0, ..] or [0, not 0, ..]
            or [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] =>
            Encoding.UTF8.GetBytes(TextFile.Decode(bytes.Span)),
        _ => bytes,
    };
}
