using GpuBim.Kernels.Charts;
using static GpuBim.Kernels.Near.NearPlanLayout;

namespace GpuBim.Kernels.Near;

/// <summary>
/// Integrates the potential and the field of a known charge on one patch, at a block of targets near it. Forces and probes come
/// from these. Each block is one task with one of the densities.
/// <para>Geometry, Plan and Weights: see <see cref="PieceLines{TChart}"/>.</para>
/// <para>Input: the Chebyshev coefficients of each density in turn, with as many for each patch as it has nodes.</para>
/// <para>Output: for each task and density, a row of the potential and three of the field along the axes of the body.</para>
/// </summary>
/// <param name="firstTask">The index of Geometry at which the first task starts.</param>
/// <param name="densities">The number of densities.</param>
/// <param name="coefficients">The number of coefficients that each has.</param>
internal readonly struct NearFields<TChart>(int firstTask, int densities, int coefficients) : IFloatPairKernel
    where TChart : struct, IChartKind
{
    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        int index = block / densities;
        int density = block - index * densities;
        TView tasks = data.Geometry;
        int task = firstTask + index * NearTaskLayout.Length;
        int series = density * coefficients + tasks.Integer(task + NearTaskLayout.FirstNode);
        var sum = new DensitySum<T>(series);
        PieceLines<TChart>.AddTo<T, TView, DensitySum<T>>(ref sum, data, task, lane);
        int output = tasks.Integer(task + NearTaskLayout.Output) + density * FieldSum<T>.BlockLength + lane;
        data.Output.Store(output, sum.Total.Potential);
        new Vec3<T>(sum.Total.X, sum.Total.Y, sum.Total.Z).Store(data.Output, output + Block.Size);
    }
}

/// <summary>Adds up the potential and the field of each line, for the density whose series starts at an index of Input.</summary>
internal struct DensitySum<T>(int series) : ILineSum<T>
    where T : struct, ILane<T>
{
    public FieldSum<T> Total;

    [MethodImpl(AggressiveInlining)]
    public void Add<TView, TIntegrand>(
        ref TIntegrand integrand, in PieceLine<T> line, in PieceHeader header, in Operands<TView> data)
        where TView : struct, IView<T>
        where TIntegrand : struct, INearIntegrand<T>
    {
        LineSeries<T> density = LineSeries<T>.Of(data.Input, series, header, new(line.Outer, line.Weight));
        Total.Add(Integrate(ref integrand, ref density, line, header, data.Weights));
    }

    [MethodImpl(AggressiveOptimization)]
    private static FieldSum<T> Integrate<TView, TIntegrand>(
        ref TIntegrand integrand, ref LineSeries<T> density, in PieceLine<T> line, in PieceHeader header, TView rules)
        where TView : struct, IView<T>
        where TIntegrand : struct, INearIntegrand<T>
    {
        FieldSum<T> sum = default;
        int order = header.InnerOrder;
        int end = header.InnerEnd;
        for (int node = header.InnerStart; node < end; node += RuleNodeLength)
        {
            T inner = line.InnerAt(rules, node);
            sum.AddCharge(line.WeightAt(rules, node, inner) * density.At(inner, order), integrand.Apart(inner));
        }

        return sum;
    }
}

/// <summary>Accumulates a potential and a field.</summary>
internal struct FieldSum<T>
    where T : struct, ILane<T>
{
    /// <summary>A block of these sums takes this many doubles.</summary>
    public const int BlockLength = 4 * Block.Size;

    public T Potential;

    /// <summary>The components of the field, which are kept flat like those of a <see cref="Separation{T}"/>.</summary>
    public T X, Y, Z;

    [MethodImpl(AggressiveInlining)]
    public void Add(FieldSum<T> other)
    {
        Potential += other.Potential;
        X += other.X;
        Y += other.Y;
        Z += other.Z;
    }

    /// <summary>Adds q/|r| and q r/|r|³.</summary>
    [MethodImpl(AggressiveInlining)]
    public void AddCharge(T charge, Separation<T> r)
    {
        Vec3<T> numerator = r.Numerator;
        T root = T.InverseSqrt(numerator.Dot(numerator) + NearTarget.Tiny);
        T inverseDistance = r.Denominator * root;
        T potential = charge * inverseDistance;
        Potential += potential;
        T strength = potential * inverseDistance * root;
        X = T.MultiplyAdd(strength, numerator.X, X);
        Y = T.MultiplyAdd(strength, numerator.Y, Y);
        Z = T.MultiplyAdd(strength, numerator.Z, Z);
    }
}
