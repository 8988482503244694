namespace GpuBim.Files.BodyLists;

/// <summary>The simulation box of one frame of a dump: a corner, and the three edges that start there.</summary>
/// <param name="Origin">The corner at which the scaled coordinates are zero.</param>
/// <param name="A">The first edge.</param>
/// <param name="B">The second edge.</param>
/// <param name="C">The third edge.</param>
/// <param name="IsPeriodic">Whether any direction is periodic, or may be because the dump does not say.</param>
internal sealed record LammpsBox(Vector3D Origin, Vector3D A, Vector3D B, Vector3D C, bool IsPeriodic)
{
    /// <summary>Reads an orthogonal, a restricted triclinic or a general triclinic box.</summary>
    /// <param name="words">What follows "ITEM: BOX BOUNDS".</param>
    /// <param name="lines">The three lines below that.</param>
    /// <param name="path">What messages call the file.</param>
    public static LammpsBox Read(string[] words, TextRow[] lines, string path)
    {
        int count = words switch
        {
            ["abc", ..] => 4,
            ["xy", ..] => 3,
            _ => 2,
        };
        double[] x = Numbers(lines[0], count, path);
        double[] y = Numbers(lines[1], count, path);
        double[] z = Numbers(lines[2], count, path);
        bool isPeriodic = words.Contains("pp") || !words.Any(word => word is ['f' or 's' or 'm', _]);
        if (count == 4)
        {
            return new(new(x[3], y[3], z[3]), new(x[0], x[1], x[2]), new(y[0], y[1], y[2]), new(z[0], z[1], z[2]), isPeriodic);
        }

        // A tilted box is written as the upright box around it, from which the overhangs must be taken off.
        (double xy, double xz, double yz) = count == 3 ? (x[2], y[2], z[2]) : default;
        var low = new Vector3D(x[0] - Math.Min(0, xy) - Math.Min(0, xz), y[0] - Math.Min(0, yz), z[0]);
        var high = new Vector3D(x[1] - Math.Max(0, xy) - Math.Max(0, xz), y[1] - Math.Max(0, yz), z[1]);
        Vector3D size = high - low;
        return new(low, new(size.X, 0, 0), new(xy, size.Y, 0), new(xz, yz, size.Z), isPeriodic);
    }

    /// <summary>Returns the point that has these scaled coordinates.</summary>
    public Vector3D At(Vector3D scaled) => Origin + scaled.X * A + scaled.Y * B + scaled.Z * C;

    private static double[] Numbers(TextRow line, int count, string path)
    {
        var place = new Place(path, line.Line);
        return line.Cells.Length == count
            ? place.Check(() => Array.ConvertAll(line.Cells, cell => NumberText.Parse(cell, "a bound of the box")))
            : throw place.Error($"a line of this box needs {count} numbers, and has {line.Cells.Length}; write the dump again.");
    }
}
