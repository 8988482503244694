using System.Buffers.Binary;
using System.Runtime.Intrinsics;
using GpuBim.Files;
using static System.FormattableString;

namespace GpuBim.Tables;

/// <summary>
/// The JSON form of a table. Its checksum is of the numbers, so the file survives any change of layout or encoding.
/// </summary>
internal static class TableFile
{
    /// <summary>Rises with any change to <see cref="GapCoordinates"/>, <see cref="ExcessBasis"/> or the layout.</summary>
    private const int NewestVersion = 2;

    private const string FormatName = "gpubim table";

    private const string Cure = "copy it again, or rebuild it with gpubim tabulate.";

    /// <summary>Version 2 adds these two keys for a second spheroid. Each row then states the degrees of its function.</summary>
    private const string SecondKappa = "secondKappa", DegreesOfRows = "degrees";

    private static readonly string[] Scalars =
        ["kappa", "gamma", "tol", "potentialMatrixError", "forceError", "chargeShareError", "fittedSolves", "unfittedSolves"];

    private static readonly string[] Series = ["e11", "e12", "e22", "m"];

    public static IReadOnlyList<string> Keys { get; } =
        ["format", "tool", "checksum", .. Scalars, SecondKappa, .. Series, DegreesOfRows];

    /// <summary>A table with a sphere is written as version 1, so that every release reads it.</summary>
    public static int VersionFor(GapCoordinates coordinates) => coordinates.HasTwist ? 2 : 1;

    public static string Format(PairTable table)
    {
        TableCheck check = table.Check;
        ErrorEstimate error = table.Check.Error;
        double[] scalars =
        [
            table.Kappa, table.Gamma, table.Tolerance, error.PotentialMatrix, error.Forces, check.ChargeShareError, check.Fitted,
            check.Unfitted,
        ];
        double[][][] series =
            [.. Series.Select((_, lane) => table.Series.Rows.Select(row => Coefficients(row.Terms, lane)).ToArray())];
        if (table.Series.Coordinates.HasTwist)
        {
            static double[] Numbers(Degrees row) => [row.Tilt, row.SecondTilt, row.Twist];
            scalars = [.. scalars, table.SecondKappa];
            series = [.. series, [.. table.Series.Rows.Select(row => Numbers(row.Degrees))]];
        }

        static string Number(double value) => Invariant($"{value + 0:r}");
        static string Rows(double[][] rows) =>
            string.Join(",\n", rows.Select(row => $"    [{string.Join(", ", row.Select(Number))}]"));
        string[] members =
        [
            new FormatStamp(FormatName, VersionFor(table.Series.Coordinates)).Members,
            .. Scalars.Append(SecondKappa).Zip(scalars, (key, value) => $"\"{key}\": {Number(value)}"),
            $"\"checksum\": \"{Checksum(scalars, series)}\"",
            .. Series.Append(DegreesOfRows).Zip(series, (key, rows) => $"\"{key}\": [\n{Rows(rows)}\n  ]"),
        ];
        return $"{{\n  {string.Join(",\n  ", members)}\n}}\n";
    }

    public static PairTable Read(string path) => Parse(TextFile.Read(path, JsonInput.LargestMebibytes), path);

    public static PairTable Parse(string text, string? path)
    {
        JsonFields fields = Intact(() => JsonInput.Parse(text, path).Fields());
        if (fields.Optional("format") is not { Kind: JsonKind.Quoted } format || format.Text() != FormatName)
        {
            throw new Place(path).Error("this is not a table; give a file that gpubim tabulate wrote.");
        }

        fields.AllowInFile("a table", NewestVersion, Keys);
        return Intact(() => Read(fields, new(path)));

        // The JSON layer says where the damage is, but its cures are for files that people type.
        static T Intact<T>(Func<T> read)
        {
            try
            {
                return read();
            }
            catch (InvalidInputException error)
            {
                int cure = error.Message.LastIndexOf(';');
                string cause = cure < 0 ? error.Message.TrimEnd('.') : error.Message[..cure];
                throw new InvalidInputException($"{cause}, so the table is damaged; {Cure}", error);
            }
        }
    }

    private static PairTable Read(JsonFields fields, Place place)
    {
        JsonInput Member(string key) => fields.Optional(key) ?? throw place.Error($"\"{key}\" is missing.");
        static double[] Row(JsonInput row) => [.. row.Items().Select(item => item.Number())];
        bool hasTwist = (fields.Optional(SecondKappa) ?? fields.Optional(DegreesOfRows)) is not null;
        string[] scalarKeys = hasTwist ? [.. Scalars, SecondKappa] : Scalars;
        string[] seriesKeys = hasTwist ? [.. Series, DegreesOfRows] : Series;
        double[] scalars = [.. scalarKeys.Select(key => Member(key).Number())];
        double[][][] series = [.. seriesKeys.Select(key => Member(key).Items().Select(Row).ToArray())];
        if (!Member("checksum").Text().Trim().Equals(Checksum(scalars, series), StringComparison.OrdinalIgnoreCase))
        {
            throw place.Error("the numbers do not match their checksum.");
        }

        double[][] e11 = series[0];
        double[][] e12 = series[1];
        double[][] e22 = series[2];
        double[][] m = series[3];
        bool Fits(int j) => e11[j].Length + m[j].Length <= ExcessBasis.MaxFunctions
            && (e12[j].Length, e22[j].Length, m[j].Length) == (e11[j].Length, e11[j].Length, ExcessBasis.Logarithms);
        double[][] degrees = hasTwist ? series[^1] : [.. m.Select((_, j) => new double[] { j, 0, 0 })];
        static bool AreDegrees(double[] row) =>
            row.Length == 3 && row.All(degree => double.IsInteger(degree) && degree is >= 0 and < ExcessBasis.MaxFunctions);
        if (m.Length == 0
            || !degrees.All(AreDegrees)
            || series.Any(rows => rows.Length != m.Length)
            || !Enumerable.Range(0, m.Length).All(Fits))
        {
            throw place.Error("the rows of coefficients have the wrong lengths.");
        }

        Vector256<double>[] Terms(int j) =>
        [
            .. m[j].Select(value => Vector256.Create(0, 0, 0, value)),
            .. e11[j].Select((value, i) => Vector256.Create(value, e12[j][i], e22[j][i], 0)),
        ];
        var check = new TableCheck(new(scalars[3], scalars[4]), scalars[5], (int)scalars[6], (int)scalars[7]);
        var coordinates = new GapCoordinates(scalars[0], scalars[1], hasTwist ? scalars[^1] : 1);
        (Degrees, Vector256<double>[]) RowAt(double[] row, int j) => (new((int)row[0], (int)row[1], (int)row[2]), Terms(j));
        return new(new(coordinates, [.. degrees.Select(RowAt)]), scalars[2], check);
    }

    /// <summary>The coefficients of one series in a row: m has the logarithms, and the others the polynomials.</summary>
    private static double[] Coefficients(Vector256<double>[] row, int lane) =>
        Array.ConvertAll(
            lane == ExcessBasis.LaneOfM ? row[..ExcessBasis.Logarithms] : row[ExcessBasis.Logarithms..], term => term[lane]);

    /// <summary>
    /// CRC-32C of the little-endian doubles: the scalars, then each row after its length. Adding 0 turns −0 into 0.
    /// </summary>
    private static string Checksum(double[] scalars, double[][][] series)
    {
        uint sum = 0;
        Span<byte> bytes = stackalloc byte[sizeof(double)];
        foreach (double value in scalars.Concat(series.SelectMany(rows => rows).SelectMany(row => row.Prepend(row.Length))))
        {
            BinaryPrimitives.WriteDoubleLittleEndian(bytes, value + 0);
            sum = StoredRecord.Checksum(bytes, sum);
        }

        return $"crc32c-{sum:x8}";
    }
}
