using GpuBim.Kernels.Launching;

namespace GpuBim.Operators.Sums;

/// <summary>A source patch that a block of targets leaves out of its far sum, with the weights that act in its place.</summary>
/// <param name="Patch">The patch.</param>
/// <param name="Weights">
/// The offset, in doubles, of the entry's rows in the buffer of near weights. There is one row of <see cref="Block.Size"/>
/// weights for each coefficient of the patch, and a patch has as many coefficients as points. Entries may share their rows.
/// </param>
internal readonly record struct NearEntry(int Patch, int Weights)
{
    private const int NoWeights = -1;

    public bool HasWeights => Weights != NoWeights;

    /// <summary>Makes an entry without weights: the patch is left out of the far sum, and nothing is added for it.</summary>
    public static NearEntry LeftOut(int patch) => new(patch, NoWeights);
}

/// <summary>The sources of a sum are points, which are listed patch by patch.</summary>
/// <param name="Starts">Patch k has the points from Starts[k] to just before Starts[k + 1], and at least one.</param>
/// <param name="Positions">The position of each point.</param>
/// <param name="Normals">The normal at each point, which only <see cref="LayerForm.DoubleLayer"/> uses.</param>
/// <param name="Bodies">The body of each patch.</param>
internal sealed record SourcePoints(int[] Starts, Vector3D[] Positions, Vector3D[] Normals, int[] Bodies)
{
    public CellSizes Patches => new(Starts);

    /// <summary>Makes the sources of one body, whose patches all have the same number of points.</summary>
    public static SourcePoints OfOneBody(int pointsPerPatch, Vector3D[] positions, Vector3D[] normals)
    {
        int patches = positions.Length / pointsPerPatch;
        return new(CellSizes.Uniform(patches, pointsPerPatch).Starts, positions, normals, new int[patches]);
    }
}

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
