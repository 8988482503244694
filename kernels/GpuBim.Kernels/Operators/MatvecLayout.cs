namespace GpuBim.Kernels.Operators;

/// <summary>
/// Locates everything in the buffers of <see cref="Matvec{TForm, TColumns}"/>. The work is a list of tasks. A task sums some
/// patches or some expansions at one block of targets, and is run once for each group of 1, 2 or 4 columns.
/// <para>Geometry holds the <see cref="SourceCells"/>, and the <see cref="TargetRows"/> of each block of targets.</para>
/// <para>Plan holds integers: the first source of each cell, each <see cref="MatvecTask"/>, and their ranges of cells.</para>
/// <para>Input holds the strengths of the sources.</para>
/// <para>Output gets the part of each task; see <see cref="PartList"/>.</para>
/// </summary>
internal readonly struct MatvecLayout(SourceCells patches, SourceCells expansions, int firstTask, int tasks)
{
    /// <summary>These sources are the quadrature points of the patches.</summary>
    public readonly SourceCells Patches = patches;

    /// <summary>These sources are the equivalent charges of the multipole and local expansions.</summary>
    public readonly SourceCells Expansions = expansions;

    /// <summary>The first task starts at this index of Plan.</summary>
    public readonly int FirstTask = firstTask;

    /// <summary>The launch has this many tasks.</summary>
    public readonly int Tasks = tasks;
}

/// <summary>Names the offsets of the integers that describe one task in Plan.</summary>
internal static class MatvecTask
{
    /// <summary>This integer is the number of the part that the task writes.</summary>
    public const int Part = 0;

    /// <summary>This integer is the index in Geometry of the task's <see cref="TargetRows"/>.</summary>
    public const int Targets = 1;

    /// <summary>This integer says which cells the task sums: <see cref="OfPatches"/> or <see cref="OfExpansions"/>.</summary>
    public const int Kind = 2;

    /// <summary>This <see cref="PlanRange"/> is the part of Plan that lists the task's ranges of cells.</summary>
    public const int Cells = 3;

    public const int Length = Cells + PlanRange.Length;

    public const int OfPatches = 0, OfExpansions = 1;
}

/// <summary>Names the offsets of a range in Plan, which is its first index and the index after its last.</summary>
internal static class PlanRange
{
    public const int First = 0, End = 1, Length = 2;
}

/// <summary>Names the offsets in Geometry of the vectors of one block of targets. Each vector takes three rows.</summary>
internal static class TargetRows
{
    public const int Position = 0;

    /// <summary>In floats, the position is followed by what rounding to floats took from it.</summary>
    public const int Remainder = VectorLength;

    /// <summary>The direction comes last, and only if the kernel has a normal at the target.</summary>
    public const int DirectionInDoubles = VectorLength, DirectionInFloats = 2 * VectorLength;

    private const int VectorLength = 3 * Block.Size;
}

/// <summary>
/// Locates sources that come in cells. A cell is the points of one patch, or the equivalent charges of one expansion.
/// </summary>
internal readonly struct SourceCells(int sources, int starts, int positions, int origins, int strengths)
{
    /// <summary>In Geometry a charge is its position, and a dipole is its position and then its normal.</summary>
    public const int ChargeLength = 3, DipoleNormal = 3, DipoleLength = 6;

    /// <summary>In Geometry an origin is its position rounded to floats, and then what the rounding took from it.</summary>
    public const int OriginRemainder = 3, OriginLength = 6;

    /// <summary>The cells have this many sources in all.</summary>
    public readonly int Sources = sources;

    /// <summary>From this index on, Plan lists the first source of each cell, and then the number of sources.</summary>
    public readonly int Starts = starts;

    /// <summary>The first source starts at this index of Geometry.</summary>
    public readonly int Positions = positions;

    /// <summary>
    /// The origin of the first cell starts at this index of Geometry. In floats, sources are measured from the origin of their
    /// cell, so that the distance to a target keeps its digits however small the cell is. Doubles need no origins.
    /// </summary>
    public readonly int Origins = origins;

    /// <summary>The strengths start at this index of Input. They go by group, then by source, then by column.</summary>
    public readonly int Strengths = strengths;

    /// <summary>Returns the index in Input of the first strength of a group, if each group has so many columns.</summary>
    [MethodImpl(AggressiveInlining)]
    public int StrengthsOf(int group, int width) => Strengths + group * width * Sources;
}
