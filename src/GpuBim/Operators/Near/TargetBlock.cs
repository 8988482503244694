using System.Runtime.Intrinsics;
using GpuBim.Discretization;
using GpuBim.Discretization.Polar;
using GpuBim.Geometry;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Operators;

namespace GpuBim.Operators.Near;

/// <summary>One image of a block of targets, seen from the anchor of a source patch and along the axes of its body.</summary>
internal readonly struct TargetBlock
{
    private readonly Targets targets;
    private readonly Patch source;
    private readonly int block, image;

    public TargetBlock(Targets targets, int block, int image, Patch source)
    {
        (this.targets, this.block, this.image, this.source) = (targets, block, image, source);
        OnSameBody = targets.BodyOf(block) == source.Body;
        (Anchor anchor, Rotation axes) = (source.Anchor, source.Axes);
        Span<double> rows = stackalloc double[3 * Block.Size];
        for (int lane = 0; lane < Block.Size; lane++)
        {
            axes.Undo(targets.Position(targets.InBlock(block, lane), image, anchor)).Write(rows, lane, Block.Size);
        }

        (X, Y, Z) = (Row(rows, 0), Row(rows, 1), Row(rows, 2));

        static Vector512<double> Row(ReadOnlySpan<double> rows, int row) => Vector512.Create(rows[(row * Block.Size)..]);
    }

    public bool OnSameBody { get; }

    public Vector512<double> X { get; }

    public Vector512<double> Y { get; }

    public Vector512<double> Z { get; }

    public Vector3D this[int lane] => new(X[lane], Y[lane], Z[lane]);

    /// <summary>The rows that <see cref="NearTarget"/> describes.</summary>
    public void WriteRows(Span<double> rows, LayerForm form)
    {
        for (int lane = 0; lane < Block.Size; lane++)
        {
            Vector3D direction = source.Axes.Undo(targets.Direction(targets.InBlock(block, lane), image));
            (Vector3D offset, Vector3D linear, double quadratic, double constant) = source is PolarPatch polar
                ? OnEllipsoid(polar, form, this[lane], direction)
                : (this[lane], form == LayerForm.Adjoint ? direction : default, 0, 0);
            offset.Write(rows, NearTarget.Offset + lane, Block.Size);
            linear.Write(rows, NearTarget.Linear + lane, Block.Size);
            (rows[NearTarget.Quadratic + lane], rows[NearTarget.Constant + lane]) = (quadratic, constant);
            rows[NearTarget.Single + lane] = form == LayerForm.SingleLayer ? 1 : 0;
        }
    }

    /// <summary>
    /// For the adjoint, n·(x − y) = Aᵀn·Δ, which on the same body is |Δ|²/(2 |A⁻¹u|). For the double layer,
    /// n·(x − y) dS = det A (|u|² − 1 − |Δ|²)/2 dΩ.
    /// </summary>
    private (Vector3D, Vector3D, double, double) OnEllipsoid(
        PolarPatch patch, LayerForm form, Vector3D target, Vector3D direction)
    {
        (PlacedEllipsoid body, Vector3D pole) = (patch.Surface, patch.Anchor.Pole);
        Vector3D offset = target.Over(body.SemiAxes);
        return (form, OnSameBody) switch
        {
            (LayerForm.SingleLayer, _) => (offset, default, 0, 0),
            (LayerForm.Adjoint, true) => (offset, default, 0.5 / (pole + offset).Over(body.SemiAxes).Length, 0),
            (LayerForm.Adjoint, false) => (offset, direction.Times(body.SemiAxes), 0, 0),
            (_, true) => (offset, default, -body.Determinant / 2, 0),
            _ => (offset, default, -body.Determinant / 2, body.Determinant / 2 * offset.Dot(2 * pole + offset)),
        };
    }
}
