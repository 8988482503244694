namespace GpuBim.Geometry.Trimming;

/// <summary>Holds what trimming leaves of a surface.</summary>
/// <param name="Faces">The faces that are exposed.</param>
/// <param name="WidestSlit">
/// The greatest width, over the size, of a flat crevice that has been dropped as far as an open mouth.
/// </param>
internal sealed record TrimmedFaces(IReadOnlyList<Face> Faces, double WidestSlit)
{
    public static TrimmedFaces Join(IReadOnlyList<TrimmedFaces> parts) =>
        new([.. parts.SelectMany(part => part.Faces)], parts.Select(part => part.WidestSlit).DefaultIfEmpty().Max());
}
