using System.Buffers.Binary;
using GpuBim.Geometry.Meshes;

namespace GpuBim.Files.Meshes;

/// <summary>Reads STL files. Their normals are not used, since many programs write wrong ones.</summary>
internal static class StlReader
{
    /// <summary>Binary: a free header, a count, and for each facet four vectors of floats and two spare bytes.</summary>
    private const int Header = 80, Start = 84, Record = 50;

    public static bool HasBinaryLength(ReadOnlySpan<byte> bytes) =>
        bytes.Length >= Start && bytes.Length == Start + Record * Count(bytes);

    public static MeshData ReadBinary(MeshScanner scanner, int length)
    {
        scanner.IsBinary = true;
        long stated = Count(scanner.Bytes(Start));
        int held = (length - Start) / Record;

        // A program that streams its output leaves the count at 0.
        if (stated != held && stated != 0)
        {
            throw new InvalidInputException(stated > held
                ? $"the file is truncated: it ends in facet {held + 1} of {stated}; copy or save it again."
                : $"the header states {stated} facets, but the file is long enough for {held}; save it again.");
        }

        MeshData mesh = held <= MeshData.MaxFacets ? new(MeshData.LowPrecision) : throw MeshData.TooManyFacets();
        int Vertex(ReadOnlySpan<byte> xyz) => mesh.Add(new(
            BinaryPrimitives.ReadSingleLittleEndian(xyz),
            BinaryPrimitives.ReadSingleLittleEndian(xyz[4..]),
            BinaryPrimitives.ReadSingleLittleEndian(xyz[8..])));
        for (int number = 1; number <= held; number++)
        {
            ReadOnlySpan<byte> record = scanner.Bytes(Record);
            mesh.Add(new([Vertex(record[12..]), Vertex(record[24..]), Vertex(record[36..])], new("facet", number, 0)), []);
        }

        return mesh;
    }

    public static MeshData ReadText(MeshScanner scanner, ReadOnlySpan<byte> text)
    {
        MeshData mesh = text.Count("endfacet"u8) <= MeshData.MaxFacets
            ? new(MeshData.LowPrecision)
            : throw MeshData.TooManyFacets();
        for (ReadOnlySpan<byte> word; !(word = scanner.Word()).IsEmpty; scanner.ToEndOfLine())
        {
            MeshGroup[] solid = MeshScanner.Is(word, "solid"u8)
                ? [mesh.Group(scanner.RestOfLine())]
                : throw scanner.Unexpected(word, "\"solid\"");
            scanner.Within = "a solid";
            while (!MeshScanner.Is(word = scanner.Word(), "endsolid"u8))
            {
                Facet facet = MeshScanner.Is(word, "facet"u8)
                    ? ReadFacet(scanner, mesh)
                    : throw scanner.Unexpected(word, "\"facet\" or \"endsolid\"");
                mesh.Add(facet, solid);
            }
        }

        return mesh;
    }

    private static long Count(ReadOnlySpan<byte> bytes) => BinaryPrimitives.ReadUInt32LittleEndian(bytes[Header..]);

    private static Facet ReadFacet(MeshScanner scanner, MeshData mesh)
    {
        var source = new Source("facet", mesh.Facets.Count + 1, scanner.Line);
        scanner.Within = "a facet";
        ReadOnlySpan<byte> word;
        for (int skipped = 0; !MeshScanner.Is(word = scanner.Word(), "outer"u8); skipped++)
        {
            // "normal" and its three components.
            if (skipped == 4)
            {
                throw scanner.Unexpected(word, "\"outer loop\"");
            }
        }

        scanner.Expect("loop"u8);
        List<int> corners = new(3);
        while (MeshScanner.Is(word = scanner.Word(), "vertex"u8))
        {
            corners.Add(mesh.Add(new(scanner.Number(), scanner.Number(), scanner.Number())));
        }

        if (!MeshScanner.Is(word, "endloop"u8))
        {
            throw scanner.Unexpected(word, "\"vertex\" or \"endloop\"");
        }

        scanner.Expect("endfacet"u8);
        scanner.Within = "a solid";
        return new([.. corners], source);
    }
}
