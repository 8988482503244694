namespace GpuBim.Geometry;

/// <summary>What a checked mesh encloses. Faces and seeds are relative to the centroid.</summary>
internal sealed record Solid(
    IReadOnlyList<Face> Faces, IReadOnlyList<Vector3D> Seeds, Vector3D Centroid, int Facets, double Volume, double Area,
    double OuterRadius, bool HasEdges);
