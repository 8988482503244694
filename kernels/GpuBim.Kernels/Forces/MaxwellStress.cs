using GpuBim.Kernels.Charts;
using GpuBim.Kernels.Operators;

namespace GpuBim.Kernels.Forces;

/// <summary>
/// Force and torque from Maxwell's stress 2πσ²n on rectangles of an ellipsoid's patches, along the body's own axes. With μ the
/// charge per solid angle of v, the force is 2π ∫ μ² A⁻¹v/(det A |A⁻¹v|²) dΩ. A lone body has a uniform μ₀ and feels nothing, so
/// μ₀² is left out, which keeps the digits of a weak force.
/// <para>Geometry: the <see cref="Chart"/> records. Weights: the Gauss rule on [0, 1], its nodes and then its weights.</para>
/// <para>Plan: for each rectangle, its chart, its patch's place in Input, μ₀, and the start and width in u and in v.</para>
/// <para>
/// Input: the Chebyshev coefficients of (μ − μ₀) dΩ/((1 + βu) du dv). Output: for each block, rows of force and torque.
/// </para>
/// </summary>
internal readonly struct MaxwellStress(int order) : IKernel
{
    /// <summary>The Gauss nodes along each side of a rectangle; an item is one line of them.</summary>
    public const int Nodes = 16, BlocksPerRectangle = Nodes / Block.Size, RectangleLength = 7;

    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        (TView plan, TView rule) = (data.Plan, data.Weights);
        int rectangle = block / BlocksPerRectangle * RectangleLength, node = block % BlocksPerRectangle * Block.Size + lane;
        int chart = (int)plan[rectangle];
        T u = T.MultiplyAdd(plan[rectangle + 4], rule.Load(node), plan[rectangle + 3]);
        T area = rule.Load(Nodes + node) * (plan[rectangle + 4] * plan[rectangle + 6]);
        Vec3<T> pole = Vec3<T>.Shared(data.Geometry, chart + Chart.Pole),
            axes = Vec3<T>.Shared(data.Geometry, chart + Chart.SemiAxes);
        ChartLine<T> alongV = default, alongU = default;
        alongV.Fix(data.Geometry, chart, Chart.StrideU, u);
        Wrench<T> sum = default;
        for (int k = 0; k < Nodes; k++)
        {
            T v = plan[rectangle + 5] + plan[rectangle + 6] * rule[k];
            alongU.Fix(data.Geometry, chart, Chart.StrideV, v);
            T departure = Series(data.Input, (int)plan[rectangle + 1], u, v)
                * T.MultiplyAdd(data.Geometry[chart + Chart.Taper], u, 1.0);
            Vec3<T> w = pole + alongV.At(v), tangents = alongU.Slope(u).Cross(alongV.Slope(v));
            AddStress(ref sum, axes, w, w.Dot(tangents), departure, plan[rectangle + 2], area * rule[Nodes + k]);
        }

        sum.Store(data.Output, block, lane);
    }

    /// <summary>Adds the point v = unit(w), where <paramref name="volume"/> = w·(w_u × w_v) = ±|w|³ dΩ/(du dv).</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void AddStress<T>(ref Wrench<T> sum, Vec3<T> axes, Vec3<T> w, T volume, T departure, T lone, T weight)
        where T : struct, ILane<T>
    {
        T inverse = T.InverseSqrt(w.Dot(w)), signed = volume * inverse * inverse * inverse;
        Vec3<T> v = inverse * w;
        Vec3<T> normal = v.Times(new(axes.Y * axes.Z, axes.Z * axes.X, axes.X * axes.Y));
        T excess = departure * (departure * T.InverseSqrt(signed * signed) + lone + lone);
        T stress = weight * excess * (2 * Math.PI) / normal.Dot(normal);

        // Av × normal, factored so that there is exactly no torque about an axis of revolution.
        Vec3<T> squares = axes.Times(axes);
        var unequal = new Vec3<T>(squares.Y - squares.Z, squares.Z - squares.X, squares.X - squares.Y);
        sum.Add(stress * normal, stress * axes.Times(unequal).Times(new(v.Y * v.Z, v.Z * v.X, v.X * v.Y)));
    }

    [MethodImpl(AggressiveOptimization)]
    private T Series<T, TView>(TView coefficients, int at, T u, T v)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        T sum = 0.0;
        var inU = new Chebyshev<T>(u, 1.0);
        for (int i = 0; i < order; i++)
        {
            var inV = new Chebyshev<T>(v, inU.Next());
            for (int j = 0; j < order; j++)
            {
                sum = T.MultiplyAdd(inV.Next(), coefficients[at + i * order + j], sum);
            }
        }

        return sum;
    }
}
