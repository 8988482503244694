using GpuBim.Kernels.Charts;

namespace GpuBim.Kernels.Operators;

/// <summary>
/// A target x = c + A u as a patch of the ellipsoid y = c + A v sees it. With Δ = u − v, either form of the kernel is
/// (m·Δ + q |Δ|² + e)/|AΔ|³, and on the target's own body only q remains, so that nothing cancels as y nears x.
/// Its rows are u − pole, m, q and e.
/// </summary>
internal struct NearTarget<T>
    where T : struct, ILane<T>
{
    public const int Rows = 8;

    /// <summary>Below any real distance; a node that rounding puts on the target then counts as 0, not as 0/0.</summary>
    private const double Tiny = 1e-200;

    private Vec3<T> offset, linear, pole, squaredAxes;
    private T quadratic, constant;

    [MethodImpl(AggressiveOptimization)]
    public void Load<TView>(TView plan, int at, TView charts, int chart)
        where TView : struct, IView<T>
    {
        offset = Vec3<T>.Load(plan, at);
        linear = Vec3<T>.Load(plan, at + 3 * Block.Size);
        quadratic = plan.Load(at + 6 * Block.Size);
        constant = plan.Load(at + 7 * Block.Size);
        pole = Vec3<T>.Shared(charts, chart + Chart.Pole);
        Vec3<T> semiAxes = Vec3<T>.Shared(charts, chart + Chart.SemiAxes);
        squaredAxes = semiAxes.Times(semiAxes);
    }

    /// <summary>The kernel for the source at v = unit(pole + δ).</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly T Kernel(Vec3<T> delta)
    {
        Vec3<T> apart = offset - Chart.Offset(pole, delta), squares = apart.Times(apart);
        T numerator = T.MultiplyAdd(quadratic, squares.X + squares.Y + squares.Z, linear.Dot(apart) + constant);
        return numerator * T.InverseSqrtCubed(squares.Dot(squaredAxes) + Tiny);
    }
}
