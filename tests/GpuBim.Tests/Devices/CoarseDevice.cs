using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GpuBim.Devices;
using GpuBim.Kernels.Lanes;
using GpuBim.Kernels.Launching;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuBim.Tests.Devices;

/// <summary>
/// The processor posing as a card with slow doubles. What such a card would do in pairs of floats, it does in doubles that are
/// cut to 44 bits of fraction after every operation.
/// </summary>
internal sealed class CoarseDevice() : Device(VectorCpuDevice.Describe(256), threads: 1)
{
    private readonly VectorCpuDevice cpu = new(threads: 1, bits: 256);

    public int CoarseLaunches { get; private set; }

    internal override bool HasSlowDoubles => true;

    internal override DeviceBuffer Allocate(int length) => cpu.Allocate(length);

    internal override void Launch<TKernel>(
        TKernel kernel, Operands<DeviceBuffer> operands, int blocks, double pairs, CancellationToken cancellation)
    {
        if (kernel is IInFloatPairs)
        {
            CoarseLaunches++;
            cpu.Launch(new Coarsely<TKernel>(kernel), operands, blocks, pairs, cancellation);
        }
        else
        {
            cpu.Launch(kernel, operands, blocks, pairs, cancellation);
        }
    }

    /// <summary>A view of the host is only a pointer, whatever its lane.</summary>
    private readonly struct Coarsely<TKernel>(TKernel kernel) : IKernel
        where TKernel : unmanaged, IKernel
    {
        public void Run<T, TView>(int block, int lane, Operands<TView> data)
            where T : struct, ILane<T>
            where TView : struct, IView<T> =>
            kernel.Run<Coarse, HostView<Coarse>>(block, lane, Unsafe.As<Operands<TView>, Operands<HostView<Coarse>>>(ref data));
    }

    private readonly struct Coarse(Vector256<double> value) : ILane<Coarse>
    {
        private readonly Vector256<double> value = value;

        public static bool IsFloat => false;

        [MethodImpl(AggressiveInlining)]
        public static implicit operator Coarse(double value) => new(Vector256.Create(value));

        [MethodImpl(AggressiveInlining)]
        public static Coarse operator +(Coarse a, Coarse b) => new(Cut(a.value) + Cut(b.value));

        [MethodImpl(AggressiveInlining)]
        public static Coarse operator -(Coarse a, Coarse b) => new(Cut(a.value) - Cut(b.value));

        [MethodImpl(AggressiveInlining)]
        public static Coarse operator *(Coarse a, Coarse b) => new(Cut(a.value * b.value));

        public static Coarse operator /(Coarse a, Coarse b) => new(Cut(a.value / b.value));

        [MethodImpl(AggressiveInlining)]
        public static Coarse MultiplyAdd(Coarse a, Coarse b, Coarse c) => new(Cut(a.value * b.value) + Cut(c.value));

        [MethodImpl(AggressiveInlining)]
        public static Coarse MultiplySubtract(Coarse a, Coarse b, Coarse c) => new(Cut(a.value * b.value) - Cut(c.value));

        public static Coarse Max(Coarse a, Coarse b) => new(Vector256.Max(a.value, b.value));

        public static Coarse Step(Coarse x) => new(Vector256.GreaterThan(x.value, default) & Vector256<double>.One);

        [MethodImpl(AggressiveInlining)]
        public static Coarse InverseSqrt(Coarse x) => new(Cut(Vector256<double>.One / Vector256.Sqrt(x.value)));

        [MethodImpl(AggressiveInlining)]
        public static Coarse InverseSqrtCubed(Coarse x) => new(Cut(Vector256<double>.One / (x.value * Vector256.Sqrt(x.value))));

        [MethodImpl(AggressiveInlining)]
        private static Vector256<double> Cut(Vector256<double> x) => x & Vector256.Create(-1L << 8).AsDouble();
    }
}
