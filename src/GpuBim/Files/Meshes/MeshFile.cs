using GpuBim.Files;

namespace GpuBim;

/// <summary>Reads closed surfaces from Gmsh, STL and OBJ files.</summary>
public static class MeshFile
{
    /// <summary>One shape for each physical surface group, or if there is none, for each closed surface.</summary>
    public static IReadOnlyList<MeshShape> LoadAll(string path) => [Load(path)];

    /// <summary>One shape from a group, or from the whole file.</summary>
    public static MeshShape Load(string path, string? group = null) =>
        throw new Place(path, Detail: group).Error("mesh files cannot be read yet.");
}
