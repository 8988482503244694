namespace GpuBim;

/// <summary>The unit of a scene's lengths. With one, all other quantities are in SI units.</summary>
public enum LengthUnit
{
    /// <summary>m.</summary>
    Meter,

    /// <summary>cm.</summary>
    Centimeter,

    /// <summary>mm.</summary>
    Millimeter,

    /// <summary>µm.</summary>
    Micrometer,

    /// <summary>nm.</summary>
    Nanometer,
}
