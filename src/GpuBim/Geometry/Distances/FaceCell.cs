namespace GpuBim.Geometry.Distances;

/// <summary>A rectangle in the parameters of a face.</summary>
internal sealed class FaceCell(FaceMap map, double u, double v, double halfU, double halfV)
{
    /// <summary>How far a line of a cell may stray from its chord, as a fraction of it: that of an arc of about 27°.</summary>
    private const double MaxBow = 0.06;

    private const double MinHalf = 1.0 / 64;

    private static readonly double[] Samples = [-1, -0.5, 0, 0.5, 1];

    public FaceMap Map => map;

    public (double U, double V) Middle => (u, v);

    /// <summary>The point for (x, y) in [−1, 1]².</summary>
    public Vector3D At(double x, double y) => map.Face.At(u + halfU * x, v + halfV * y);

    public (Vector3D X, Vector3D Y) Tangents(double x, double y)
    {
        (Vector3D alongU, Vector3D alongV) = map.Tangents(u + halfU * x, v + halfV * y);
        return (halfU * alongU, halfV * alongV);
    }

    /// <summary>Halves the cell until its lines are nearly straight, and adds the triangles of each part.</summary>
    public void Cover(List<Flat> flats, double rounding)
    {
        Span<Vector3D> grid = stackalloc Vector3D[25];
        for (int k = 0; k < grid.Length; k++)
        {
            grid[k] = At(Samples[k / 5], Samples[k % 5]);
        }

        double bowU = halfU > MinHalf ? Bow(grid, 5, 1) : 0;
        double bowV = halfV > MinHalf ? Bow(grid, 1, 5) : 0;
        if (Math.Max(bowU, bowV) > MaxBow)
        {
            double du = bowU > bowV ? halfU / 2 : 0;
            double dv = bowU > bowV ? 0 : halfV / 2;
            new FaceCell(map, u - du, v - dv, halfU - du, halfV - dv).Cover(flats, rounding);
            new FaceCell(map, u + du, v + dv, halfU - du, halfV - dv).Cover(flats, rounding);
            return;
        }

        bool hasApex = map.Face.HasApex && u - halfU == -1;
        Triangle first = new(grid[0], grid[20], grid[24]), second = hasApex ? first : new(grid[0], grid[24], grid[4]);
        double sag = 0;
        foreach (Vector3D point in grid)
        {
            double distance = first.Distance(point);
            sag = distance > Math.Max(sag, rounding) ? Math.Max(sag, Math.Min(distance, second.Distance(point))) : sag;
        }

        // The factor covers what lies between the samples.
        sag = sag > rounding ? 1.5 * sag : 0;
        flats.Add(new(first, sag, this));
        if (!hasApex)
        {
            flats.Add(new(second, sag, this));
        }
    }

    /// <summary>The greatest distance of a grid line from its chord, over the longest chord.</summary>
    private static double Bow(ReadOnlySpan<Vector3D> grid, int along, int across)
    {
        double stray = 0;
        double chord = 0;
        for (int start = 0; start < 5 * across; start += 2 * across)
        {
            Vector3D a = grid[start];
            Vector3D b = grid[start + 4 * along];
            chord = Math.Max(chord, (b - a).LengthSquared);
            for (int k = start + along; k < start + 4 * along; k += along)
            {
                stray = Math.Max(stray, (grid[k] - Triangle.OnSegment(a, b, grid[k])).LengthSquared);
            }
        }

        return Math.Sqrt(stray / chord);
    }
}
