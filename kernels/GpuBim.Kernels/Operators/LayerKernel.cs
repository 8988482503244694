namespace GpuBim.Kernels.Operators;

/// <summary>
/// Evaluates the double-layer kernel n·r/|r|³, or the single layer's 1/|r|, with r = x − y from source to target. It is taken in
/// two steps, so that a loop can start on several sources before it needs the first root.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct LayerKernel<T, TForm>(Vec3<T> r, Vec3<T> n)
    where T : struct, ILane<T>
    where TForm : struct, ILayerForm
{
    private readonly T square = r.Dot(r), projection = TForm.HasNormal ? n.Dot(r) : default;

    public T Value
    {
        [MethodImpl(AggressiveInlining)]
        get => TForm.HasNormal ? projection * T.InverseSqrtCubed(square) : T.InverseSqrt(square);
    }

    /// <summary>
    /// Gets the same, if |r|² is within the range of floats. The double layer has no multipliers to spare for it.
    /// </summary>
    public T ValueInFloatRange
    {
        [MethodImpl(AggressiveInlining)]
        get => TForm.HasNormal ? projection * T.InverseSqrtCubed(square) : T.InverseSqrtInFloatRange(square);
    }
}

/// <summary>Selects whose normal enters the kernel, if any.</summary>
internal interface ILayerForm
{
    static abstract bool HasNormal { get; }

    /// <summary>The source's normal gives the double layer itself; the target's gives its adjoint.</summary>
    static abstract bool IsAtSource { get; }
}

internal readonly struct TargetNormal : ILayerForm
{
    public static bool HasNormal => true;

    public static bool IsAtSource => false;
}

internal readonly struct SourceNormal : ILayerForm
{
    public static bool HasNormal => true;

    public static bool IsAtSource => true;
}

internal readonly struct NoNormal : ILayerForm
{
    public static bool HasNormal => false;

    public static bool IsAtSource => false;
}
