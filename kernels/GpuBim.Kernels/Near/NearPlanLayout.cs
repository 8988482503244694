namespace GpuBim.Kernels.Near;

/// <summary>
/// Lays out the plan of a near quadrature, which the host writes and the kernels follow. It starts with one record for each
/// entry, which is a block of targets on one patch. The charts, the targets and the pieces of the entries come after those.
/// <para>
/// A piece is a trapezoid in the patch's parameters, with a Gauss rule for each direction. With s and t in [0, 1], the outer
/// parameter is a₀ + a₁s and the inner one b₀ + b₁s + (w₀ + w₁s) t. Rectangles and Duffy's triangles are both of that form.
/// </para>
/// </summary>
internal static class NearPlanLayout
{
    /// <summary>A patch has at most this many nodes along a side; the kernels hold one sum for each in registers.</summary>
    public const int MaxOrder = 16;

    /// <summary>
    /// These offsets in an entry locate where its pieces start and end, its chart, the patch's orders, and a place in another
    /// buffer.
    /// </summary>
    public const int FirstPiece = 0, EndOfPieces = 1, ChartAt = 2, OrderU = 3, OrderV = 4, Place = 5, EntryLength = 6;

    /// <summary>
    /// These offsets in the header of a piece tell how far back its <see cref="NearTarget"/> rows are, the chart's stride for the
    /// outer parameter, and where the outer and the inner rule start and end in the table of rules.
    /// </summary>
    public const int BackToTargets = 0, OuterStride = 1, OuterRule = 2, OuterRuleEnd = 3, InnerRule = 4, InnerRuleEnd = 5;

    /// <summary>These offsets locate the rows of a piece. The last is ±a₁, signed so that the Jacobian is positive.</summary>
    public const int A0 = 8, A1 = A0 + Block.Size, B0 = A1 + Block.Size, B1 = B0 + Block.Size, W0 = B1 + Block.Size;

    /// <inheritdoc cref="A0"/>
    public const int W1 = W0 + Block.Size, SignedA1 = W1 + Block.Size, PieceLength = SignedA1 + Block.Size;
}
