using System.Runtime.Intrinsics;
using GpuBim.Discretization;
using GpuBim.Kernels.Launching;
using GpuBim.Numerics;

namespace GpuBim.Operators.Near;

/// <summary>
/// Chooses the quadrature on one source patch for blocks of targets. A piece gets a Gauss rule if the kernel is smooth enough on
/// it, and otherwise a fan of triangles about each target's foot if the chart is nearly linear; failing both, it is halved.
/// </summary>
internal sealed class PatchPlanner(Targets all, Patch patch, RuleBook rules)
{
    /// <summary>Below this ln ρ, a fan is cheaper than a Gauss rule, and the tail no longer tells ρ well.</summary>
    private const double LeastDecay = 0.7;

    /// <summary>
    /// Beyond this <see cref="Piece.Distortion"/>, the singularities stray from where a fan's rules expect them.
    /// </summary>
    private const double MostDistortion = 0.8;

    private readonly List<DuffyTriangle>[] fans = [.. Enumerable.Range(0, Block.Size).Select(_ => new List<DuffyTriangle>())];

    /// <summary>The largest fraction of the patch, in either parameter, that any of those triangles was cut from.</summary>
    private double fanFraction;

    public Piece Whole { get; } = new(patch, Rectangle.Whole);

    /// <summary>Whether the patch's own nodes are too few for some image of some target of a block.</summary>
    public bool IsNear(int block)
    {
        for (int image = 0; image < all.Mirrors.Images; image++)
        {
            (Vector512<double> u, Vector512<double> v) = Whole.KernelTails(new(all, block, image, patch));
            if (rules.GaussCount(Slowest(Vector512.Max(u, v)), fraction: 1) > rules.Order)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Adds an entry for each of some blocks to a plan.</summary>
    public void Plan(int[] blocks, LayerForm form, int chart, NearPlan plan)
    {
        var images = new TargetBlock[all.Mirrors.Images];
        foreach (int block in blocks)
        {
            for (int image = 0; image < images.Length; image++)
            {
                images[image] = new(all, block, image, patch);
            }

            plan.StartEntry(images, form, chart);
            for (int image = 0; image < images.Length; image++)
            {
                Cover(Whole, images[image], image, plan);
                AddFans(image, plan);
            }
        }
    }

    private static double Slowest(Vector512<double> tails)
    {
        double largest = 0;
        for (int lane = 0; lane < Block.Size; lane++)
        {
            largest = Math.Max(largest, tails[lane]);
        }

        return TailGrid.DecayRate(largest);
    }

    private void Cover(Piece piece, in TargetBlock targets, int image, NearPlan plan)
    {
        (Vector512<double> u, Vector512<double> v) = piece.KernelTails(targets);
        Vector512<double> roughest = Vector512.Create(TailGrid.TailFor(LeastDecay));
        Vector512<double> roughU = Vector512.GreaterThan(u, roughest), roughV = Vector512.GreaterThan(v, roughest);
        ulong rough = (roughU | roughV).ExtractMostSignificantBits();
        if (rough == 0 || (piece.Distortion <= MostDistortion && TryFans(piece, targets, rough)))
        {
            (u, v) = (Vector512.AndNot(u, roughU | roughV), Vector512.AndNot(v, roughU | roughV));
            AddGauss(piece.Part, Slowest(u), Slowest(v), targets.OnSameBody, rough, image, plan);
            return;
        }

        Parameter parameter = roughV.ExtractMostSignificantBits() == 0 ? Parameter.U
            : roughU.ExtractMostSignificantBits() == 0 ? Parameter.V
            : piece.Distortion > MostDistortion ? piece.MoreDistorted
            : piece.Longer;
        if (piece.Part[parameter].Width < 1e-14)
        {
            throw new InvalidOperationException("A target lies on a point where the chart is singular.");
        }

        foreach (Piece half in piece.Halves(parameter))
        {
            Cover(half, targets, image, plan);
        }
    }

    private void AddGauss(Rectangle part, double decayU, double decayV, bool onSameBody, ulong skipped, int image, NearPlan plan)
    {
        if (skipped == (1 << Block.Size) - 1)
        {
            return;
        }

        Span<Trapezoid> lanes = stackalloc Trapezoid[Block.Size];
        for (int lane = 0; lane < Block.Size; lane++)
        {
            lanes[lane] = (skipped >> lane & 1) == 0 ? Trapezoid.Of(part) : Trapezoid.Empty;
        }

        (double inU, double inV) = (part.U.Width / 2, part.V.Width / 2);
        double extra = onSameBody ? 0 : -Math.Log(Math.Max(inU, inV));
        Rule ruleU = rules.Gauss(rules.GaussCount(decayU, inU, extra));
        Rule ruleV = rules.Gauss(rules.GaussCount(decayV, inV, extra));
        plan.Add(image, Parameter.U, ruleU, ruleV, lanes);
    }

    /// <summary>Gives each of the lanes a fan on the piece, if all of them can have one.</summary>
    private bool TryFans(Piece piece, in TargetBlock targets, ulong lanes)
    {
        Span<Foot?> feet = stackalloc Foot?[Block.Size];
        for (int lane = 0; lane < Block.Size; lane++)
        {
            feet[lane] = (lanes >> lane & 1) == 0 ? null : Foot.Find(piece, targets[lane]);
            if ((lanes >> lane & 1) != 0 && feet[lane] is null)
            {
                return false;
            }
        }

        for (int lane = 0; lane < Block.Size; lane++)
        {
            if (feet[lane] is Foot foot)
            {
                DuffyTriangle.Fan(piece.Part, foot, targets.OnSameBody, fans[lane]);
            }
        }

        fanFraction = Math.Max(fanFraction, Math.Max(piece.Part.U.Width, piece.Part.V.Width) / 2);
        return true;
    }

    /// <summary>The lanes of a piece share its rules, so like triangles are put side by side, the hardest first.</summary>
    private void AddFans(int image, NearPlan plan)
    {
        if (fanFraction == 0)
        {
            return;
        }

        static int Kind(DuffyTriangle triangle) => 2 * (int)triangle.Outer + (triangle.Radial == Singularities.None ? 0 : 1);
        foreach (List<DuffyTriangle> fan in fans)
        {
            fan.Sort(static (a, b) => Kind(a) != Kind(b) ? Kind(a) - Kind(b) : b.Angular.Nearest.CompareTo(a.Angular.Nearest));
        }

        Span<Trapezoid> lanes = stackalloc Trapezoid[Block.Size];
        for (int kind = 3; kind >= 0;)
        {
            (Singularities radial, Singularities angular) = (Singularities.None, Singularities.None);
            lanes.Fill(Trapezoid.Empty);
            for (int lane = 0; lane < Block.Size; lane++)
            {
                if (fans[lane] is [.., DuffyTriangle last] && Kind(last) == kind)
                {
                    (lanes[lane], radial, angular) = (last.Shape, radial.And(last.Radial), angular.And(last.Angular));
                    fans[lane].RemoveAt(fans[lane].Count - 1);
                }
            }

            if (angular == Singularities.None)
            {
                kind--;
            }
            else
            {
                plan.Add(
                    image, (Parameter)(kind / 2), rules.Graded(radial, fanFraction), rules.Graded(angular, fanFraction), lanes);
            }
        }

        fanFraction = 0;
    }
}
