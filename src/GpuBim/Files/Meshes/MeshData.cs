using GpuBim.Geometry.Meshes;

namespace GpuBim.Files.Meshes;

/// <summary>Some facets that a file names: a physical group, an object or a solid.</summary>
internal sealed record MeshGroup(long Number, string? Name)
{
    public List<Facet> Facets { get; } = [];

    public override string ToString() => Name is null ? $"{Number}" : $"{Wording.Quote(Name)} ({Number})";
}

/// <summary>What a reader found in a mesh file, before any repair.</summary>
/// <param name="precision">The relative rounding that is usual in its format.</param>
internal sealed class MeshData(double precision)
{
    public const int MaxFacets = 500_000, MaxPoints = 10_000_000, MaxMemberships = 20 * MaxFacets;

    /// <summary>That of single precision, or of six decimals.</summary>
    public const double LowPrecision = 1e-6;

    private readonly Dictionary<string, MeshGroup> named = [];
    private int triangles, memberships;

    public double Precision => precision;

    public List<Vector3D> Points { get; } = [];

    public List<Facet> Facets { get; } = [];

    public List<MeshGroup> Groups { get; } = [];

    /// <summary>Whether each group is a conductor, as Gmsh's physical groups are; others may be any part of one.</summary>
    public bool GroupsAreBodies { get; init; }

    public static InvalidInputException TooManyFacets() =>
        InvalidInputException.Because($"the mesh has more than the limit of {MaxFacets:N0} facets; make it coarser.");

    /// <returns>Its index.</returns>
    public int Add(Vector3D point)
    {
        if (Points.Count == MaxPoints)
        {
            throw InvalidInputException.Because($"the mesh has more than the limit of {MaxPoints:N0} points; make it coarser.");
        }

        Points.Add(Require.Finite(point, "a coordinate"));
        return Points.Count - 1;
    }

    public void Add(Facet facet, IReadOnlyList<MeshGroup> groups)
    {
        if (facet.Sides is < 3 or > Polygons.MaxCorners)
        {
            throw new InvalidInputException(
                $"{facet.Source.Noun} {facet.Source.Number} has {facet.Sides} corners; give from 3 to {Polygons.MaxCorners}.");
        }

        triangles += facet.Sides > 4 ? facet.Sides - 2 : 1;
        memberships += groups.Count;
        if (triangles > MaxFacets || memberships > MaxMemberships)
        {
            throw triangles > MaxFacets ? TooManyFacets() : new("the facets are in too many groups; remove those not needed.");
        }

        Facets.Add(facet);
        for (int k = 0; k < groups.Count; k++)
        {
            groups[k].Facets.Add(facet);
        }
    }

    /// <summary>The group of that name; new ones are numbered from 1.</summary>
    public MeshGroup Group(string name)
    {
        if (!named.TryGetValue(name, out MeshGroup? group))
        {
            Groups.Add(named[name] = group = new(Groups.Count + 1, name.Length > 0 ? name : null));
        }

        return group;
    }
}
