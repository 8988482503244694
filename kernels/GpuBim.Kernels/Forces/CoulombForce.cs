namespace GpuBim.Kernels.Forces;

/// <summary>
/// Force and torque as ∮ σ E and ∮ σ (x − c) × E, with E the field of the other bodies. Far apart, this keeps the digits that
/// cancel in Maxwell's stress.
/// <para>
/// Geometry: for each target block, rows of position, of x − c and of charge. Input: each source's position and charge.
/// </para>
/// <para>Plan: for each block of work, its target block and a range of sources. Output: rows of force and torque.</para>
/// </summary>
internal readonly struct CoulombForce : IKernel
{
    public const int TargetRows = 7, SourceLength = 4, TaskLength = 3;

    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        int target = (int)data.Plan[block * TaskLength] * TargetRows * Block.Size + lane;
        int end = (int)data.Plan[block * TaskLength + 2];
        Vec3<T> x = Vec3<T>.Load(data.Geometry, target), field = default;
        for (int source = (int)data.Plan[block * TaskLength + 1]; source < end; source++)
        {
            Vec3<T> r = x - Vec3<T>.Shared(data.Input, source * SourceLength);
            field = r.MultiplyAdd(T.InverseSqrtCubed(r.Dot(r)) * data.Input[source * SourceLength + 3], field);
        }

        Vec3<T> force = data.Geometry.Load(target + 6 * Block.Size) * field;
        Wrench<T> sum = default;
        sum.Add(force, Vec3<T>.Load(data.Geometry, target + 3 * Block.Size).Cross(force));
        sum.Store(data.Output, block, lane);
    }
}
