using System.Buffers.Binary;

namespace GpuBim.Files.Meshes;

/// <summary>The numbers of a Gmsh file, as words or in binary, according to its $MeshFormat section.</summary>
internal sealed class GmshFields
{
    private readonly MeshScanner scanner;
    private readonly bool isBigEndian;
    private readonly long sizeWidth;

    /// <summary>Reads the body of that section.</summary>
    public GmshFields(MeshScanner scanner)
    {
        this.scanner = scanner;
        Version = scanner.Number();
        bool isBinary = scanner.Integer() != 0;
        sizeWidth = scanner.Integer();
        if (Version is not (>= 2 and <= 2.2 or 4 or 4.1) || (isBinary && (Version == 4 || sizeWidth is not (4 or 8))))
        {
            string kind = isBinary ? "binary " : "";
            throw InvalidInputException.Because(
                $"{kind}Gmsh format {Version:0.0#} (data size {sizeWidth}) is not read; save with -format msh41.");
        }

        if (isBinary)
        {
            scanner.SkipLine();
            scanner.IsBinary = true;
            isBigEndian = scanner.Bytes(4) switch
            {
                [1, 0, 0, 0] => false,
                [0, 0, 0, 1] => true,
                _ => throw new InvalidInputException("the mark of the byte order is damaged; copy the file in binary mode."),
            };
        }
    }

    /// <summary>Gmsh writes 4 for 4.0.</summary>
    public double Version { get; }

    public long Int() => scanner.IsBinary ? Int32() : scanner.Integer();

    /// <summary>A size_t, which format 4.1 has for counts and for the tags of nodes and elements.</summary>
    public long Size() => Count(!scanner.IsBinary || sizeWidth == 4 || Version < 4 ? Int() : Int64());

    /// <summary>A count that is a line of text even in a binary file.</summary>
    public long TextCount()
    {
        long count = Count(scanner.Integer());
        StartData();
        return count;
    }

    public double Double() => scanner.IsBinary ? BitConverter.Int64BitsToDouble(Int64()) : scanner.Number();

    public Vector3D Point() => new(Double(), Double(), Double());

    /// <summary>Binary data starts on the line after a heading.</summary>
    public void StartData()
    {
        if (scanner.IsBinary)
        {
            scanner.SkipLine();
        }
    }

    /// <summary>Passes over values, which in text need not be numbers: an empty box has infinite bounds.</summary>
    public void SkipDoubles(long count)
    {
        for (long k = 0; k < count; k++)
        {
            if ((scanner.IsBinary ? scanner.Bytes(8) : scanner.Word()).IsEmpty)
            {
                throw scanner.CutShort();
            }
        }
    }

    /// <summary>That many ints.</summary>
    public List<long> Ints(long count)
    {
        List<long> values = [];
        while (values.Count < count)
        {
            values.Add(values.Count < MeshData.MaxFacets ? Int() : throw Damaged(count));
        }

        return values;
    }

    private long Count(long value) => value >= 0 ? value : throw Damaged(value);

    private InvalidInputException Damaged(long value) =>
        InvalidInputException.Because($"{value} cannot be a count or a tag, in {scanner.Within}; save the file again.");

    private int Int32() => isBigEndian
        ? BinaryPrimitives.ReadInt32BigEndian(scanner.Bytes(4))
        : BinaryPrimitives.ReadInt32LittleEndian(scanner.Bytes(4));

    private long Int64() => isBigEndian
        ? BinaryPrimitives.ReadInt64BigEndian(scanner.Bytes(8))
        : BinaryPrimitives.ReadInt64LittleEndian(scanner.Bytes(8));
}
