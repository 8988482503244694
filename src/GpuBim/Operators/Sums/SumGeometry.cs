using System.Runtime.CompilerServices;
using GpuBim.Geometry.Distances;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Operators;

namespace GpuBim.Operators.Sums;

/// <summary>
/// Writes the Geometry buffer that <see cref="MatvecLayout"/> describes. The constructor writes the sources, and
/// <see cref="SumTasks"/> then adds the blocks of targets and of check points.
/// </summary>
internal sealed class SumGeometry
{
    /// <summary>
    /// In doubles the scene is scaled to this size, 2⁵⁶. Squared distances from 1e-71 of its own square to those of the widest
    /// expansion are then within the range of floats, in which a processor estimates roots.
    /// </summary>
    private const double SizeInDoubles = 1L << 56;

    private readonly bool inFloats;

    public SumGeometry(SourcePoints sources, TargetPoints targets, SumPlan plan, FarSettings settings)
    {
        inFloats = settings.InFloats;
        Numbers = new(inFloats, Capacity(targets, plan, settings), isUploadedOnce: true);
        double size = PowerOfTwoNear(Bounds.Around(sources.Positions).With(Bounds.Around(targets.Positions)).OuterRadius);
        LengthUnit = inFloats || settings.InFloatPairs ? size : size / SizeInDoubles;

        // Plan starts with the table of the patches' sizes and then that of the expansions'; see SumTasks.
        CellSizes patches = sources.Patches;
        bool areDipoles = settings.Form == LayerForm.DoubleLayer;
        Patches = AddCells(plan.PatchSizes, firstStart: 0, firstStrength: 0, rank =>
        {
            Range points = patches.PointsOf(plan.Order[rank]);
            return AddCell(sources.Positions.AsSpan(points), areDipoles ? sources.Normals.AsSpan(points) : []);
        });

        // The host writes the patches' strengths in whole doubles, so those of the expansions start at the next whole block.
        long patchStrengths = (long)settings.Columns * patches.Points;
        long padded = (patchStrengths + Block.Size - 1) / Block.Size * Block.Size;
        int firstStrength = StagingBuffer.CheckedIndex(padded);
        Expansions = AddCells(plan.ExpansionSizes, firstStart: plan.PatchSizes.Starts.Length, firstStrength, number =>
            AddCell(plan.Expansions[number].EquivalentPoints(ProxySphere.Of(plan.Degree)), normals: []));

        // The rows of the targets are aligned to blocks.
        while (Numbers.Count % Block.Size != 0)
        {
            Numbers.Add(0);
        }
    }

    public StagingBuffer Numbers { get; }

    public SourceCells Patches { get; }

    public SourceCells Expansions { get; }

    /// <summary>Positions are divided by this length, which in floats keeps the cubes of distances within their range.</summary>
    public double LengthUnit { get; }

    /// <summary>Returns a power of two within a factor of two of a size, so that dividing by it is exact.</summary>
    public static double PowerOfTwoNear(double size) => double.IsNormal(size) ? Math.ScaleB(1, Math.ILogB(size)) : 1;

    /// <summary>Adds the <see cref="TargetRows"/> of the first block of some points, and returns their index.</summary>
    /// <param name="positions">The positions.</param>
    /// <param name="directions">The directions, or an empty span if the kernel takes none.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int AddTargets(ReadOnlySpan<Vector3D> positions, ReadOnlySpan<Vector3D> directions)
    {
        Span<Vector3D> scaled = stackalloc Vector3D[Block.Size];
        Span<Vector3D> remainders = stackalloc Vector3D[Block.Size];
        for (int lane = 0; lane < Block.Size; lane++)
        {
            scaled[lane] = 1 / LengthUnit * positions[lane];
            remainders[lane] = inFloats ? Remainder(scaled[lane]) : default;
        }

        int start = Numbers.Count;
        Numbers.AddRows(scaled);
        if (inFloats)
        {
            Numbers.AddRows(remainders);
        }

        if (!directions.IsEmpty)
        {
            Numbers.AddRows(directions);
        }

        return start;
    }

    /// <summary>Counts the numbers that the buffer will hold once all targets and check points have been added.</summary>
    private static long Capacity(TargetPoints targets, SumPlan plan, FarSettings settings)
    {
        const long VectorLength = 3;
        long perSource = settings.Form == LayerForm.DoubleLayer ? SourceCells.DipoleLength : SourceCells.ChargeLength;
        long perCell = settings.InFloats ? SourceCells.OriginLength : 0;
        long perCheckPoint = settings.InFloats ? 2 * VectorLength : VectorLength;
        long perTarget = perCheckPoint + (settings.Form == LayerForm.Adjoint ? VectorLength : 0);

        long ofPatches = perSource * plan.PatchSizes.Points + perCell * plan.PatchSizes.Cells;
        long perExpansion = (SourceCells.ChargeLength + perCheckPoint) * plan.PointsPerExpansion + perCell;
        const int MaxPadding = Block.Size;
        return ofPatches + perExpansion * plan.Expansions.Length + MaxPadding + perTarget * targets.Positions.Length;
    }

    /// <summary>Returns what rounding to floats takes from a vector.</summary>
    private static Vector3D Remainder(Vector3D v) => v - new Vector3D((float)v.X, (float)v.Y, (float)v.Z);

    /// <summary>Adds the points of some cells, by a function that returns each cell's origin, and then those origins.</summary>
    private SourceCells AddCells(CellSizes sizes, int firstStart, int firstStrength, Func<int, Vector3D> addCell)
    {
        int firstPosition = Numbers.Count;
        var origins = new Vector3D[sizes.Cells];
        for (int cell = 0; cell < sizes.Cells; cell++)
        {
            origins[cell] = addCell(cell);
        }

        int firstOrigin = Numbers.Count;
        if (inFloats)
        {
            foreach (Vector3D origin in origins)
            {
                Numbers.Add(origin);
                Numbers.Add(Remainder(origin));
            }
        }

        return new(sizes.Points, firstStart, firstPosition, firstOrigin, firstStrength);
    }

    /// <summary>Adds the points of one cell, and returns the origin from which they are measured.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector3D AddCell(ReadOnlySpan<Vector3D> positions, ReadOnlySpan<Vector3D> normals)
    {
        Vector3D origin = inFloats ? Bounds.Around(positions).Middle : default;
        for (int k = 0; k < positions.Length; k++)
        {
            Numbers.Add(1 / LengthUnit * (positions[k] - origin));
            if (!normals.IsEmpty)
            {
                Numbers.Add(normals[k]);
            }
        }

        return origin / LengthUnit;
    }
}
