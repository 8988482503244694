namespace GpuBim.Kernels.Operators;

/// <summary>The double-layer kernel n·r/|r|³, with r = x − y from source to target.</summary>
internal static class DoubleLayer
{
    [MethodImpl(AggressiveInlining)]
    public static T Evaluate<T>(Vec3<T> r, Vec3<T> n)
        where T : struct, ILane<T> => n.Dot(r) * T.InverseSqrtCubed(r.Dot(r));
}

/// <summary>Whose normal enters the kernel.</summary>
internal interface ILayerForm
{
    /// <summary>The target's normal gives the adjoint operator; the source's gives the double layer itself.</summary>
    static abstract bool IsAdjoint { get; }
}

internal readonly struct TargetNormal : ILayerForm
{
    public static bool IsAdjoint => true;
}

internal readonly struct SourceNormal : ILayerForm
{
    public static bool IsAdjoint => false;
}
