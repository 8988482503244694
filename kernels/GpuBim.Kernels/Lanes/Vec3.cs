namespace GpuBim.Kernels.Lanes;

/// <summary>Holds a vector in space in each lane.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Vec3<T>(T x, T y, T z)
    where T : struct, ILane<T>
{
    public readonly T X = x, Y = y, Z = z;

    [MethodImpl(AggressiveInlining)]
    public static Vec3<T> operator +(Vec3<T> a, Vec3<T> b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(AggressiveInlining)]
    public static Vec3<T> operator -(Vec3<T> a, Vec3<T> b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(AggressiveInlining)]
    public static Vec3<T> operator *(T s, Vec3<T> a) => new(s * a.X, s * a.Y, s * a.Z);

    /// <summary>Returns the same vector in every lane, from three consecutive numbers.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vec3<T> Shared<TView>(TView view, int at)
        where TView : struct, IView<T> => new(view.Shared(at), view.Shared(at, 1), view.Shared(at, 2));

    /// <summary>Loads each lane's own vector, from three consecutive rows of a block.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vec3<T> Load<TView>(TView view, int at)
        where TView : struct, IView<T> => new(view.Load(at), view.Load(at + Block.Size), view.Load(at + 2 * Block.Size));

    [MethodImpl(AggressiveInlining)]
    public void Store<TView>(TView view, int at)
        where TView : struct, IView<T>
    {
        view.Store(at, X);
        view.Store(at + Block.Size, Y);
        view.Store(at + 2 * Block.Size, Z);
    }

    /// <summary>Returns s × this + c.</summary>
    [MethodImpl(AggressiveInlining)]
    public Vec3<T> MultiplyAdd(T s, Vec3<T> c) =>
        new(T.MultiplyAdd(X, s, c.X), T.MultiplyAdd(Y, s, c.Y), T.MultiplyAdd(Z, s, c.Z));

    [MethodImpl(AggressiveInlining)]
    public T Dot(Vec3<T> b) => T.MultiplyAdd(X, b.X, T.MultiplyAdd(Y, b.Y, Z * b.Z));

    [MethodImpl(AggressiveInlining)]
    public Vec3<T> Cross(Vec3<T> b) => new(Y * b.Z - Z * b.Y, Z * b.X - X * b.Z, X * b.Y - Y * b.X);

    /// <summary>Returns the product with the diagonal matrix that holds b.</summary>
    [MethodImpl(AggressiveInlining)]
    public Vec3<T> Times(Vec3<T> b) => new(X * b.X, Y * b.Y, Z * b.Z);
}
