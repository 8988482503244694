namespace GpuBim;

/// <summary>The form of a conductor, centred on the origin, before it is turned and placed.</summary>
public abstract class Shape
{
    private protected Shape()
    {
    }

    /// <summary>The greatest distance from the centre to the surface: for an ellipsoid, its longest semi-axis.</summary>
    public abstract double OuterRadius { get; }
}
