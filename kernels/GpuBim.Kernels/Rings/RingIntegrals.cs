using GpuBim.Kernels.Near;

namespace GpuBim.Kernels.Rings;

/// <summary>
/// Computes the weights ∫ k(x; s) (1 + βu) Tₖ(u) du of a block of targets on one panel of a meridian, where k is the field along
/// n of the ring at s, or its potential. The meridian is y = y₀ + (sA + s²B)/(1 + bs²), and u is linear in s. Each target is
/// given relative to its foot s₀, and the integral runs from there to either end, with differences formed from s − s₀ so that
/// the narrowest gap keeps its digits.
/// <para>Plan: for each task a header, laid out by the constants below; then rows of s₀, the r and z components of x − y(s₀), the
/// target's radius, the r and z components of n, and the signed length of each side. Weights: the rules, as pairs of node and
/// weight on [0, 1].</para>
/// <para>Output: <paramref name="order"/> rows for each task.</para>
/// </summary>
internal readonly struct RingIntegrals(int order) : IKernel
{
    public const int HeaderLength = 16, Rows = 8, TaskLength = HeaderLength + Rows * Block.Size;

    /// <summary>
    /// These offsets in the header locate the radius of y₀, the r and z components of A and of B, b, the middle and half-width of
    /// the panel in s, β, the factor of the potential, and the rule of each side.
    /// </summary>
    private const int Radius = 0, A = 1, B = 3, Bend = 5, Middle = 6, HalfWidth = 7, Taper = 8, Single = 9, Rules = 10;

    /// <summary>
    /// These offsets after the header locate the rows of x − y(s₀) and of the target's radius. The row of s₀ comes first.
    /// </summary>
    private const int ApartR = Block.Size, ApartZ = 2 * Block.Size, TargetRadius = 3 * Block.Size;

    /// <summary>These offsets after the header locate the rows of n.</summary>
    private const int DirectionR = 4 * Block.Size, DirectionZ = 5 * Block.Size;

    /// <summary>The rows of the lengths of the two sides start at this row.</summary>
    private const int FirstLengthRow = 6;

    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        TView plan = data.Plan;
        TView rules = data.Weights;
        int task = block * TaskLength;
        int rows = task + HeaderLength + lane;
        int output = block * order * Block.Size + lane;
        T foot = plan.Load(rows);
        T perWidth = 1 / plan[task + HalfWidth];
        LineMoments<T> moments = default;
        for (int side = 0; side < 2; side++)
        {
            T length = plan.Load(rows + (FirstLengthRow + side) * Block.Size);
            int end = (int)plan[task + Rules + 2 * side + 1];
            for (int node = (int)plan[task + Rules + 2 * side]; node < end; node += 2)
            {
                T step = length * rules[node];
                T u = (foot - plan[task + Middle] + step) * perWidth;
                T weight = length * perWidth * ((2 * side - 1) * rules[node + 1]) * T.MultiplyAdd(plan[task + Taper], u, 1.0);
                moments.Add(weight * Field(plan, task, rows, foot, step), u, order);
            }
        }

        for (int k = 0; k < order; k++)
        {
            data.Output.Store(output + k * Block.Size, 0.0);
        }

        moments.AddTo(data.Output, output, Block.Size, order, 1.0);
    }

    [MethodImpl(AggressiveOptimization)]
    private static T Field<T, TView>(TView plan, int task, int rows, T foot, T step)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        T s = foot + step;
        T bend = plan[task + Bend];
        T inverse = 1.0 / T.MultiplyAdd(bend * s, s, 1.0);
        T common = step * inverse / T.MultiplyAdd(bend * foot, foot, 1.0);
        T alongA = common * (1.0 - bend * foot * s);
        T alongB = common * (foot + s);
        return RingField.Along(
            plan.Load(rows + TargetRadius),
            T.MultiplyAdd(s * inverse, T.MultiplyAdd(s, plan[task + B], plan[task + A]), plan[task + Radius]),
            plan.Load(rows + ApartR) - (alongA * plan[task + A] + alongB * plan[task + B]),
            plan.Load(rows + ApartZ) - (alongA * plan[task + A + 1] + alongB * plan[task + B + 1]),
            plan.Load(rows + DirectionR),
            plan.Load(rows + DirectionZ),
            plan[task + Single]);
    }
}
