namespace GpuBim.Files.BodyLists;

/// <summary>Writes a row for each body of a solution, which <see cref="CsvBodies"/> reads again as that body.</summary>
internal static class BodyCsv
{
    public const int Version = 1;

    private static readonly string[] Loads = ["fx", "fy", "fz", "tx", "ty", "tz", "px", "py", "pz"];
    private static readonly string[] Errors = ["chargeError", "potentialError", "forceError", "torqueError"];

    /// <summary>Each of these is written only if some body has it.</summary>
    private static readonly string[] FormColumns =
        [.. ColumnNames.Sizes, "hollow", .. ColumnNames.Axis, .. ColumnNames.Quaternion];

    /// <summary>The columns that say nothing of the body itself, and so are not read again.</summary>
    public static string[] ResultColumns { get; } = ["body", .. Loads, .. Errors, "method", "converged"];

    /// <exception cref="IOException">The file cannot be written; an older one is then left as it was.</exception>
    public static void Save(Solution solution, string path)
    {
        IReadOnlyList<Conductor> bodies = solution.Scene.Bodies;
        string[] form = [.. FormColumns.Intersect(bodies.SelectMany(body => FormOf(body).Keys))];
        string[] columns =
        [
            "body", "name", "shape", .. ColumnNames.Center, .. form, "held", "charge", "potential", .. Loads, .. Errors,
            "method", "converged", "lengthUnit", ColumnNames.Version,
        ];
        string unit = solution.Scene.LengthUnit is LengthUnit given ? UnitNames.Symbols[(int)given] : "";
        object[] Row(Conductor body, int i)
        {
            Dictionary<string, double> numbers = FormOf(body);
            return
            [
                i + 1, body.Name ?? "", ShapeKeys.NameOf(body.Shape.Filled), .. Components(body.Center),
                .. form.Select(column => numbers.GetValueOrDefault(column, double.NaN)),
                body.Potential is null ? 0 : 1, solution.Charges[i], solution.Potentials[i],
                .. Components(solution.Forces[i]), .. Components(solution.Torques[i]),
                .. Components(i < solution.Dipoles.Count ? solution.Dipoles[i] : double.NaN * Vector3D.UnitX),
                .. ErrorsOf(solution, body),
                EnumNames.NameOf(solution.Method), solution.Converged ? 1 : 0, unit, Version,
            ];
        }

        CsvFile.Write(path, columns, bodies.Select(Row));
    }

    private static double[] Components(Vector3D vector) => [vector.X, vector.Y, vector.Z];

    /// <summary>Returns the estimated errors in the units of their quantities. What was given has none.</summary>
    private static double[] ErrorsOf(Solution solution, Conductor body)
    {
        double ofPotentials = solution.ErrorEstimate?.PotentialMatrix ?? double.NaN;
        double ofForces = solution.ErrorEstimate?.Forces ?? double.NaN;
        return
        [
            body.Potential is null ? 0 : ofPotentials * solution.ChargeScale,
            body.Potential is null ? ofPotentials * solution.PotentialScale : 0,
            ofForces * solution.ForceScale,
            ofForces * solution.TorqueScale,
        ];
    }

    /// <summary>Returns the sizes and the orientation of a body, by column.</summary>
    private static Dictionary<string, double> FormOf(Conductor body)
    {
        Dictionary<string, double> cells = [];
        void Add(string[] columns, double[] values)
        {
            foreach ((string column, double value) in columns.Zip(values))
            {
                cells.Add(column, value);
            }
        }

        Shape solid = body.Shape.Filled;
        foreach ((string key, double[] values) in ShapeKeys.SizesOf(solid))
        {
            Add(key switch { "semiAxes" => ColumnNames.SemiAxes, "size" => ColumnNames.Size, _ => [key] }, values);
        }

        if (body.Shape is HollowShape)
        {
            cells.Add("hollow", 1);
        }

        if (solid.Meridian is null)
        {
            Add(ColumnNames.Quaternion, Quaternions.Of(body.Orientation));
        }
        else if (solid is not Sphere)
        {
            Add(ColumnNames.Axis, Components(body.Orientation.Z));
        }

        return cells;
    }
}
