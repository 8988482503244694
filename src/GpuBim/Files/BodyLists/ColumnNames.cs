using System.Text.RegularExpressions;

namespace GpuBim.Files.BodyLists;

/// <summary>Names the columns that a file of bodies may have, and tells them from their headings.</summary>
internal static partial class ColumnNames
{
    /// <summary>The column in which <see cref="BodyCsv"/> states the version of its format.</summary>
    public const string Version = "gpubimCsv";

    public static string[] Center { get; } = ["x", "y", "z"];

    public static string[] SemiAxes { get; } = ["semiAxisX", "semiAxisY", "semiAxisZ"];

    /// <summary>These are the semi-axes too, in a row that has no kappa.</summary>
    public static string[] Abc { get; } = ["a", "b", "c"];

    /// <summary>These are LAMMPS's names for the three diameters of an ellipsoid.</summary>
    public static string[] Diameters { get; } = ["shapex", "shapey", "shapez"];

    public static string[] Size { get; } = ["sizeX", "sizeY", "sizeZ"];

    public static string[] Axis { get; } = ["axisX", "axisY", "axisZ"];

    public static string[] Quaternion { get; } = ["quatw", "quati", "quatj", "quatk"];

    /// <summary>The columns that size a shape, and are lengths.</summary>
    public static string[] Lengths { get; } =
        ["radius", "diameter", .. Abc, .. SemiAxes, .. Diameters, .. Size, "length", "majorRadius", "minorRadius"];

    /// <summary>The columns that size a shape.</summary>
    public static string[] Sizes { get; } = [.. Lengths, "kappa", "sides"];

    /// <summary>The columns that hold numbers.</summary>
    public static string[] Numbers { get; } = [.. Center, .. Sizes, .. Axis, .. Quaternion, "charge", "potential"];

    public static string[] All { get; } = [.. Numbers, "shape", "hollow", "held", "name", "id", "type", "lengthUnit", Version];

    /// <summary>Returns the column that a heading names, in any case and with any punctuation; or null.</summary>
    public static string? Of(string heading)
    {
        string word = string.Concat(UnitInBrackets().Replace(heading, "").Where(char.IsLetterOrDigit)).ToLowerInvariant();
        return word switch
        {
            "centerx" or "centrex" or "positionx" or "posx" => "x",
            "centery" or "centrey" or "positiony" or "posy" => "y",
            "centerz" or "centrez" or "positionz" or "posz" => "z",
            "r" => "radius",
            "q" => "charge",
            "\u03BA" => "kappa",
            "qw" or "orientationw" => "quatw",
            "qx" or "orientationx" => "quati",
            "qy" or "orientationy" => "quatj",
            "qz" or "orientationz" => "quatk",
            _ => Array.Find(All, name => name.Equals(word, StringComparison.OrdinalIgnoreCase)),
        };
    }

    /// <summary>Returns the unit of a heading such as "x (mm)", or null. The index in "c_q[1]" is no unit.</summary>
    public static string? UnitIn(string heading) =>
        UnitInBrackets().Match(heading) is { Success: true } match ? match.Groups["unit"].Value.Trim() : null;

    [GeneratedRegex(@"[(\[](?!\d+\])(?<unit>[^()\[\]]+)[)\]]$")]
    private static partial Regex UnitInBrackets();
}
