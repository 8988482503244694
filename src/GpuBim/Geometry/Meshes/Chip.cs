using GpuBim.Geometry.Distances;

namespace GpuBim.Geometry.Meshes;

/// <summary>A flat triangle that stands for part of a facet, with numbered corners by which it knows its neighbours.</summary>
/// <param name="Triangle">Its corners lie on the facet.</param>
/// <param name="Corners">Their numbers.</param>
/// <param name="Facet">The facet.</param>
/// <param name="Sag">About twice the distance of the facet from its middle.</param>
internal sealed record Chip(Triangle Triangle, int[] Corners, Facet Facet, double Sag)
{
    /// <summary>Cuts every side of every facet into the same number of steps, so that neighbours match.</summary>
    public static List<Chip> Cut(IReadOnlyList<Facet> facets, Vertices vertices, int steps)
    {
        List<Chip> chips = [];
        Dictionary<(int, int, int), (int, Vector3D)> shared = [];
        var grid = new (int Number, Vector3D Point)[steps + 1, steps + 1];
        int count = vertices.Count;
        foreach (Facet facet in facets)
        {
            for (int side = 0; side < facet.Sides; side++)
            {
                for (int step = 0; step < steps; step++)
                {
                    Vector3D at = facet.Along(side, (double)step / steps);
                    (int low, int high) = facet.Edge(side);
                    (int, int, int) key = (low, high, low == facet[side] ? step : steps - step);
                    grid[(int)Math.Round(steps * at.X), (int)Math.Round(steps * at.Y)] =
                        step == 0 ? (facet[side], vertices[facet[side]])
                        : shared.Remove(key, out (int, Vector3D) known) ? known
                        : shared[key] = (count++, vertices.At(facet, at));
                }
            }

            for (int i = 1; i < steps; i++)
            {
                for (int j = 1; j < (facet.Sides == 3 ? steps - i : steps); j++)
                {
                    grid[i, j] = (count++, vertices.At(facet, new Vector3D(i, j, 0) / steps));
                }
            }

            AddAll(chips, facet, vertices, grid, steps);
        }

        return chips;
    }

    /// <summary>A point that two chips share, apart from common corners and sides, or come within a margin of sharing.</summary>
    public Vector3D? Meeting(Chip other, double margin)
    {
        int mine = Common(other);
        int theirs = other.Common(this);
        if (int.PopCount(mine) >= 2)
        {
            Vector3D tip = other.Triangle[int.TrailingZeroCount(~theirs)];
            bool folded = Triangle.Normal.Dot(other.Triangle.Normal) < 0 && Math.Abs(Triangle.Height(tip)) <= margin;
            return folded ? Triangle.Nearest(tip) : null;
        }

        if (Excludes(other.Triangle, mine, theirs, margin) || other.Excludes(Triangle, theirs, mine, margin))
        {
            return null;
        }

        // What triangles with a common corner share besides must reach the far side of one of them.
        return mine == 0
            ? Touch(Triangle, other.Triangle, margin)
            : Touch(FarSide(mine), other.Triangle, margin) ?? Touch(other.FarSide(theirs), Triangle, margin);
    }

    private static void AddAll(List<Chip> chips, Facet facet, Vertices vertices, (int Number, Vector3D Point)[,] grid, int steps)
    {
        bool isFlat = vertices.IsFlat(facet);
        void Add(int i, int j, int d)
        {
            var a = grid[i, j];
            var b = grid[i + d, j];
            var c = grid[i, j + d];
            var triangle = new Triangle(a.Point, b.Point, c.Point);
            Vector3D middle = new Vector3D(i + d / 3.0, j + d / 3.0, 0) / steps;
            double sag = isFlat ? 0 : 2 * triangle.Distance(vertices.At(facet, middle));
            chips.Add(new(triangle, [a.Number, b.Number, c.Number], facet, sag));
        }

        for (int i = 0; i < steps; i++)
        {
            for (int j = 0; j < (facet.Sides == 3 ? steps - i : steps); j++)
            {
                Add(i, j, 1);
                if (facet.Sides == 4 || i + j < steps - 1)
                {
                    Add(i + 1, j + 1, -1);
                }
            }
        }
    }

    private static Vector3D? Touch(in Triangle a, in Triangle b, double margin)
    {
        (Vector3D here, Vector3D there) = a.Closest(b);
        return (here - there).Length <= margin ? here : null;
    }

    /// <summary>A bit for each corner that the other has too.</summary>
    private int Common(Chip other)
    {
        int a = other.Corners[0];
        int b = other.Corners[1];
        int c = other.Corners[2];
        int Bit(int k) => Corners[k] == a || Corners[k] == b || Corners[k] == c ? 1 << k : 0;
        return Bit(0) | Bit(1) | Bit(2);
    }

    private Triangle FarSide(int common)
    {
        int k = int.TrailingZeroCount(common);
        return new(Triangle[k + 1], Triangle[k + 2], Triangle[k + 2]);
    }

    /// <summary>Whether the other's own corners are all beyond this plane, or a wall on a side through any common one.</summary>
    private bool Excludes(in Triangle other, int mine, int theirs, double margin)
    {
        Triangle own = Triangle;
        Vector3D p = theirs == 1 ? other.B : other.A;
        Vector3D q = theirs == 2 ? other.C : other.B;
        Vector3D r = theirs == 4 ? other.A : other.C;
        bool Beyond(Vector3D origin, Vector3D normal)
        {
            double least = double.MinNative(
                (p - origin).Dot(normal), double.MinNative((q - origin).Dot(normal), (r - origin).Dot(normal)));
            return least > 0 && least * least > margin * margin * normal.LengthSquared;
        }

        return Beyond(own.A, own.Normal) || Beyond(own.A, -own.Normal)
            || (mine != 4 && Beyond(own.A, (own.B - own.A).Cross(own.Normal)))
            || (mine != 1 && Beyond(own.B, (own.C - own.B).Cross(own.Normal)))
            || (mine != 2 && Beyond(own.C, (own.A - own.C).Cross(own.Normal)));
    }
}
