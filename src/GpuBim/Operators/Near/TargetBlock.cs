using System.Runtime.Intrinsics;
using GpuBim.Discretization.Polar;
using GpuBim.Discretization.Surfaces;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Near;

namespace GpuBim.Operators.Near;

/// <summary>
/// One mirror image of a block of targets, seen from the anchor of a source element and along the axes of its body.
/// </summary>
internal readonly struct TargetBlock
{
    private readonly Targets targets;
    private readonly SurfaceElement source;
    private readonly int block;
    private readonly int image;

    public TargetBlock(Targets targets, int block, int image, SurfaceElement source)
    {
        this.targets = targets;
        this.block = block;
        this.image = image;
        this.source = source;
        OnSameBody = targets.BodyOf(block) == source.Body;
        Span<double> rows = stackalloc double[3 * Block.Size];
        for (int lane = 0; lane < Block.Size; lane++)
        {
            Vector3D position = targets.Position(targets.InBlock(block, lane), image, source.Anchor);
            source.Anchor.Axes.Undo(position).Write(rows, lane, Block.Size);
        }

        X = Vector512.Create<double>(rows);
        Y = Vector512.Create<double>(rows[Block.Size..]);
        Z = Vector512.Create<double>(rows[(2 * Block.Size)..]);
    }

    public bool OnSameBody { get; }

    public Vector512<double> X { get; }

    public Vector512<double> Y { get; }

    public Vector512<double> Z { get; }

    public Vector3D this[int lane] => new(X[lane], Y[lane], Z[lane]);

    /// <summary>Writes the rows that <see cref="NearTarget"/> describes.</summary>
    public void WriteRows(Span<double> rows, LayerForm form)
    {
        for (int lane = 0; lane < Block.Size; lane++)
        {
            Vector3D direction = form == LayerForm.Adjoint
                ? source.Anchor.Axes.Undo(targets.Direction(targets.InBlock(block, lane), image))
                : default;
            Numerator numerator = source.Patch is PolarPatch { Pole: EllipsoidPole pole }
                ? OnEllipsoid(pole, form, this[lane], direction)
                : new(this[lane], Linear: direction);
            numerator.Offset.Write(rows, NearTarget.Offset + lane, Block.Size);
            numerator.Linear.Write(rows, NearTarget.Linear + lane, Block.Size);
            rows[NearTarget.Quadratic + lane] = numerator.Quadratic;
            rows[NearTarget.Constant + lane] = numerator.Constant;
            rows[NearTarget.Single + lane] = form == LayerForm.SingleLayer ? 1 : 0;
        }
    }

    /// <summary>
    /// For the adjoint, n·(x − y) = Aᵀn·Δ, which on the same ellipsoid is |Δ|²/(2 |A⁻¹u|). For the double layer,
    /// n·(x − y) dS = det A (|u|² − 1 − |Δ|²)/2 dΩ.
    /// </summary>
    private Numerator OnEllipsoid(EllipsoidPole pole, LayerForm form, Vector3D target, Vector3D direction)
    {
        Vector3D axes = pole.SemiAxes;
        Vector3D offset = target.Over(axes);
        double halfVolume = axes.X * axes.Y * axes.Z / 2;
        return (form, OnSameBody && pole.IsWholeBody) switch
        {
            (LayerForm.SingleLayer, _) => new(offset),
            (LayerForm.Adjoint, true) => new(offset, Quadratic: 0.5 / (pole.Direction + offset).Over(axes).Length),
            (LayerForm.Adjoint, false) => new(offset, Linear: direction.Times(axes)),
            (_, true) => new(offset, Quadratic: -halfVolume),
            _ => new(offset, Quadratic: -halfVolume, Constant: halfVolume * offset.Dot(2 * pole.Direction + offset)),
        };
    }

    /// <summary>A target in the chart's coordinates, with the m, q and e of <see cref="INearIntegrand{T}"/>.</summary>
    private readonly record struct Numerator(
        Vector3D Offset, Vector3D Linear = default, double Quadratic = 0, double Constant = 0);
}
