using System.Runtime.Intrinsics;
using GpuBim.Discretization;
using GpuBim.Geometry;
using GpuBim.Kernels.Launching;

namespace GpuBim.Operators.Near;

/// <summary>One image of a block of targets, seen from the anchor of a source patch and along the axes of its body.</summary>
internal sealed class TargetBlock
{
    private readonly Vector3D[] offsets = new Vector3D[Block.Size];
    private readonly (Nodes Nodes, int Block, int Image) targets;
    private readonly Anchor anchor;

    public TargetBlock(Nodes nodes, int block, int image, Anchor anchor)
    {
        (targets, this.anchor) = ((nodes, block, image), anchor);
        OnSameBody = nodes.PatchOf(nodes.InBlock(block, 0)).Body == anchor.Body;
        Span<double> rows = stackalloc double[3 * Block.Size];
        for (int lane = 0; lane < Block.Size; lane++)
        {
            offsets[lane] = anchor.Surface.Unmap(nodes.Position(nodes.InBlock(block, lane), image, anchor));
            this[lane].Write(rows, lane, Block.Size);
        }

        (X, Y, Z) = (Row(rows, 0), Row(rows, 1), Row(rows, 2));

        static Vector512<double> Row(ReadOnlySpan<double> rows, int row) => Vector512.Create(rows[(row * Block.Size)..]);
    }

    public bool OnSameBody { get; }

    public Vector512<double> X { get; }

    public Vector512<double> Y { get; }

    public Vector512<double> Z { get; }

    public Vector3D this[int lane] => offsets[lane].Times(anchor.Surface.SemiAxes);

    /// <summary>
    /// The rows of <see cref="Kernels.Operators.NearTarget{T}"/>. For the adjoint, n·(x − y) = Aᵀn·Δ, which on the same body is
    /// |Δ|²/(2 |A⁻¹u|). For the double layer, n·(x − y) dS = det A (|u|² − 1 − |Δ|²)/2 dΩ.
    /// </summary>
    public void WriteRows(Span<double> rows, LayerForm form)
    {
        PlacedEllipsoid source = anchor.Surface;
        for (int lane = 0; lane < Block.Size; lane++)
        {
            Vector3D offset = offsets[lane];
            int node = targets.Nodes.InBlock(targets.Block, lane);
            Vector3D normal = targets.Nodes.Mirrors.Reflect(targets.Image, targets.Nodes[node].Normal);
            (Vector3D linear, double quadratic, double constant) = (form, OnSameBody) switch
            {
                (LayerForm.Adjoint, true) => (default, 0.5 / (anchor.Pole + offset).Over(source.SemiAxes).Length, 0),
                (LayerForm.Adjoint, false) => (source.Transpose(normal), 0, 0),
                (_, true) => (default, -source.Determinant / 2, 0),
                _ => (default(Vector3D), -source.Determinant / 2, source.Determinant / 2 * offset.Dot(2 * anchor.Pole + offset)),
            };
            offset.Write(rows, lane, Block.Size);
            linear.Write(rows, 3 * Block.Size + lane, Block.Size);
            (rows[6 * Block.Size + lane], rows[7 * Block.Size + lane]) = (quadratic, constant);
        }
    }
}
