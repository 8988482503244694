using System.Text;
using GpuBim.Tests.Files;
using static System.FormattableString;

namespace GpuBim.Tests.Meshes;

/// <summary>Polygons, each with its own corners, and writers for them that share nothing with the readers.</summary>
internal sealed record Polyhedron(params Vector3D[][] Facets)
{
    public static TheoryData<string> Formats =>
        ["obj", "stl", "stl-binary", "22", "22-binary", "22-big-endian", "41", "41-binary", "41-big-endian"];

    public static Polyhedron Cube { get; } = Voxels([(0, 0, 0)]).Triangles();

    /// <summary>The squares that bound some unit cells.</summary>
    public static Polyhedron Voxels((int X, int Y, int Z)[] cells) => new([..
        from cell in cells
        from n in Rotation.Identity.Axes.SelectMany(axis => new[] { axis, -axis })
        where !cells.Contains((cell.X + (int)n.X, cell.Y + (int)n.Y, cell.Z + (int)n.Z))
        let s = 0.5 * new Vector3D(n.Z, n.X, n.Y)
        let t = n.Cross(s)
        let middle = new Vector3D(cell.X + 0.5, cell.Y + 0.5, cell.Z + 0.5) + 0.5 * n
        select new[] { middle - s - t, middle + s - t, middle + s + t, middle - s + t }]);

    /// <summary>A polygon in the plane z = 0, drawn out to z = 1.</summary>
    public static Polyhedron Extruded(params Vector3D[] outline) => new([
        outline,
        [.. outline.Select(corner => corner + Vector3D.UnitZ)],
        .. outline.Zip([.. outline[1..], outline[0]], (a, b) => new[] { a, b, b + Vector3D.UnitZ, a + Vector3D.UnitZ })]);

    /// <summary>The quadrilaterals of a grid on [0, 1]².</summary>
    public static Polyhedron Grid(int rows, int columns, Func<double, double, Vector3D> map) => new([..
        from i in Enumerable.Range(0, rows)
        from j in Enumerable.Range(0, columns)
        select new[] { (i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1) }
            .Select(node => map((double)node.Item1 / rows, (double)node.Item2 / columns)).ToArray()]);

    /// <summary>Each polygon as a fan.</summary>
    public Polyhedron Triangles() => new([..
        from facet in Facets
        from k in Enumerable.Range(1, facet.Length - 2)
        select new[] { facet[0], facet[k], facet[k + 1] }]);

    public Polyhedron Mapped(Func<Vector3D, Vector3D> map) => new([.. Facets.Select(facet => facet.Select(map).ToArray())]);

    public Polyhedron With(params Vector3D[][] more) => new([.. Facets, .. more]);

    public Polyhedron WithAThirdTurnedOver() =>
        new([.. Facets.Select((facet, k) => k % 3 == 0 ? [.. Enumerable.Reverse(facet)] : facet)]);

    public MeshShape Load(string format = "obj")
    {
        using var file = new ScratchFile(Write(format));
        return MeshFile.Load(file.Path);
    }

    public string Refusal(string format = "obj") =>
        Assert.Throws<InvalidInputException>(() => Samples.Read(Write(format))).Message;

    public byte[] Write(string format) => format switch
    {
        "obj" => Encoding.ASCII.GetBytes(string.Concat(Facets.Select(
            facet => $"{Lines("v", facet)}f {string.Join(' ', facet.Select((_, k) => Invariant($"{k - facet.Length}")))}\n"))),
        "stl" => Encoding.ASCII.GetBytes("solid\n" + string.Concat(Facets.Select(
            facet => $"facet normal 0 0 1\nouter loop\n{Lines("vertex", facet)}endloop\nendfacet\n")) + "endsolid\n"),
        "stl-binary" =>
        [
            .. Encoding.ASCII.GetBytes("solid, though binary".PadRight(80)), .. BitConverter.GetBytes(Facets.Length),
            .. Facets.SelectMany(facet => facet.Prepend(default).SelectMany(p => new[] { p.X, p.Y, p.Z })
                .SelectMany(x => BitConverter.GetBytes((float)x)).Concat(new byte[2])),
        ],
        _ => Gmsh(format[0] == '4', isBinary: format.Length > 2, isBigEndian: format.Contains("big")),
    };

    private static string Lines(string keyword, Vector3D[] points) =>
        string.Concat(points.Select(p => Invariant($"{keyword} {p.X} {p.Y} {p.Z}\n")));

    /// <summary>Triangles only, with sparse node tags and a section that readers do not know.</summary>
    private byte[] Gmsh(bool isFour, bool isBinary, bool isBigEndian)
    {
        List<byte> file = [];
        void Text(string text) => file.AddRange(Encoding.ASCII.GetBytes(text));
        void Put(byte[] bytes, string word) =>
            file.AddRange(!isBinary ? Encoding.ASCII.GetBytes(word + " ") : isBigEndian ? Enumerable.Reverse(bytes) : bytes);
        void Ints(params int[] values) => Array.ForEach(values, x => Put(BitConverter.GetBytes(x), Invariant($"{x}")));
        void Sizes(params int[] values) => Array.ForEach(
            values, x => Put(isFour ? BitConverter.GetBytes((long)x) : BitConverter.GetBytes(x), Invariant($"{x}")));
        void Point(Vector3D p) => Array.ForEach([p.X, p.Y, p.Z], x => Put(BitConverter.GetBytes(x), Invariant($"{x}")));
        void Start(string section, int count, int last, int kind)
        {
            Text(isFour ? $"${section}\n" : $"${section}\n{count}\n");
            Sizes(isFour ? [1, count, 1, last] : []);
            Ints(isFour ? [2, 1, kind] : []);
            Sizes(isFour ? [count] : []);
        }

        Vector3D[] points = [.. Facets.SelectMany(facet => facet)];
        int[] tags = [.. points.Select((_, k) => 1 + 1000 * k)];
        Text($"$MeshFormat\n{(isFour ? "4.1" : "2.2")} {(isBinary ? 1 : 0)} 8\n");
        Ints(isBinary ? [1] : []);
        Text("\n$EndMeshFormat\n$Comments\nno $Nodes here\n$EndComments\n");
        Start("Nodes", points.Length, tags[^1], kind: 0);
        Sizes(isFour ? tags : []);
        foreach ((int tag, Vector3D point) in tags.Zip(points))
        {
            Ints(isFour ? [] : [tag]);
            Point(point);
            Text(isBinary ? "" : "\n");
        }

        Text("\n$EndNodes\n");
        Start("Elements", Facets.Length, Facets.Length, kind: 2);
        Ints(isBinary && !isFour ? [2, Facets.Length, 0] : []);
        foreach ((int k, int[] nodes) in tags.Chunk(3).Index())
        {
            Sizes(isFour || isBinary ? [k + 1, .. nodes] : [k + 1, 2, 0, .. nodes]);
            Text(isBinary ? "" : "\n");
        }

        Text("\n$EndElements\n");
        return [.. file];
    }
}
