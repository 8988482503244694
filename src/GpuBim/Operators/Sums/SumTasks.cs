using System.Runtime.InteropServices;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Operators;

namespace GpuBim.Operators.Sums;

/// <summary>One launch of the matvec.</summary>
/// <param name="Layout">Its tasks.</param>
/// <param name="Pairs">Its cost, for one group of columns.</param>
/// <param name="Cells">Where the plan lists the expansions at whose check points it sums, if it does.</param>
internal readonly record struct SumLaunch(MatvecLayout Layout, double Pairs, int Cells = 0);

/// <summary>
/// Writes the plan that <see cref="MatvecLayout"/> describes, and adds the targets of its tasks to the geometry.
/// </summary>
internal sealed class SumTasks(SumPlan plan, SumGeometry geometry)
{
    /// <summary>
    /// A device cuts a launch into equal numbers of tasks. It is told a cost such that no cut has more than this many times the
    /// work that it expects, however uneven the tasks are.
    /// </summary>
    private const double MostExcess = 3;

    public List<int> Integers { get; } = [.. plan.Patches.Starts, .. plan.Expansions.Starts];

    /// <summary>The sum at the check points of some expansions.</summary>
    public SumLaunch AtChecks(Expansion[] stage)
    {
        int cells = Integers.Count, blocks = plan.PerExpansion / Block.Size;
        Integers.AddRange(stage.Select(expansion => expansion.Cell));
        var tasks = new (int, SourceSet)[stage.Length * blocks];
        for (int k = 0; k < stage.Length; k++)
        {
            Vector3D[] checks = SumGeometry.Sphere(stage[k], plan.Degree, inner: !stage[k].IsOutgoing);
            for (int block = 0; block < blocks; block++)
            {
                tasks[k * blocks + block] = (geometry.AddTargets(checks.AsSpan(block * Block.Size), []), stage[k].Sources);
            }
        }

        return Add(tasks) with { Cells = cells };
    }

    /// <summary>
    /// The sum at the targets, with the sources of each cut into chunks so that a small problem still fills a GPU.
    /// </summary>
    public SumLaunch AtTargets(TargetPoints targets, bool hasDirections, int chunks)
    {
        int blocks = plan.Targets.Length;
        var tasks = new (int, SourceSet)[chunks * blocks];
        for (int block = 0; block < blocks; block++)
        {
            (SourceSet set, int first) = (plan.Targets[block], block * Block.Size);
            int at = geometry.AddTargets(targets.Positions.AsSpan(first), hasDirections ? targets.Directions.AsSpan(first) : []);
            for (int chunk = 0; chunk < chunks; chunk++)
            {
                tasks[chunk * blocks + block] = (at, chunks == 1
                    ? set
                    : new(plan.Patches.Chunk(set.Patches, chunk, chunks), plan.Expansions.Chunk(set.Expansions, chunk, chunks)));
            }
        }

        return Add(tasks);
    }

    private SumLaunch Add((int Targets, SourceSet Sources)[] tasks)
    {
        int first = Integers.Count;
        CollectionsMarshal.SetCount(Integers, first + tasks.Length * MatvecLayout.TaskLength);
        (double total, double most) = (0, 0);
        (Interval patches, Interval expansions, SourceSet? last) = (default, default, null);
        for (int task = 0, at = first; task < tasks.Length; task++)
        {
            (Integers[at++], SourceSet set) = tasks[task];
            patches = set.Patches == last?.Patches ? patches : Add(set.Patches);
            expansions = set.Expansions == last?.Expansions ? expansions : Add(set.Expansions);
            (Integers[at++], Integers[at++]) = patches;
            (Integers[at++], Integers[at++]) = expansions;
            double pairs = Block.Size * plan.Points(set);
            (total, most, last) = (total + pairs, Math.Max(most, pairs), set);
        }

        var layout = new MatvecLayout(geometry.Patches, geometry.Expansions, first, tasks.Length);
        return new(layout, Math.Max(total, tasks.Length * most / MostExcess));
    }

    private Interval Add(Interval[] ranges)
    {
        Integers.AddRange(MemoryMarshal.Cast<Interval, int>(ranges.AsSpan()));
        return new(Integers.Count - 2 * ranges.Length, Integers.Count);
    }
}
