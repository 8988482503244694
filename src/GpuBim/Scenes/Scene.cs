using GpuBim.Geometry;

namespace GpuBim;

/// <summary>Conductors in free space, none touching another.</summary>
public sealed class Scene
{
    /// <summary>A gap below this fraction of the coordinates cannot be told from contact in double precision.</summary>
    private const double Touching = 1e-15;

    private readonly Gap? knownGap;

    /// <summary>Creates a scene of one or more bodies.</summary>
    /// <exception cref="InvalidInputException">There is no body, or two of them touch or overlap.</exception>
    public Scene(params IEnumerable<Conductor> bodies)
    {
        Bodies = [.. bodies];
        if (Bodies.Count == 0)
        {
            throw new InvalidInputException("the scene has no bodies; give at least one.");
        }

        for (int j = 1; j < Bodies.Count; j++)
        {
            for (int i = 0; i < j; i++)
            {
                RequireApart(i, j);
            }
        }
    }

    /// <summary>Two bodies whose gap is known to more digits than their centres can hold.</summary>
    internal Scene(Conductor first, Conductor second, Gap gap)
        : this([first, second], gap)
    {
    }

    private Scene(Conductor[] bodies, Gap? knownGap) => (Bodies, this.knownGap) = (bodies, knownGap);

    /// <summary>The conductors, in the order in which results list them.</summary>
    public IReadOnlyList<Conductor> Bodies { get; }

    internal PlacedEllipsoid[] Surfaces => [.. Bodies.Select(body => body.Surface)];

    /// <summary>The same bodies with other charges.</summary>
    internal Scene WithCharges(IReadOnlyList<double> charges) => charges.Count == Bodies.Count
        ? new(
            [.. Bodies.Zip(charges, (body, q) => new Conductor(body.Shape, body.Center, body.Orientation, q, body.Name))],
            knownGap)
        : throw new InvalidInputException($"{charges.Count} charges are given for {Bodies.Count} bodies; give one for each.");

    /// <summary>The closest approach of bodies i and j, with the normal pointing from i to j.</summary>
    internal Gap GapBetween(int i, int j) =>
        knownGap is Gap gap ? gap with { Normal = (j - i) * gap.Normal } : Gap.Between(Bodies[i].Surface, Bodies[j].Surface);

    /// <summary>How far rounding may have moved the width of that gap.</summary>
    internal double GapRounding(int i, int j) =>
        knownGap is Gap gap ? 4e-16 * gap.Width : 2e-16 * Extent(i, j);

    /// <summary>A lower bound on the gap between bodies i and j that costs next to nothing.</summary>
    internal double LeastGap(int i, int j) =>
        (Bodies[i].Center - Bodies[j].Center).Length - Bodies[i].Shape.OuterRadius - Bodies[j].Shape.OuterRadius;

    /// <summary>The bodies that may come near enough to body i to shape its charge on less than its own scale.</summary>
    internal IEnumerable<int> Neighbours(int i) =>
        Enumerable.Range(0, Bodies.Count).Where(j => j != i && LeastGap(i, j) < 4 * Bodies[i].Shape.OuterRadius);

    /// <summary>The pairs whose gap may be less than the size of either body.</summary>
    internal IEnumerable<(int First, int Second)> ClosePairs() =>
        from j in Enumerable.Range(0, Bodies.Count)
        from i in Enumerable.Range(0, j)
        where LeastGap(i, j) < Math.Max(Bodies[i].Shape.OuterRadius, Bodies[j].Shape.OuterRadius)
        select (i, j);

    internal string DescribeGap(int i, int j) =>
        FormattableString.Invariant($"the gap of {GapBetween(i, j).Width:0.#e0} between {Describe(i)} and {Describe(j)}");

    /// <summary>Body i as messages call it, counting from 1.</summary>
    internal string Describe(int i) => Bodies[i].Name is string name ? $"body {i + 1} (\"{name}\")" : $"body {i + 1}";

    private double Extent(int i, int j) =>
        Bodies[i].Center.Length + Bodies[j].Center.Length + Bodies[i].Shape.OuterRadius + Bodies[j].Shape.OuterRadius;

    private void RequireApart(int i, int j)
    {
        double least = Touching * Extent(i, j);
        if (LeastGap(i, j) > least)
        {
            return;
        }

        double width = GapBetween(i, j).Width;
        if (width < -least)
        {
            throw InvalidInputException.Because(
                $"{Describe(i)} and {Describe(j)} overlap by a depth of {-width:G6}; move them apart by more than that.", (i, j));
        }

        if (!(width > least))
        {
            string both = $"{Describe(i)} and {Describe(j)}";
            throw InvalidInputException.Because(
                $"{both} touch (depth 0, to within the rounding of their coordinates, {least:0.0e0}); move them apart.", (i, j));
        }
    }
}
