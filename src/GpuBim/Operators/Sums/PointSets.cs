using GpuBim.Kernels.Launching;

namespace GpuBim.Operators.Sums;

/// <summary>Names a patch that a block of targets leaves out of its far sum, and the weights that act in its place.</summary>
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

/// <summary>A ball in space.</summary>
internal readonly record struct Ball(Vector3D Center, double Radius);

/// <summary>The sources of a sum are points, which are listed patch by patch.</summary>
/// <param name="Starts">Patch k has the points from Starts[k] to just before Starts[k + 1], and at least one.</param>
/// <param name="Positions">The position of each point.</param>
/// <param name="Normals">The normal at each point, which only <see cref="LayerForm.DoubleLayer"/> uses.</param>
/// <param name="Bodies">The body of each patch.</param>
internal sealed record SourcePoints(int[] Starts, Vector3D[] Positions, Vector3D[] Normals, int[] Bodies)
{
    public CellSizes Patches => new(Starts);

    /// <summary>
    /// The ball that a body fills, if its points only stand for a charge that lies further out. A fast sum then expands the body
    /// as a whole, and only where it could expand that charge.
    /// </summary>
    public Func<int, Ball?> BallOf { get; init; } = _ => null;

    /// <summary>Makes the sources of one body, whose patches all have the same number of points.</summary>
    public static SourcePoints OfOneBody(int pointsPerPatch, Vector3D[] positions, Vector3D[] normals)
    {
        int patches = positions.Length / pointsPerPatch;
        return new(CellSizes.Uniform(patches, pointsPerPatch).Starts, positions, normals, new int[patches]);
    }
}

/// <summary>
/// The targets of a sum are points in blocks of <see cref="Block.Size"/>, listed by image and then by block. A target may have
/// mirror images, and its result is then the total of the sums at all of them.
/// </summary>
/// <param name="Images">The number of images of each target, itself included.</param>
/// <param name="Positions">The position of each target in each image.</param>
/// <param name="Directions">The unit vectors along which <see cref="LayerForm.Adjoint"/> takes the field.</param>
/// <param name="SkippedBodies">For each block, a body whose patches it leaves out of the far sum, or −1 for none.</param>
/// <param name="Near">For each block, the further patches that it leaves out of the far sum, with their weights.</param>
internal sealed record TargetPoints(
    int Images, Vector3D[] Positions, Vector3D[] Directions, int[] SkippedBodies, NearEntry[][] Near)
{
    /// <summary>Each image has this many blocks.</summary>
    public int Blocks => Near.Length;

    /// <summary>
    /// For a number in <see cref="SkippedBodies"/>, a ball in which the error of a fast sum is to be one small harmonic function.
    /// All blocks with that number then take the same sources and expansions. It need not be that of a body among the sources.
    /// </summary>
    public Func<int, Ball?> BallOf { get; init; } = _ => null;

    /// <summary>Makes whole blocks of targets without images, which take every source through the far sum.</summary>
    public static TargetPoints AllFar(Vector3D[] positions, Vector3D[] directions)
    {
        int blocks = positions.Length / Block.Size;
        int[] skippedBodies = [.. Enumerable.Repeat(-1, blocks)];
        NearEntry[][] near = [.. Enumerable.Repeat<NearEntry[]>([], blocks)];
        return new(Images: 1, positions, directions, skippedBodies, near);
    }
}
