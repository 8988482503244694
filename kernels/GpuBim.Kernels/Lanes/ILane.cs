namespace GpuBim.Kernels.Lanes;

/// <summary>
/// Represents numbers that are computed side by side: one in a GPU thread, several in a CPU's vector register. Every formula is
/// written once against this type.
/// </summary>
internal interface ILane<T>
    where T : struct, ILane<T>
{
    /// <summary>Tells whether the numbers are floats instead of doubles.</summary>
    static abstract bool IsFloat { get; }

    static abstract implicit operator T(double value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    /// <summary>Returns a b + c, fused where the hardware allows.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>Returns a b − c, fused where the hardware allows.</summary>
    static abstract T MultiplySubtract(T a, T b, T c);

    /// <summary>Returns the larger of two numbers, neither of which is NaN.</summary>
    static abstract T Max(T a, T b);

    /// <summary>Returns 1 where x is positive, and 0 elsewhere.</summary>
    static abstract T Step(T x);

    /// <summary>Returns x^(−1/2).</summary>
    static abstract T InverseSqrt(T x);

    /// <summary>Returns x^(−3/2).</summary>
    static abstract T InverseSqrtCubed(T x);

    /// <summary>
    /// Returns x^(−1/2) for a number within the range of floats. A lane whose roots wait for a divider may find this one without
    /// it, so that a loop which takes both kinds keeps more of the processor busy.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    static virtual T InverseSqrtInFloatRange(T x) => T.InverseSqrt(x);
}
