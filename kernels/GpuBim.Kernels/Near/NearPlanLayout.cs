namespace GpuBim.Kernels.Near;

/// <summary>
/// Lays out the plan of a near quadrature, which the host writes and the kernels follow. An entry is a block of targets on
/// one patch. The plan holds the chart of each patch, and then the targets and the pieces of each of its entries.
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
    /// These offsets in the header of a piece tell how far back its <see cref="NearTarget"/> rows are, the chart's stride for the
    /// outer parameter, and where the outer and the inner rule start and end in the table of rules.
    /// </summary>
    public const int BackToTargets = 0, OuterStride = 1, OuterRule = 2, OuterRuleEnd = 3, InnerRule = 4, InnerRuleEnd = 5;

    /// <summary>In the table of rules, each node is followed by its weight.</summary>
    public const int RuleNodeLength = 2;

    /// <summary>These offsets locate the rows of a piece.</summary>
    public const int A0 = 8, A1 = A0 + Block.Size, B0 = A1 + Block.Size, B1 = B0 + Block.Size, W0 = B1 + Block.Size;

    /// <inheritdoc cref="A0"/>
    public const int W1 = W0 + Block.Size, PieceLength = W1 + Block.Size;
}

/// <summary>
/// Names the offsets of the integers that describe a task, which integrates some lines of some pieces of one entry.
/// </summary>
internal static class NearTaskLayout
{
    /// <summary>
    /// These are where its pieces start and end in the plan, and where its chart is. The part's number comes first.
    /// </summary>
    public const int FirstPiece = 1, EndOfPieces = 2, ChartAt = 3;

    /// <summary>These are the orders of its patch, and the number of the patch's first node.</summary>
    public const int OrderU = 4, OrderV = 5, FirstNode = 6;

    /// <summary>This is where its results start in Output.</summary>
    public const int Output = 7;

    /// <summary>It takes the lines of each piece from this one on, at this step.</summary>
    public const int FirstLine = 8, LineStep = 9;

    public const int Length = 10;
}
