using GpuBim.Kernels.Launching;

namespace GpuBim.Operators.Sums;

/// <summary>A source patch that is near a block of targets, and the number of their entry in the near weights.</summary>
internal readonly record struct NearEntry(int Patch, int Entry);

/// <summary>The sources of a sum, patch by patch and body by body.</summary>
/// <param name="PerPatch">The points of each patch.</param>
/// <param name="Positions">Where they are.</param>
/// <param name="Normals">Their normals, which only <see cref="LayerForm.DoubleLayer"/> uses.</param>
/// <param name="Bodies">The body of each patch, ascending.</param>
internal sealed record SourcePoints(int PerPatch, Vector3D[] Positions, Vector3D[] Normals, int[] Bodies);

/// <summary>The targets of a sum, by image, then by block, then by lane. The sums at the images of a target are added.</summary>
/// <param name="Images">The images of each target, itself included.</param>
/// <param name="Positions">Where they are.</param>
/// <param name="Directions">The unit vectors along which <see cref="LayerForm.Adjoint"/> takes the field.</param>
/// <param name="SkippedBodies">For each block, a body whose sources it leaves out, or −1.</param>
/// <param name="Near">For each block, ascending, the patches that act through near weights instead of their points.</param>
internal sealed record TargetPoints(
    int Images, Vector3D[] Positions, Vector3D[] Directions, int[] SkippedBodies, NearEntry[][] Near)
{
    public int Blocks => Near.Length;

    /// <summary>Whole blocks of targets without images, which take every source through its points.</summary>
    public static TargetPoints AllFar(Vector3D[] positions, Vector3D[] directions)
    {
        int blocks = positions.Length / Block.Size;
        return new(1, positions, directions, [.. Enumerable.Repeat(-1, blocks)], [.. Enumerable.Repeat<NearEntry[]>([], blocks)]);
    }
}
