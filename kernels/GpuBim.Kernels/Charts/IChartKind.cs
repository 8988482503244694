namespace GpuBim.Kernels.Charts;

/// <summary>Which of the two kinds of <see cref="Chart"/> a mesh has; a type, so that the compiler sees a constant.</summary>
internal interface IChartKind
{
    static abstract bool IsRational { get; }
}

internal readonly struct OnEllipsoid : IChartKind
{
    public static bool IsRational => false;
}

internal readonly struct OnFace : IChartKind
{
    public static bool IsRational => true;
}
