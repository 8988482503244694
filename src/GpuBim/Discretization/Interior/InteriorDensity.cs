using GpuBim.Discretization.Surfaces;
using GpuBim.Geometry;
using GpuBim.Numerics;

namespace GpuBim.Discretization.Interior;

/// <summary>
/// The surface density that the interior charges of one body stand for. A solve does not need it; it is for pictures and files.
/// <para>
/// The net charge is given the equilibrium density in closed form. For the rest, 4πσ is the jump of the normal field. Outside,
/// that is the field of the charges. Inside, it is that of charges at their images, which are chosen to give the potential Hq.
/// </para>
/// </summary>
internal sealed class InteriorDensity
{
    /// <summary>This many tiles give a smooth picture of a scene.</summary>
    private const int WantedTiles = 30_000;

    /// <summary>The least and the most tiles along a side of a cell.</summary>
    private const int MinPerSide = 3, MaxPerSide = 24;

    /// <summary>The density is reported at this many nodes along the spacing of the charges.</summary>
    private const double Oversampling = 1.5;

    private readonly int body;
    private readonly PlacedEllipsoid surface;
    private readonly InteriorBasis basis;
    private readonly GradedCells cells;
    private readonly double total;
    private readonly double[] neutral;
    private readonly double[] atImages;

    public InteriorDensity(int body, PlacedEllipsoid surface, InteriorBasis basis, double[] charges)
    {
        this.body = body;
        this.surface = surface;
        this.basis = basis;
        cells = new(basis.Depth);
        total = Dense.Sum(charges);
        neutral = [.. charges];
        Dense.AddScaled(neutral, -total, basis.Equilibrium(isReduced: false, isCentred: false).Charges);
        atImages = new LuFactors(EnergyMatrix.Potentials(basis.Points, basis.Images)).Solve(basis.OwnPotential(neutral));
    }

    /// <summary>The density at the nodes of a quadrature rule. What the rule misses of the net charge is spread evenly.</summary>
    public IEnumerable<SurfacePoint> Points()
    {
        RuleNode[] rule = cells.Rule(Oversampling * basis.Resolution.Density);
        double[] areas = Array.ConvertAll(rule, node => node.Area);
        double[] densities = Array.ConvertAll(rule, node => At(node.Preimage));
        double missing = (total - Dense.Dot(areas, densities)) / Dense.Sum(areas);
        SurfacePoint Point(RuleNode node, double density) =>
            new(body, ToScene(node.Preimage), surface.AreaNormal(node.Preimage).Unit(), node.Area, density + missing);
        return rule.Zip(densities, Point);
    }

    /// <summary>The surface in tiles, as one of so many bodies in a picture.</summary>
    public IEnumerable<SurfaceTile> Tiles(int bodies)
    {
        int side = Math.Clamp((int)Math.Sqrt(WantedTiles / (bodies * cells.Cells.Count())), MinPerSide, MaxPerSide);
        foreach (SphereCell cell in cells.Cells)
        {
            Vector3D Preimage(double i, double j) => cell.At(2 * i / side - 1, 2 * j / side - 1);
            for (int k = 0; k < side * side; k++)
            {
                (int i, int j) = Math.DivRem(k, side);
                Vector3D middle = Preimage(i + 0.5, j + 0.5);
                Vector3D[] corners = [Preimage(i, j), Preimage(i + 1, j), Preimage(i + 1, j + 1), Preimage(i, j + 1)];
                yield return PatchTiles.Tile(body, Array.ConvertAll(corners, ToScene), surface.AreaNormal(middle), At(middle));
            }
        }
    }

    private static double NormalField(Vector3D[] sources, double[] charges, Vector3D point, Vector3D normal)
    {
        double sum = 0;
        for (int k = 0; k < sources.Length; k++)
        {
            Vector3D r = point - sources[k];
            sum += charges[k] * normal.Dot(r) / (r.LengthSquared * r.Length);
        }

        return sum;
    }

    private Vector3D ToScene(Vector3D preimage) => surface.Center + surface.Map(preimage);

    private double At(Vector3D preimage)
    {
        Vector3D point = preimage.Times(surface.SemiAxes);
        Vector3D normal = preimage.Over(surface.SemiAxes).Unit();
        double jump = NormalField(basis.Points, neutral, point, normal) - NormalField(basis.Images, atImages, point, normal);
        return (total / surface.AreaNormal(preimage).Length + jump) / (4 * Math.PI);
    }
}
