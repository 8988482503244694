using GpuBim.Geometry.Meshes;

namespace GpuBim;

/// <summary>The CSV file or the dump that bodies of a scene were read from.</summary>
/// <param name="Path">Its path.</param>
/// <param name="Log">What the user is told about the reading.</param>
internal sealed record BodySource(string Path, MeshLog Log);
