namespace GpuBim.Kernels.Launching;

/// <summary>
/// Work comes in blocks of items that take the same branches. Data that differs between the items of a block is stored in
/// rows of <see cref="Size"/> doubles, so that one layout serves every lane width and GPU threads read side by side.
/// </summary>
internal static class Block
{
    public const int Size = 8;

    /// <summary>Returns the number of blocks that hold so many items.</summary>
    public static int CountFor(int items) => (items + Size - 1) / Size;
}
