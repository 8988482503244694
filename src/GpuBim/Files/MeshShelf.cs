namespace GpuBim.Files;

/// <summary>The meshes that one scene names. Bodies with the same file, group and scale share one shape, read once.</summary>
/// <param name="folder">Where relative paths start.</param>
internal sealed class MeshShelf(string folder)
{
    private readonly Dictionary<(string Path, string? Group, double Scale), MeshShape> shapes = [];

    public MeshShape Read(JsonFields body)
    {
        JsonInput file = body.Required("file", "\"grain.stl\"");
        string name = file.Text().Trim();
        if (name.Length == 0)
        {
            throw file.Place.Error("\"file\" is empty; give the path of a mesh, as in \"file\": \"grain.stl\".");
        }

        string path = TextFile.PathOf(folder, name);
        string? group = body.Optional("group") is { IsNull: false } given ? given.Text().Trim() : null;
        double scale = body.Optional("scale")?.Number(Require.Positive) ?? 1;
        return file.Place.Check(() => Find(path, group, scale));
    }

    private MeshShape Find(string path, string? group, double scale) =>
        shapes.TryGetValue((path, group, scale), out MeshShape? shape)
            ? shape
            : shapes[(path, group, scale)] = scale == 1 ? MeshFile.Load(path, group) : Find(path, group, 1).Scaled(scale);
}
