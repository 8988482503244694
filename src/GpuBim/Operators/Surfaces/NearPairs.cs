using GpuBim.Discretization;
using GpuBim.Discretization.Surfaces;
using GpuBim.Kernels.Launching;
using GpuBim.Operators.Near;
using GpuBim.Operators.Sums;

namespace GpuBim.Operators.Surfaces;

/// <summary>
/// The sources and the targets of an operator, and for each block of targets the elements that are near it, ascending.
/// </summary>
internal sealed record NearPairs(SurfaceMesh Mesh, Targets Targets, NearEntry[][] Entries)
{
    /// <summary>Some consecutive elements as the sources of a sum.</summary>
    public SourcePoints Sources(Range elements)
    {
        (int first, int count) = elements.GetOffsetAndLength(Mesh.Elements.Count);
        Range nodes = Mesh.FirstNodes[first]..Mesh.FirstNodes[first + count];
        ReadOnlySpan<Node> own = Mesh.Nodes(nodes);
        var normals = new Vector3D[own.Length];
        for (int k = 0; k < normals.Length; k++)
        {
            normals[k] = own[k].Normal;
        }

        return new(
            Array.ConvertAll(Mesh.FirstNodes[first..(first + count + 1)], start => start - nodes.Start.Value),
            Mesh.Positions[nodes],
            normals,
            [.. Enumerable.Range(first, count).Select(k => Mesh.Elements[k].Body)]);
    }

    /// <summary>Some blocks as the targets of a sum.</summary>
    /// <param name="blocks">The blocks; one may come several times.</param>
    /// <param name="near">The near entries of each of them.</param>
    /// <param name="omitted">The bodies that each of them leaves out.</param>
    /// <param name="direction">The direction of the field at the k-th of them, if it is not the targets' own.</param>
    public TargetPoints Points(
        int[] blocks, Func<int, NearEntry[]> near, Func<int, int[]> omitted, Func<int, Vector3D>? direction = null)
    {
        int images = Mesh.Mirrors.Images;
        var positions = new Vector3D[images * blocks.Length * Block.Size];
        var directions = new Vector3D[positions.Length];
        Span<double> rows = stackalloc double[TargetBlock.PositionsLength];
        for (int k = 0; k < images * blocks.Length; k++)
        {
            (int image, int place) = Math.DivRem(k, blocks.Length);
            Targets.WritePositions(blocks[place], image, Mesh.Origin, rows);
            ReadOnlySpan<double> own = Targets.Directions(blocks[place], image);
            Vector3D? given = direction is null ? null : Mesh.Mirrors.Reflect(image, direction(place));
            for (int lane = 0; lane < Block.Size; lane++)
            {
                positions[k * Block.Size + lane] = Targets.InLane(rows, lane);
                directions[k * Block.Size + lane] = given ?? Targets.InLane(own, lane);
            }
        }

        // A sum skips one body as a whole, and any others element by element.
        IEnumerable<NearEntry> LeftOut(int body)
        {
            (int first, int count) = Mesh.ElementsOf(body).GetOffsetAndLength(Mesh.Elements.Count);
            return Enumerable.Range(first, count).Select(NearEntry.LeftOut);
        }

        NearEntry[] All(int block) => omitted(block).Length <= 1
            ? near(block)
            : [.. near(block).Concat(omitted(block).Skip(1).SelectMany(LeftOut)).OrderBy(entry => entry.Patch)];
        int[] skipped = Array.ConvertAll(blocks, block => omitted(block) is [int body, ..] ? body : -1);
        return new(images, positions, directions, skipped, Array.ConvertAll(blocks, All));
    }
}
