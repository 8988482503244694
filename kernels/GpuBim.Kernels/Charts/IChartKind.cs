namespace GpuBim.Kernels.Charts;

/// <summary>Names the kinds of <see cref="Chart"/>.</summary>
internal enum ChartKind
{
    Ellipsoid,
    Face,
    Tube,
}

/// <summary>Selects the kind of chart that a launch works on. It is a type, so that the compiler sees constants.</summary>
internal interface IChartKind
{
    static abstract bool IsEllipsoid { get; }

    static abstract bool IsFace { get; }
}

internal readonly struct OnEllipsoid : IChartKind
{
    public static bool IsEllipsoid => true;

    public static bool IsFace => false;
}

internal readonly struct OnFace : IChartKind
{
    public static bool IsEllipsoid => false;

    public static bool IsFace => true;
}

internal readonly struct OnTube : IChartKind
{
    public static bool IsEllipsoid => false;

    public static bool IsFace => false;
}
