namespace GpuBim.Kernels.Operators;

/// <summary>
/// The sizes that locate everything in the buffers of <see cref="Matvec{TForm, TColumns}"/>. The sources are cut into chunks
/// so that a small problem still fills a GPU; a task is one block of targets against one chunk.
/// <para>Geometry: position and normal of each source; then, for each image and each target block, rows of the same.</para>
/// <para>Plan: for each task, where its far ranges start, where its near entries start, and where those end. A far range is its
/// first source and its end; a near entry is its index in Weights and its patch's first source.</para>
/// <para>Input: for each group of columns, the strength of each source, then the Chebyshev coefficients of each patch, with the
/// columns of the group side by side.</para>
/// <para>Output: for each chunk, group, column and target block, one row.</para>
/// </summary>
internal readonly struct MatvecLayout(int sources, int nodesPerPatch, int targetBlocks, int images, int chunks, int groups)
{
    /// <summary>The doubles of a position and a normal.</summary>
    public const int PointLength = 6;

    public readonly int Sources = sources, NodesPerPatch = nodesPerPatch, TargetBlocks = targetBlocks;
    public readonly int Images = images, Chunks = chunks, Groups = groups;

    public int Tasks => Chunks * TargetBlocks;
}
