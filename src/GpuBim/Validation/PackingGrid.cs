using GpuBim.Geometry;

namespace GpuBim.Validation;

/// <summary>Holds the ellipsoids of a growing packing in cubic cells, so wide that only adjacent cells matter.</summary>
/// <param name="largestRadius">The greatest outer radius of any body.</param>
/// <param name="leastGap">The length that every gap must exceed.</param>
internal sealed class PackingGrid(double largestRadius, double leastGap)
{
    /// <summary>Halving this often finds a common point of all but the shallowest overlaps.</summary>
    private const int OverlapSteps = 8;

    /// <summary>The nearest cells come first, since an obstacle is likeliest there.</summary>
    private static readonly Vector3D[] Adjacent =
    [
        .. Enumerable.Range(0, 27).Select(k => new Vector3D(k % 3 - 1, k / 3 % 3 - 1, k / 9 - 1)).OrderBy(step => step.Length),
    ];

    private readonly double cellSize = 2 * largestRadius + leastGap;
    private readonly Dictionary<(int, int, int), List<PlacedEllipsoid>> cells = [];
    private readonly List<PlacedEllipsoid> neighbours = [];

    /// <summary>Adds a body if it keeps the gap from all the others.</summary>
    public bool TryAdd(PlacedEllipsoid body)
    {
        // Most tries overlap some body, which is far quicker to find than the gaps are.
        neighbours.Clear();
        foreach (Vector3D step in Adjacent)
        {
            if (cells.TryGetValue(CellOf(body.Center, step), out List<PlacedEllipsoid>? cell) && !GatherNeighbours(body, cell))
            {
                return false;
            }
        }

        if (neighbours.Any(other => Gap.Between(body, other).Width <= leastGap))
        {
            return false;
        }

        cells.TryAdd(CellOf(body.Center), []);
        cells[CellOf(body.Center)].Add(body);
        return true;
    }

    /// <summary>
    /// Seeks a point in both bodies, among those at which the two touch when they are scaled about their centres (Perram and
    /// Wertheim). With s = (λ A₁A₁ᵀ + (1 − λ) A₂A₂ᵀ)⁻¹ (c₂ − c₁), the scales are λ |A₁ᵀs| and (1 − λ) |A₂ᵀs|.
    /// </summary>
    private static bool FindsOverlap(PlacedEllipsoid first, PlacedEllipsoid second)
    {
        Vector3D apart = second.Center - first.Center;
        double lambda = 0.5;
        for (int step = 0; step < OverlapSteps; step++)
        {
            Vector3D Column(Vector3D e) =>
                lambda * first.Map(first.Transpose(e)) + (1 - lambda) * second.Map(second.Transpose(e));
            Vector3D x = Column(Vector3D.UnitX);
            Vector3D y = Column(Vector3D.UnitY);
            Vector3D z = Column(Vector3D.UnitZ);
            Vector3D s = new Vector3D(y.Cross(z).Dot(apart), z.Cross(x).Dot(apart), x.Cross(y).Dot(apart)) / x.Dot(y.Cross(z));
            bool isInFirst = lambda * first.Transpose(s).Length < 1;
            bool isInSecond = (1 - lambda) * second.Transpose(s).Length < 1;
            if (isInFirst == isInSecond)
            {
                return isInFirst;
            }

            lambda += Math.ScaleB(isInFirst ? 0.25 : -0.25, -step);
        }

        return false;
    }

    /// <summary>Notes the bodies of a cell whose gap must be measured. Returns false at one that is surely too near.</summary>
    private bool GatherNeighbours(PlacedEllipsoid body, List<PlacedEllipsoid> cell)
    {
        foreach (PlacedEllipsoid other in cell)
        {
            double room = (other.Center - body.Center).Length - leastGap;
            if (room > body.Shape.OuterRadius + other.Shape.OuterRadius)
            {
                continue;
            }

            if (room <= body.Shape.InnerRadius + other.Shape.InnerRadius || FindsOverlap(body, other))
            {
                return false;
            }

            neighbours.Add(other);
        }

        return true;
    }

    private (int, int, int) CellOf(Vector3D point, Vector3D step = default)
    {
        int Index(double coordinate, double offset) => (int)(Math.Floor(coordinate / cellSize) + offset);
        return (Index(point.X, step.X), Index(point.Y, step.Y), Index(point.Z, step.Z));
    }
}
