using System.Text;

namespace GpuBim.Files.Meshes;

/// <summary>Tells the format of a mesh file from its content, and has it read.</summary>
internal static class MeshFormats
{
    public const int MaxMebibytes = 256;

    /// <summary>Binary STL has a zero byte this early, in its count of facets if not before.</summary>
    private const int Opening = 84;

    public static MeshData Read(string path) => Read(TextFile.Bytes(path, MaxMebibytes), path);

    /// <returns>At least one facet.</returns>
    public static MeshData Read(ReadOnlyMemory<byte> bytes, string path)
    {
        bool isBinary = StlReader.HasBinaryLength(bytes.Span);
        ReadOnlyMemory<byte> text = isBinary ? bytes : WithPlainSpaces(AsUtf8(bytes));
        isBinary |= text.Span is not [(byte)'$', ..] && text.Span[..Math.Min(Opening, text.Length)].Contains((byte)0);
        var scanner = new MeshScanner(isBinary ? bytes : text);
        try
        {
            MeshData mesh = isBinary ? ReadBinary(scanner, bytes.Span, path) : ReadText(scanner, text);
            return mesh.Facets.Count > 0 ? mesh : throw NoMesh();
        }
        catch (InvalidInputException error)
        {
            bool isWhole = scanner.Position == 0 || error.Message == NoMesh().Message;
            Place place = isWhole ? new(path) : new(path, scanner.Line, scanner.IsBinary ? $"byte {scanner.Position}" : null);
            throw place.Error(error.Message, error);
        }
    }

    private static InvalidInputException NoMesh() =>
        new("the file holds no facets in a format that is read; give a Gmsh, STL or OBJ file of a closed surface.");

    /// <summary>Binary STL has no signature, so a file of the wrong length is taken for it only on some other sign.</summary>
    private static MeshData ReadBinary(MeshScanner scanner, ReadOnlySpan<byte> bytes, string path) =>
        StlReader.HasBinaryLength(bytes) || bytes.StartsWith("solid"u8)
        || path.EndsWith(".stl", StringComparison.OrdinalIgnoreCase)
            ? StlReader.ReadBinary(scanner, bytes.Length)
            : throw NoMesh();

    private static MeshData ReadText(MeshScanner scanner, ReadOnlyMemory<byte> text)
    {
        ReadOnlySpan<byte> first = new MeshScanner(text).Word();
        return first is [(byte)'$', ..] ? GmshReader.Read(scanner)
            : MeshScanner.Is(first, "solid"u8) ? StlReader.ReadText(scanner, text.Span)
            : new ObjReader(scanner).Read();
    }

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
