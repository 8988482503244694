namespace GpuBim.Kernels.Operators;

/// <summary>
/// The sizes that locate everything in the buffers of <see cref="Matvec{TForm, TColumns}"/>. A task is one block of targets
/// against some ranges of patches and some ranges of expansions; it is done once for each group of columns.
/// <para>Geometry: what <see cref="Cells"/> describes; and for each block of targets, rows of the position, then in floats of
/// what rounding took from it, then of the direction if the kernel has one.</para>
/// <para>Plan, in integers: for each task, where its targets are, where its ranges of patches start and end, and the same for
/// expansions. A range is its first cell and its end.</para>
/// <para>Input: the strengths. Output: for each column and each task, one row.</para>
/// </summary>
internal readonly struct MatvecLayout(Cells patches, Cells expansions, int firstTask, int tasks)
{
    public const int TaskLength = 5;

    public readonly Cells Patches = patches, Expansions = expansions;

    /// <summary>Where the first task is in Plan, and the number of tasks.</summary>
    public readonly int FirstTask = firstTask, Tasks = tasks;
}

/// <summary>Sources that come in cells: the points of patches, or the charges that stand in for clusters.</summary>
internal readonly struct Cells(int sources, int starts, int positions, int origins, int strengths)
{
    public const int OriginLength = 6;

    /// <summary>The number of sources in all the cells.</summary>
    public readonly int Sources = sources;

    /// <summary>Where Plan lists the first source of each cell, followed by the number of sources.</summary>
    public readonly int Starts = starts;

    /// <summary>Where the position of each source starts in Geometry; a dipole's is followed by its normal.</summary>
    public readonly int Positions = positions;

    /// <summary>
    /// In floats, positions are measured from a point of their cell. This is where those start in Geometry, each as its
    /// rounded value and the remainder, so that the distance from a target keeps its digits however small it is.
    /// </summary>
    public readonly int Origins = origins;

    /// <summary>Where the strengths start in Input: for each group and each source, the columns of the group.</summary>
    public readonly int Strengths = strengths;

    /// <summary>Where the strengths of a group of so many columns start.</summary>
    [MethodImpl(AggressiveInlining)]
    public int StrengthsOf(int group, int width) => Strengths + group * width * Sources;
}
