namespace GpuBim.Kernels.Forces;

/// <summary>A force and a torque that are being summed.</summary>
internal struct Wrench<T>
    where T : struct, ILane<T>
{
    /// <summary>The doubles that a block writes: three rows of force, then three of torque.</summary>
    public const int BlockLength = 6 * Block.Size;

    private Vec3<T> force, torque;

    [MethodImpl(AggressiveInlining)]
    public void Add(Vec3<T> moreForce, Vec3<T> moreTorque)
    {
        force += moreForce;
        torque += moreTorque;
    }

    [MethodImpl(AggressiveInlining)]
    public readonly void Store<TView>(TView output, int block, int lane)
        where TView : struct, IView<T>
    {
        force.Store(output, block * BlockLength + lane);
        torque.Store(output, block * BlockLength + 3 * Block.Size + lane);
    }
}
