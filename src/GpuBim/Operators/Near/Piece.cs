using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Discretization.Surfaces;
using GpuBim.Kernels.Lanes;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Near;
using GpuBim.Numerics;

namespace GpuBim.Operators.Near;

/// <summary>
/// A piece is a rectangle in the parameters of a source patch. Pieces form a tree by bisection, which grows as targets need it.
/// Positions are measured from the patch's anchor along the body's axes. One thread at a time may use a tree.
/// </summary>
internal sealed class Piece
{
    /// <summary>A piece that is narrower than this in a parameter cannot be halved in double precision.</summary>
    private const double MinWidth = 1e-14;

    private readonly Tree tree;
    private readonly ChartPoint middle;
    private Piece[]? halvesInU;
    private Piece[]? halvesInV;

    /// <summary>This is where its samples start among those of the tree, once the host has needed them.</summary>
    private int? samplesAt;

    /// <summary>These are how much the Jacobian changes along each parameter, once that has been asked for.</summary>
    private (double U, double V)? change;

    /// <summary>Makes the piece that is a whole element.</summary>
    public Piece(SurfaceElement source)
        : this(new(source), Rectangle.Whole)
    {
    }

    private Piece(Tree tree, Rectangle part)
    {
        this.tree = tree;
        Part = part;
        middle = At(part.U.Middle, part.V.Middle);
        Size = LineSamples.SizeOf(part, middle);
        DensityDegreeU = RuleCache.DensityDegree(tree.Source.Orders.U, part.U.Width / 2);
        DensityDegreeV = RuleCache.DensityDegree(tree.Source.Orders.V, part.V.Width / 2);
    }

    public Rectangle Part { get; }

    public ref readonly ChartPoint Middle => ref middle;

    /// <inheritdoc cref="LineSamples.SizeOf"/>
    public double Size { get; }

    /// <summary>Gets the larger of its shares of the patch in the two parameters, which is a power of two.</summary>
    public double Fraction => double.MaxNative(Part.U.Width, Part.V.Width) / 2;

    /// <summary>Gets the <see cref="RuleCache.DensityDegree"/> along u.</summary>
    public double DensityDegreeU { get; }

    /// <summary>Gets the <see cref="RuleCache.DensityDegree"/> along v.</summary>
    public double DensityDegreeV { get; }

    /// <summary>Gets or sets its number on its level of a <see cref="TailSurvey"/>.</summary>
    public int? NumberInSurvey { get; set; }

    /// <summary>Gets the parameter along which the piece is longer in space.</summary>
    public Parameter Longer =>
        middle.AlongU.Length * Part.U.Width > middle.AlongV.Length * Part.V.Width ? Parameter.U : Parameter.V;

    /// <summary>Gets the nonlinearity of the chart, as the relative change of its Jacobian from the centre to a corner.</summary>
    public double Distortion => Change.U + Change.V;

    /// <summary>Gets the parameter along which the Jacobian changes more.</summary>
    public Parameter MoreDistorted => Change.U > Change.V ? Parameter.U : Parameter.V;

    private (double U, double V) Change => change ??= MeasureChange();

    /// <summary>Returns the two pieces that bisection of a parameter gives.</summary>
    /// <exception cref="ArithmeticException">It is too narrow.</exception>
    public Piece[] Halves(Parameter parameter) =>
        parameter == Parameter.U ? halvesInU ??= Halve(Parameter.U) : halvesInV ??= Halve(Parameter.V);

    /// <summary>Returns the position and its derivatives at the patch's parameters (u, v).</summary>
    public ChartPoint At(double u, double v) => tree.Patch.At(u, v);

    /// <inheritdoc cref="LineSamples.Write"/>
    public void WriteSamples(Span<double> values)
    {
        if (Part == Rectangle.Whole)
        {
            tree.Patch.Samples.Values.CopyTo(values);
        }
        else
        {
            tree.Lines.Write(Part, middle, values);
        }
    }

    /// <summary>Gives the memory of the tree's samples back. No piece of it may be measured afterwards.</summary>
    public void ReleaseTree() => tree.Samples.Release();

    /// <summary>Measures the tails of some targets on the host.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe Roughness Measure(in TargetBlock targets)
    {
        if (samplesAt is null)
        {
            samplesAt = tree.Samples.Count;
            WriteSamples(tree.Samples.Extend(KernelTail.SamplesLength));
        }

        Span<double> samples = tree.Samples.Items[samplesAt.Value..];
        Span<double> tails = stackalloc double[TailTest.ResultLength];
        fixed (double* points = samples, table = TailGrid.Weights, positions = targets.Positions, output = tails)
        {
            HostView<Lane256> rows = new(output), lines = new(points), weights = new(table);
            for (int lane = 0; lane < Block.Size; lane += Vector256<double>.Count)
            {
                Vec3<Lane256> target = Vec3<Lane256>.Load(new HostView<Lane256>(positions), lane);
                rows.Store(lane, KernelTail.Largest(target, lines, 0, KernelTail.AlongU, weights));
                rows.Store(Block.Size + lane, KernelTail.Largest(target, lines, 0, KernelTail.AlongV, weights));
            }
        }

        return Roughness.Of(tails);
    }

    private (double U, double V) MeasureChange() =>
    (
        Math.Max(ChangeAt(Part.U.Start, Part.V.Middle), ChangeAt(Part.U.End, Part.V.Middle)),
        Math.Max(ChangeAt(Part.U.Middle, Part.V.Start), ChangeAt(Part.U.Middle, Part.V.End)));

    /// <summary>Returns the norm of (J − J₀) J₀⁺, from its action on an orthonormal pair of tangents at the centre.</summary>
    private double ChangeAt(double u, double v)
    {
        (_, Vector3D alongU, Vector3D alongV) = middle;
        (_, Vector3D otherU, Vector3D otherV) = At(u, v);
        double shear = alongU.Dot(alongV) / alongU.LengthSquared;
        Vector3D across = alongV - shear * alongU;
        Vector3D first = 1 / alongU.Length * (otherU - alongU);
        Vector3D second = 1 / across.Length * (otherV - shear * otherU - across);
        double mean = (first.LengthSquared + second.LengthSquared) / 2;
        return Math.Sqrt(mean + double.Hypot(first.LengthSquared - mean, first.Dot(second)));
    }

    private Piece[] Halve(Parameter parameter) => Part[parameter].Width < MinWidth
        ? throw new ArithmeticException("A target lies on a point where the chart is singular.")
        : Array.ConvertAll(Part.Halves(parameter), tree.Find);

    /// <summary>
    /// Caches all the pieces of a patch, since halving in u and then in v gives the same piece as the reverse order.
    /// </summary>
    private sealed class Tree(SurfaceElement source)
    {
        private readonly Dictionary<Rectangle, Piece> known = [];

        public SurfaceElement Source => source;

        public Patch Patch { get; } = source.Patch;

        public LineSamples Lines => field ??= new(Patch);

        public ScratchList<double> Samples { get; } = new();

        public Piece Find(Rectangle part) => known.GetValueOrDefault(part) ?? (known[part] = new(this, part));
    }
}
