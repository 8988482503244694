using GpuBim.Kernels.Operators;

namespace GpuBim.Kernels.Rings;

/// <summary>
/// The weights ∫ n·E(x; s) (1 + βu) Tₖ(u) du of a block of targets on one panel of a spheroid's meridian. The meridian is
/// r = 2bs/(1 + s²) at depth ζ = 2as²/(1 + s²) below a pole, and u is linear in s. Each target is given relative to its foot s₀,
/// and the integral runs from there to either end, with differences formed from s − s₀ so that the narrowest gap keeps its
/// digits.
/// <para>Plan: for each task a header (a, b, the middle and half-width in s, β, and the start and end of the rule for each side),
/// then rows of s₀, the r and ζ components of x − y(s₀), the target's radius, the r and ζ components of n, and the signed length
/// of each side. Weights: the rules, as pairs of node and weight on [0, 1].</para>
/// <para>Output: <paramref name="order"/> rows for each task.</para>
/// </summary>
internal readonly struct RingIntegrals(int order) : IKernel
{
    public const int HeaderLength = 16, Rows = 8, TaskLength = HeaderLength + Rows * Block.Size;

    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        (TView plan, TView rules) = (data.Plan, data.Weights);
        int task = block * TaskLength, rows = task + HeaderLength + lane, output = block * order * Block.Size + lane;
        T foot = plan.Load(rows), perWidth = 1 / plan[task + 3];
        LineMoments<T> moments = default;
        for (int side = 0; side < 2; side++)
        {
            T length = plan.Load(rows + (6 + side) * Block.Size);
            int end = (int)plan[task + 6 + 2 * side];
            for (int node = (int)plan[task + 5 + 2 * side]; node < end; node += 2)
            {
                T step = length * rules[node], u = (foot - plan[task + 2] + step) * perWidth;
                T weight = length * perWidth * ((2 * side - 1) * rules[node + 1]) * T.MultiplyAdd(plan[task + 4], u, 1.0);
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
        T s = foot + step, inverse = 2.0 / T.MultiplyAdd(s, s, 1.0), common = step * inverse / T.MultiplyAdd(foot, foot, 1.0);
        T dr = plan.Load(rows + Block.Size) - common * plan[task + 1] * (1.0 - foot * s);
        T dz = plan.Load(rows + 2 * Block.Size) - common * plan[task] * (foot + s);
        return RingField.Along(
            plan.Load(rows + 3 * Block.Size),
            s * inverse * plan[task + 1],
            dr,
            dz,
            plan.Load(rows + 4 * Block.Size),
            plan.Load(rows + 5 * Block.Size));
    }
}
