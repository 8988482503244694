using System.Runtime.CompilerServices;
using GpuBim.Numerics;

namespace GpuBim.Discretization.Interior;

/// <summary>A node of a quadrature rule on an ellipsoid.</summary>
/// <param name="Preimage">Its preimage on the unit sphere.</param>
/// <param name="Area">Its share of the ellipsoid's surface.</param>
internal readonly record struct RuleNode(Vector3D Preimage, double Area);

/// <summary>
/// Covers an ellipsoid with cells that are a few times as wide as its <see cref="SingularityDepth"/>, and puts Gauss rules on
/// them. Lengths are measured in units of the local depth.
/// </summary>
internal sealed class GradedCells
{
    /// <summary>A longer cell is halved. Across this length the depth changes by a factor of about 3 at most.</summary>
    private const double MaxLength = 3;

    /// <summary>
    /// A cell is measured on a grid with this many steps along each side. A gap between its lines is still near enough to one of
    /// them to make the cell too long.
    /// </summary>
    private const int Steps = 4;

    private readonly SingularityDepth depth;
    private readonly List<(SphereCell Cell, double LengthU, double LengthV)> cells = [];

    /// <summary>Finds the cells, or gives up once their <see cref="ScaledArea"/> is above a limit.</summary>
    public GradedCells(SingularityDepth depth, double maxScaledArea = double.PositiveInfinity)
    {
        this.depth = depth;
        var open = new Stack<SphereCell>(SphereCell.Faces);
        while (ScaledArea <= maxScaledArea && open.TryPop(out SphereCell cell))
        {
            (double lengthU, double lengthV, double area) = Measure(cell);
            if (Math.Max(lengthU, lengthV) > MaxLength)
            {
                Array.ForEach(cell.Split(lengthU > lengthV ? Parameter.U : Parameter.V), open.Push);
            }
            else
            {
                cells.Add((cell, lengthU, lengthV));
                ScaledArea += area;
            }
        }

        AreComplete = ScaledArea <= maxScaledArea;
    }

    /// <summary>Whether they cover the body within the limit.</summary>
    public bool AreComplete { get; }

    /// <summary>∮ dS/depth², which is 4π on a lone sphere. The number of interior charges is proportional to it.</summary>
    public double ScaledArea { get; }

    public IEnumerable<SphereCell> Cells => cells.Select(measured => measured.Cell);

    /// <summary>The rule that has so many nodes along each unit of length.</summary>
    public RuleNode[] Rule(double density)
    {
        Vector3D semiAxes = depth.Shape.SemiAxes;
        double determinant = semiAxes.X * semiAxes.Y * semiAxes.Z;
        GaussRule Along(double length) => GaussRule.Of(Math.Max(2, (int)Math.Ceiling(density * length)));
        var nodes = new List<RuleNode>();
        foreach ((SphereCell cell, double lengthU, double lengthV) in cells)
        {
            GaussRule alongU = Along(lengthU);
            GaussRule alongV = Along(lengthV);
            double[] tangentsV = Array.ConvertAll(alongV.Nodes, v => Math.Tan(cell.V + cell.HalfV * v));
            for (int i = 0; i < alongU.Nodes.Length; i++)
            {
                double tangentU = Math.Tan(cell.U + cell.HalfU * alongU.Nodes[i]);
                for (int j = 0; j < tangentsV.Length; j++)
                {
                    (Vector3D point, double solidAngle) = cell.WithSolidAngle(tangentU, tangentsV[j]);
                    double areaPerSolidAngle = determinant * point.Over(semiAxes).Length;
                    nodes.Add(new(point, alongU.Weights[i] * alongV.Weights[j] * solidAngle * areaPerSolidAngle));
                }
            }
        }

        return [.. nodes];
    }

    /// <summary>
    /// The lengths and the area of a cell. A length lies halfway between what the mean step and the longest step would give.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double LengthU, double LengthV, double Area) Measure(SphereCell cell)
    {
        const int Side = Steps + 1;
        var points = new Vector3D[Side * Side];
        var depths = new double[Side * Side];
        for (int k = 0; k < points.Length; k++)
        {
            Vector3D preimage = cell.At(2.0 * (k / Side) / Steps - 1, 2.0 * (k % Side) / Steps - 1);
            points[k] = preimage.Times(depth.Shape.SemiAxes);
            depths[k] = depth.Spacing(preimage);
        }

        double Length(int along, int across)
        {
            double sum = 0;
            double longest = 0;
            for (int k = 0; k < Steps * Side; k++)
            {
                int from = k / Side * along + k % Side * across;
                double step = 2 * (points[from + along] - points[from]).Length / (depths[from + along] + depths[from]);
                sum += step;
                longest = Math.Max(longest, step);
            }

            return (sum / Side + Steps * longest) / 2;
        }

        double area = 0;
        for (int k = 0; k < Steps * Steps; k++)
        {
            int corner = k / Steps * Side + k % Steps;
            Vector3D diagonals = (points[corner + Side + 1] - points[corner]).Cross(points[corner + Side] - points[corner + 1]);
            double mean = (depths[corner] + depths[corner + 1] + depths[corner + Side] + depths[corner + Side + 1]) / 4;
            area += diagonals.Length / (2 * mean * mean);
        }

        return (Length(along: Side, across: 1), Length(along: 1, across: Side), area);
    }
}
