using System.Numerics;
using System.Runtime.CompilerServices;
using GpuBim.Discretization;
using GpuBim.Discretization.Surfaces;
using GpuBim.Kernels.Launching;
using GpuBim.Numerics;

namespace GpuBim.Operators.Near;

/// <summary>How accurate the quadrature on one element must be, in digits of base e.</summary>
/// <param name="Digits">−ln of the relative error that is allowed.</param>
/// <param name="OwnExtraDigits">What the triangles about targets on the same body need beyond that.</param>
/// <param name="CancelsAcrossGaps">
/// Whether the result at a target close to the element is a small difference, as it is in the rows of the operator. The closer
/// the target, the more digits it then needs.
/// </param>
internal readonly record struct QuadratureGoal(double Digits, double OwnExtraDigits, bool CancelsAcrossGaps);

/// <summary>
/// Chooses the quadrature on one source element for blocks of targets. A piece of the patch gets a Gauss rule if the kernel is
/// smooth enough on it. Otherwise, if the chart is nearly linear there, each target gets a fan of Duffy's triangles about its
/// closest point. Failing both, the piece is halved.
/// </summary>
/// <param name="all">The targets.</param>
/// <param name="task">The blocks among them.</param>
/// <param name="source">The element.</param>
/// <param name="rules">Where the rules are kept.</param>
/// <param name="goal">How accurate they must be.</param>
/// <param name="firstBlock">The number of its first image of a block, among those of all planners of its batch.</param>
/// <param name="positions">The positions of all those.</param>
internal sealed class PatchPlanner(
    Targets all, NearTask task, SurfaceElement source, RuleCache rules, QuadratureGoal goal, int firstBlock, double[] positions)
{
    private const uint AllLanes = (1 << Block.Size) - 1;

    private Piece? whole;

    public NearTask Task => task;

    public Piece Whole => whole ??= new(source);

    /// <summary>Gets the number of its blocks of targets, with each mirror image counted.</summary>
    public int Blocks => task.Entries.Count * all.Mirrors.Images;

    /// <summary>Writes the positions of its targets.</summary>
    public void PlaceTargets()
    {
        for (int entry = 0; entry < task.Entries.Count; entry++)
        {
            for (int image = 0; image < all.Mirrors.Images; image++)
            {
                TargetsOf(entry, image).Place();
            }
        }
    }

    /// <summary>Adds its entries to a plan: one for each block, or one for each mirror image of each block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Plan(LayerForm form, bool addsImages, TailSurvey survey, NearPlan plan)
    {
        int order = Math.Max(source.Orders.U, source.Orders.V);
        GradedRules onOtherBody = rules.Graded(goal.Digits, order);
        GradedRules onSameBody = rules.Graded(goal.Digits + goal.OwnExtraDigits, order);
        int perEntry = addsImages ? all.Mirrors.Images : 1;
        for (int entry = 0; entry < task.Entries.Count; entry++)
        {
            for (int first = 0; first < all.Mirrors.Images; first += perEntry)
            {
                for (int image = 0; image < perEntry; image++)
                {
                    plan.AddTargets(image, TargetsOf(entry, first + image), form);
                }

                plan.StartEntry(task.Entries[entry].Place + first * task.Size);
                for (int image = 0; image < perEntry; image++)
                {
                    TargetBlock targets = TargetsOf(entry, first + image);
                    Cover(Whole, targets, image, survey.Tests, NumberOf(entry, first + image), plan);
                    plan.Fans.MoveTo(plan, image, targets.OnSameBody ? onSameBody : onOtherBody, goal.CancelsAcrossGaps);
                }
            }
        }

        // Near an edge the tree has thousands of pieces, which must not wait for the end of the batch.
        whole?.ReleaseTree();
        whole = null;
    }

    /// <summary>Gives each of some lanes a fan on the piece, if all of them can have one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryFans(Piece piece, in TargetBlock targets, uint lanes, Fans fans)
    {
        Span<Foot> feet = stackalloc Foot[Block.Size];
        for (uint rest = lanes; rest != 0; rest &= rest - 1)
        {
            int lane = BitOperations.TrailingZeroCount(rest);
            if (!Foot.TryFind(piece, targets[lane], out feet[lane]))
            {
                return false;
            }
        }

        for (uint rest = lanes; rest != 0; rest &= rest - 1)
        {
            int lane = BitOperations.TrailingZeroCount(rest);
            fans.Add(lane, piece, feet[lane], targets.OnSameBody);
        }

        return true;
    }

    private int NumberOf(int entry, int image) => firstBlock + entry * all.Mirrors.Images + image;

    private TargetBlock TargetsOf(int entry, int image)
    {
        Span<double> own = positions.AsSpan(NumberOf(entry, image) * TargetBlock.PositionsLength);
        return new(all, task.Entries[entry].Block, image, source, own);
    }

    /// <summary>Covers a piece, whose test has a number that may be beyond those of the survey.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Cover(Piece piece, in TargetBlock targets, int image, ReadOnlySpan<SurveyedTest> survey, int test, NearPlan plan)
    {
        (Roughness roughness, int firstHalf) = test < survey.Length ? survey[test] : new(piece.Measure(targets), TailSurvey.None);
        if (roughness.Lanes == 0 || (!roughness.MustHalve(piece) && TryFans(piece, targets, roughness.Lanes, plan.Fans)))
        {
            AddGauss(piece, roughness, targets.OnSameBody, image, plan);
            return;
        }

        Piece[] halves = piece.Halves(roughness.ToHalve(piece));
        Cover(halves[0], targets, image, survey, firstHalf, plan);
        Cover(halves[1], targets, image, survey, firstHalf + 1, plan);
    }

    /// <summary>Adds a Gauss rule on a piece for all lanes but the rough ones, which have fans on it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddGauss(Piece piece, Roughness roughness, bool onSameBody, int image, NearPlan plan)
    {
        if (roughness.Lanes == AllLanes)
        {
            return;
        }

        PieceRows rows = plan.StartPiece(image, Parameter.U, Trapezoid.Of(piece.Part));
        for (uint rest = roughness.Lanes; rest != 0; rest &= rest - 1)
        {
            rows.Set(BitOperations.TrailingZeroCount(rest), Trapezoid.Empty);
        }

        // Across a gap a small piece holds as much of the field as the whole patch, so it needs more digits.
        double needed = goal.Digits - (onSameBody || !goal.CancelsAcrossGaps ? 0 : Math.ILogB(piece.Fraction) * Math.Log(2));
        int countU = RuleCache.GaussCount(needed, piece.DensityDegreeU, TailGrid.DecayRate(roughness.TailU));
        int countV = RuleCache.GaussCount(needed, piece.DensityDegreeV, TailGrid.DecayRate(roughness.TailV));
        plan.EndPiece(rules.Gauss(countU), rules.Gauss(countV));
    }
}
