using GpuBim.Cli.Output;

namespace GpuBim.Cli.Options;

/// <summary>A scene file, a mesh or a list of bodies, once it is read.</summary>
/// <param name="Inventory">The bodies that it holds.</param>
/// <param name="ToScene">Makes a scene of them, or refuses the way in which they lie.</param>
internal sealed record InputFile(Inventory Inventory, Func<Scene> ToScene)
{
    /// <summary>The format of a mesh; null for any other file.</summary>
    public string? MeshFormat { get; init; }

    /// <summary>The format of a mesh or of a list of bodies; null for a scene file.</summary>
    public string? Format { get => field ?? MeshFormat; init; }

    /// <summary>The index of the body that has all the others inside it, if there is one.</summary>
    public int? AirBox { get; init; }
}
