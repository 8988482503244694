namespace GpuBim.Kernels.Launching;

/// <summary>Holds the buffers of a launch. Each kernel states their layout; one that it does not use may be any buffer.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Operands<TBuffer>(TBuffer geometry, TBuffer plan, TBuffer weights, TBuffer input, TBuffer output)
{
    public readonly TBuffer Geometry = geometry, Plan = plan, Weights = weights, Input = input, Output = output;
}
