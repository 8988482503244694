namespace GpuBim.Kernels.Operators;

/// <summary>
/// The double-layer kernel n·r/|r|³, with r = x − y from source to target. It is taken in two steps, so that a loop can start on
/// several sources before it needs the first root.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct DoubleLayer<T>(Vec3<T> r, Vec3<T> n)
    where T : struct, ILane<T>
{
    private readonly T square = r.Dot(r), projection = n.Dot(r);

    public T Value
    {
        [MethodImpl(AggressiveInlining)]
        get => projection * T.InverseSqrtCubed(square);
    }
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
