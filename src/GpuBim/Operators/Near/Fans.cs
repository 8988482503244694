using System.Runtime.CompilerServices;
using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Kernels.Launching;

namespace GpuBim.Operators.Near;

/// <summary>
/// Collects the fans of Duffy's triangles of a block of targets, and deals them out to pieces of a plan. The lanes of a piece
/// share its rules, so like triangles go side by side, the hardest first.
/// </summary>
internal sealed class Fans
{
    /// <summary>
    /// Triangles can share their rules if they have the same outer parameter, and all or none are off the patch.
    /// </summary>
    private const int Kinds = 4;

    /// <summary>These are the triangles of each kind and lane, with the hardest first.</summary>
    private readonly List<int>[] queues = [.. Enumerable.Range(0, Kinds * Block.Size).Select(_ => new List<int>())];

    private readonly ScratchList<DuffyTriangle> triangles = new();

    /// <summary>This is the length of the longest queue of each kind.</summary>
    private readonly int[] depths = new int[Kinds];

    /// <summary>This is the largest <see cref="Piece.Fraction"/> that any of the triangles was cut from.</summary>
    private double fraction;

    /// <summary>Gives a lane a fan on a piece.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int lane, Piece piece, in Foot foot, bool onSameBody)
    {
        int first = triangles.Count;
        DuffyTriangle.Fan(piece.Part, foot, onSameBody, triangles);
        ReadOnlySpan<DuffyTriangle> all = triangles.Items;
        for (int index = first; index < all.Length; index++)
        {
            int kind = 2 * (int)all[index].Outer + (foot.IsTarget ? 0 : 1);
            List<int> queue = queues[kind * Block.Size + lane];
            int place = queue.Count;
            queue.Add(index);
            for (; place > 0 && all[queue[place - 1]].Difficulty.Angular > all[index].Difficulty.Angular; place--)
            {
                queue[place] = queue[place - 1];
            }

            queue[place] = index;
            depths[kind] = Math.Max(depths[kind], queue.Count);
        }

        fraction = double.MaxNative(fraction, piece.Fraction);
    }

    /// <summary>Adds all triangles to the current entry of a plan, and forgets them.</summary>
    /// <param name="plan">The plan.</param>
    /// <param name="image">The image of the entry's targets that they are for.</param>
    /// <param name="rules">The rules for the accuracy and the order.</param>
    /// <param name="cancelsAcrossGaps">See <see cref="QuadratureGoal.CancelsAcrossGaps"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(NearPlan plan, int image, GradedRules rules, bool cancelsAcrossGaps)
    {
        if (triangles.Count == 0)
        {
            return;
        }

        for (int kind = Kinds - 1; kind >= 0; kind--)
        {
            ReadOnlySpan<List<int>> lanes = queues.AsSpan(kind * Block.Size, Block.Size);
            for (int rank = 0; rank < depths[kind]; rank++)
            {
                PieceRows rows = plan.StartPiece(image, (Parameter)(kind / 2), Trapezoid.Empty);
                FanDifficulty hardest = Deal(lanes, rank, rows);
                double extra = cancelsAcrossGaps && hardest.Cancellation > 1 ? Math.Log(hardest.Cancellation) : 0;
                var radial = new Singularities(hardest.NearestRadial, hardest.FarthestRadial, extra);
                var angular = new Singularities(hardest.Angular, hardest.FarthestAngular, extra);
                bool isOnPatch = kind % 2 == 0;
                plan.EndPiece(rules.For(isOnPatch ? Singularities.None : radial, fraction), rules.For(angular, fraction));
            }

            foreach (List<int> queue in lanes)
            {
                queue.Clear();
            }

            depths[kind] = 0;
        }

        triangles.Clear();
        fraction = 0;
    }

    public void Release() => triangles.Release();

    /// <summary>Gives each lane its triangle of a rank, if it has one, and returns what their rules must cope with.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private FanDifficulty Deal(ReadOnlySpan<List<int>> lanes, int rank, PieceRows rows)
    {
        ReadOnlySpan<DuffyTriangle> all = triangles.Items;
        FanDifficulty hardest = FanDifficulty.None;
        for (int lane = 0; lane < Block.Size; lane++)
        {
            if (rank < lanes[lane].Count)
            {
                ref readonly DuffyTriangle triangle = ref all[lanes[lane][rank]];
                rows.Set(lane, triangle.Shape);
                hardest = hardest.And(triangle.Difficulty);
            }
        }

        return hardest;
    }
}
