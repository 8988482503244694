using GpuBim.Kernels.Charts;
using static GpuBim.Kernels.Near.NearPlanLayout;

namespace GpuBim.Kernels.Near;

/// <summary>
/// Integrates the potential and the field of a known charge on one patch, at a block of targets near it. Forces and probes come
/// from these. Each block is one task with one of the densities.
/// <para>Geometry: the integers of each task; see <see cref="NearTaskLayout"/>.</para>
/// <para>Plan: see <see cref="NearPlanLayout"/>. Weights: the rules, as pairs of node and weight on [0, 1].</para>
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
        int end = tasks.Integer(task + NearTaskLayout.EndOfPieces);
        FieldSum<T> sum = default;
        for (int piece = tasks.Integer(task + NearTaskLayout.FirstPiece); piece < end; piece += PieceLength)
        {
            if (TChart.IsEllipsoid)
            {
                sum.Add(IntegratePiece<T, TView, EllipsoidIntegrand<T>>(data, task, piece, lane, series));
            }
            else if (TChart.IsFace)
            {
                sum.Add(IntegratePiece<T, TView, FaceIntegrand<T>>(data, task, piece, lane, series));
            }
            else
            {
                sum.Add(IntegratePiece<T, TView, TubeIntegrand<T>>(data, task, piece, lane, series));
            }
        }

        int output = tasks.Integer(task + NearTaskLayout.Output) + density * FieldSum<T>.BlockLength + lane;
        data.Output.Store(output, sum.Potential);
        new Vec3<T>(sum.X, sum.Y, sum.Z).Store(data.Output, output + Block.Size);
    }

    [MethodImpl(AggressiveOptimization)]
    private static FieldSum<T> IntegratePiece<T, TView, TIntegrand>(
        Operands<TView> data, int task, int piece, int lane, int series)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
        where TIntegrand : struct, INearIntegrand<T>
    {
        TView plan = data.Plan;
        TView rules = data.Weights;
        PieceHeader header = PieceHeader.Read<T, TView>(plan, data.Geometry, task, piece);
        int chart = header.ChartAt;
        T outerTaper = header.OuterTaper;
        T innerTaper = header.InnerTaper;
        TIntegrand integrand = default;
        integrand.Load(plan, header.Targets + lane, chart, header.Stride);
        FieldSum<T> sum = default;
        for (int node = header.LineStart; node < header.LineEnd; node += header.LineStep)
        {
            PieceLine<T> line = PieceLine<T>.At(plan, piece + lane, rules, node, outerTaper);
            integrand.Fix(plan, chart, header.Stride, line.Outer);
            LineSeries<T> density = LineSeries<T>.Of(data.Input, series, header, new(line.Outer, line.Weight));
            sum.Add(IntegrateLine(ref integrand, ref density, line.Start, line.Width, innerTaper, header, rules));
        }

        return sum;
    }

    [MethodImpl(AggressiveOptimization)]
    private static FieldSum<T> IntegrateLine<T, TView, TIntegrand>(
        ref TIntegrand integrand, ref LineSeries<T> density, T start, T width, T taper, PieceHeader header, TView rules)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
        where TIntegrand : struct, INearIntegrand<T>
    {
        FieldSum<T> sum = default;
        int order = header.InnerOrder;
        int end = header.InnerEnd;
        for (int node = header.InnerStart; node < end; node += RuleNodeLength)
        {
            T inner = T.MultiplyAdd(width, rules.Shared(node), start);
            T weight = T.MultiplyAdd(taper, inner, 1.0) * rules.Shared(node, 1);
            sum.AddCharge(weight * density.At(inner, order), integrand.Apart(inner));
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
