using GpuBim.Discretization.Interior;
using GpuBim.Geometry.Trimming;

namespace GpuBim.Solvers.Equations;

/// <summary>
/// Chooses the boundary condition of each body. Bodies that a chain of narrow gaps joins form a group, and share one kernel.
/// <para>
/// A floating ellipsoid, or a pair of them, takes Robin's equation of zero flux, which is the adjoint of Joshi and Roy's: it is
/// of the second kind, and starts from closed forms. All others take the single layer. That needs no match between the nodes on
/// the two sides of a plate or a gap, can hold a body at a potential, and converges twice as fast in the order
/// inside a narrow gap.
/// </para>
/// </summary>
internal sealed class Formulation
{
    /// <summary>
    /// A gap is narrow below this share of the smaller body's outer radius, where it starts to slow the iteration.
    /// </summary>
    private const double NarrowGap = 0.1;

    /// <summary>
    /// Across a body thinner than this ratio of semi-axes, with room for rounding, Robin's equation degenerates.
    /// </summary>
    private const double MaxAspect = 100.001;

    private readonly Problem problem;
    private readonly bool[] balancesFlux;
    private readonly bool[] inNarrowGap;

    /// <summary>The choice for a problem.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="alwaysFlux">Whether every body takes Robin's equation, as Picard's iteration needs.</param>
    /// <param name="interior">The bodies that have interior charges, if any may.</param>
    public Formulation(Problem problem, bool alwaysFlux, InteriorPlan? interior = null)
    {
        this.problem = problem;
        Interior = interior?.Count > 0 ? interior : null;
        int bodies = problem.Bodies;
        Scene space = problem.Scene.InFreeSpace;
        int[] leaders = [.. Enumerable.Range(0, bodies)];
        var nearGround = new bool[bodies];
        var nearInterior = new bool[bodies];
        inNarrowGap = new bool[bodies];
        IEnumerable<(int, int)> narrowPairs =
            space.ClosePairs().Where(pair => pair.First < bodies && IsNarrow(space, pair.First, pair.Second));
        IEnumerable<(int, int)> touchingImages =
            Enumerable.Range(0, bodies).Where(i => space.Bodies[i].Shape is GroundedShape).Select(i => (i, i + bodies));
        foreach ((int i, int j) in narrowPairs.Concat(touchingImages))
        {
            if (IsInterior(i) || IsInterior(j % bodies))
            {
                nearInterior[i] = nearInterior[j % bodies] = true;
            }
            else
            {
                leaders.AsSpan().Replace(leaders[j % bodies], leaders[i]);
            }

            nearGround[i] |= j >= bodies;
            inNarrowGap[i] = true;
            inNarrowGap[j % bodies] = true;
        }

        BodyGroup GroupOf(IEnumerable<int> members) => new([.. members], members.Any(body => nearGround[body]));
        Groups = [.. Enumerable.Range(0, bodies).Where(body => !IsInterior(body)).GroupBy(body => leaders[body]).Select(GroupOf)];
        balancesFlux = new bool[bodies];
        foreach (BodyGroup group in Groups)
        {
            bool takesFlux = alwaysFlux || (SuitsFlux(group) && !group.Bodies.Any(body => nearInterior[body]));
            Array.ForEach(group.Bodies, body => balancesFlux[body] = takesFlux);
        }
    }

    private Formulation(Formulation other)
    {
        problem = other.problem;
        inNarrowGap = other.inNarrowGap;
        Groups = other.Groups;
        balancesFlux = Array.ConvertAll(other.balancesFlux, flux => !flux);
    }

    /// <summary>The groups of the bodies whose nodes lie on their surfaces.</summary>
    public IReadOnlyList<BodyGroup> Groups { get; }

    /// <summary>The bodies with interior charges, if there are any. They take the single layer.</summary>
    public InteriorPlan? Interior { get; }

    /// <summary>The formulation in which each body takes the other equation, for a cross-check.</summary>
    public Formulation Opposite => new(this);

    public bool IsInterior(int body) => Interior?.Takes(body) == true;

    /// <summary>Whether a body takes Robin's equation.</summary>
    public bool BalancesFlux(int body) => balancesFlux[body];

    /// <summary>Whether a body takes the single layer and has a narrow gap to another body or to the ground plane.</summary>
    public bool IsStronglyCoupled(int body) => inNarrowGap[body] && !balancesFlux[body];

    /// <summary>The condition on a body, for the right-hand sides that hold bodies or for those that do not.</summary>
    public BoundaryCondition ConditionOn(int body, bool holdsBodies)
    {
        if (balancesFlux[body])
        {
            return BoundaryCondition.ZeroFlux;
        }

        bool isHeld = holdsBodies && problem.GivesPotential(body);
        if (IsInterior(body))
        {
            return isHeld ? BoundaryCondition.HeldInside : BoundaryCondition.EquipotentialInside;
        }

        return isHeld ? BoundaryCondition.Held : BoundaryCondition.Equipotential;
    }

    /// <summary>
    /// Whether a group is one or two floating ellipsoids, away from the ground plane. In a narrow gap the error of Robin's
    /// equation reaches C magnified. So where C is promised too, or is all that a gap to the plane leaves of Φ, the single layer
    /// is better.
    /// </summary>
    private bool SuitsFlux(BodyGroup group)
    {
        bool Suits(int body) => problem.Scene.Bodies[body].Shape is Ellipsoid shape
            && shape.OuterRadius <= MaxAspect * shape.InnerRadius
            && !problem.GivesPotential(body);

        return !group.IsNearGround && group.Bodies.All(Suits) && group.Bodies.Length <= (problem.PromisesCapacitance ? 1 : 2);
    }

    private static bool IsNarrow(Scene space, int i, int j)
    {
        double limit = NarrowGap * Math.Min(space.Bodies[i].Shape.OuterRadius, space.Bodies[j].Shape.OuterRadius);
        return space.LeastGap(i, j) < limit && space.GapBetween(i, j).Width < limit;
    }
}

/// <summary>Bodies that a chain of narrow gaps joins, ascending, and whether any of them has one to the ground plane.</summary>
internal sealed record BodyGroup(int[] Bodies, bool IsNearGround);
