using System.Runtime.CompilerServices;
using GpuBim.Geometry.Distances;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Operators;

namespace GpuBim.Operators.Sums;

/// <summary>
/// Writes the geometry that <see cref="MatvecLayout"/> describes. The caller adds blocks of targets as it needs them.
/// </summary>
internal sealed class SumGeometry
{
    private readonly bool inFloats;

    /// <summary>Writes the sources, for so many columns.</summary>
    public SumGeometry(SourcePoints sources, TargetPoints targets, SumPlan plan, LayerForm form, int columns, bool inFloats)
    {
        Expansion[] expansions = [.. plan.Stages.SelectMany(stage => stage).OrderBy(expansion => expansion.Cell)];
        (long points, long proxies) = (sources.Positions.Length, (long)expansions.Length * plan.PerExpansion);
        (bool dipoles, int rows) = (form == LayerForm.DoubleLayer, inFloats ? 6 : 3);
        (this.inFloats, Numbers) = (inFloats, new(
            inFloats,
            (dipoles ? 6 : 3) * points + (3 + rows) * proxies + Cells.OriginLength * (plan.Order.Length + expansions.Length)
                + (rows + (form == LayerForm.Adjoint ? 3L : 0)) * targets.Positions.Length + Block.Size));
        double reach = inFloats ? Bounds.Around(sources.Positions).With(Bounds.Around(targets.Positions)).OuterRadius : 1;
        Unit = PowerOfTwo(reach);

        CellSizes sizes = sources.Patches;
        Patches = AddCells(plan.Patches, starts: 0, strengths: 0, cell => AddPoints(
            sources.Positions.AsSpan(sizes.PointsOf(plan.Order[cell])),
            dipoles ? sources.Normals.AsSpan(sizes.PointsOf(plan.Order[cell])) : []));

        // The strengths of the points are written in whole doubles, which must not reach those of the proxies.
        int strengths = Packed.Words(false, Block.Size * ((columns * points + Block.Size - 1) / Block.Size));
        Expansions = AddCells(plan.Expansions, plan.Patches.Starts.Length, strengths, cell =>
            AddPoints(Sphere(expansions[cell], plan.Degree, expansions[cell].IsOutgoing), []));
        while (Numbers.Count % Block.Size != 0)
        {
            Numbers.Add(0);
        }
    }

    public Packed Numbers { get; }

    public Cells Patches { get; }

    public Cells Expansions { get; }

    /// <summary>The unit of length, which keeps cubes of distances within the range of floats.</summary>
    public double Unit { get; }

    /// <summary>A power of two near a size, so that dividing by it is exact.</summary>
    public static double PowerOfTwo(double size) => double.IsNormal(size) ? Math.ScaleB(1, Math.ILogB(size)) : 1;

    /// <summary>The points of the inner or of the outer sphere.</summary>
    public static Vector3D[] Sphere(Expansion expansion, int degree, bool inner)
    {
        double radius = expansion.Ball.Radius * (inner ? ProxySphere.Inner : ProxySphere.Outer);
        return Array.ConvertAll(ProxySphere.Of(degree).Directions, direction => expansion.Ball.Center + radius * direction);
    }

    /// <summary>Adds a block of targets, with or without directions, and says where it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int AddTargets(ReadOnlySpan<Vector3D> positions, ReadOnlySpan<Vector3D> directions)
    {
        int start = Numbers.Count;
        Span<Vector3D> rows = stackalloc Vector3D[2 * Block.Size];
        for (int lane = 0; lane < Block.Size; lane++)
        {
            rows[lane] = positions[lane] / Unit;
            rows[Block.Size + lane] = Remainder(rows[lane]);
        }

        Numbers.AddRows(rows);
        if (inFloats)
        {
            Numbers.AddRows(rows[Block.Size..]);
        }

        if (!directions.IsEmpty)
        {
            Numbers.AddRows(directions);
        }

        return start;
    }

    private static Vector3D Remainder(Vector3D v) => v - new Vector3D((float)v.X, (float)v.Y, (float)v.Z);

    private Cells AddCells(CellSizes sizes, int starts, int strengths, Func<int, Vector3D> addCell)
    {
        int positions = Numbers.Count, count = sizes.Cells;
        var origins = new Vector3D[count];
        for (int cell = 0; cell < count; cell++)
        {
            origins[cell] = addCell(cell);
        }

        var cells = new Cells(sizes.Points, starts, positions, Numbers.Count, strengths);
        foreach (Vector3D origin in origins)
        {
            Numbers.Add(origin);
            Numbers.Add(Remainder(origin));
        }

        return cells;
    }

    /// <summary>Adds the points of a cell, and returns the origin that they are measured from.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector3D AddPoints(ReadOnlySpan<Vector3D> positions, ReadOnlySpan<Vector3D> normals)
    {
        Vector3D origin = inFloats ? Bounds.Around(positions).Middle : default;
        for (int k = 0; k < positions.Length; k++)
        {
            Numbers.Add(1 / Unit * (positions[k] - origin));
            if (!normals.IsEmpty)
            {
                Numbers.Add(normals[k]);
            }
        }

        return origin / Unit;
    }
}
