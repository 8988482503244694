using System.Globalization;
using GpuBim.Files;
using GpuBim.Files.Meshes;
using GpuBim.Geometry.Meshes;

namespace GpuBim;

/// <summary>
/// Reads closed surfaces from Gmsh, STL and OBJ files, whatever their extensions. Repeated vertices are welded, facets with no
/// area are dropped, and normals are turned outward.
/// </summary>
public static class MeshFile
{
    private const int MaxListed = 12;

    /// <summary>
    /// One shape for each physical surface group of a Gmsh file, by number; or if there is none, one for each closed surface, in
    /// the order of the file.
    /// </summary>
    /// <exception cref="InvalidInputException">The file cannot be read, or a surface does not bound a solid.</exception>
    public static IReadOnlyList<MeshShape> LoadAll(string path) => LoadAll(MeshFormats.Read(path), path);

    /// <summary>One shape, which may have several separate parts, from a group or from the whole file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="group">The name, in any case, or the number of a group, an OBJ object or an STL solid.</param>
    /// <exception cref="InvalidInputException">The file cannot be read, lacks the group, or does not bound a solid.</exception>
    public static MeshShape Load(string path, string? group = null)
    {
        MeshData mesh = MeshFormats.Read(path);
        return group is null
            ? Build(mesh, mesh.Facets, mesh.Groups.Find(all => all.Facets.Count == mesh.Facets.Count)?.Name, new(path))
            : Build(mesh, new Place(path).Check(() => Find(mesh, group.Trim())), path);
    }

    internal static IReadOnlyList<MeshShape> LoadAll(MeshData mesh, string path) => mesh.GroupsAreBodies && mesh.Groups.Count > 0
        ? [.. mesh.Groups.Select(group => Build(mesh, group, path))]
        : new Place(path).Check<MeshShape[]>(() =>
        {
            (List<Shell> shells, Vertices vertices) = Repair.Of(mesh.Points, mesh.Facets, mesh.Precision);
            return [.. shells.Zip(Names(mesh, shells), (shell, name) => new MeshShape(new([shell], vertices), name))];
        });

    private static MeshShape Build(MeshData mesh, MeshGroup group, string path) =>
        Build(mesh, group.Facets, group.Name, new(path, Detail: $"group {group}"));

    private static MeshShape Build(MeshData mesh, List<Facet> facets, string? name, Place place) => place.Check(() =>
    {
        (List<Shell> shells, Vertices vertices) = Repair.Of(mesh.Points, facets, mesh.Precision);
        return new MeshShape(new(shells, vertices), name);
    });

    /// <summary>A shell takes the name of the first group that holds all of it and nothing else.</summary>
    private static string?[] Names(MeshData mesh, List<Shell> shells)
    {
        // Formats with such groups number their facets from 1.
        var owners = new int[mesh.Facets.Count + 1];
        var names = new string?[shells.Count];
        var sizes = new int[shells.Count];
        foreach ((int k, Shell shell) in mesh.Groups.Count > 0 ? shells.Index() : [])
        {
            long[] numbers = [.. shell.Facets.Select(facet => facet.Source.Number).Distinct()];
            Array.ForEach(numbers, number => owners[number] = k + 1);
            sizes[k] = numbers.Length;
        }

        foreach (MeshGroup group in mesh.Groups)
        {
            int[] held = [.. group.Facets.Select(facet => owners[facet.Source.Number] - 1).Where(owner => owner >= 0)];
            if (held is [int k, ..] && held.Length == sizes[k] && held.All(owner => owner == k))
            {
                names[k] ??= group.Name;
            }
        }

        return names;
    }

    private static MeshGroup Find(MeshData mesh, string wanted)
    {
        List<MeshGroup> groups = mesh.Groups.FindAll(group => group.Facets.Count > 0);
        Predicate<MeshGroup>[] tests =
        [
            group => group.Name == wanted,
            group => string.Equals(group.Name, wanted, StringComparison.OrdinalIgnoreCase),
            group => group.Number.ToString(CultureInfo.InvariantCulture) == wanted,
        ];
        static string List(List<MeshGroup> some) =>
            Wording.OneOf([.. some.Take(MaxListed + 1).Select((group, k) => k < MaxListed ? group.ToString() : "another")]);
        return tests.Select(groups.FindAll).FirstOrDefault(found => found.Count > 0) switch
        {
            [MeshGroup only] => only,
            { } several => throw new InvalidInputException(
                $"several groups are called {Wording.Quote(wanted)}; give the number of {List(several)}."),
            null => throw new InvalidInputException($"there is no surface group {Wording.Quote(wanted)}; "
                + (groups.Count > 0 ? $"use {List(groups)}." : "the file has none, so leave the group out.")),
        };
    }
}
