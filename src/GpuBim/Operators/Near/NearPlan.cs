using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Discretization.Surfaces;
using GpuBim.Kernels.Charts;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Near;
using static GpuBim.Kernels.Near.NearPlanLayout;

namespace GpuBim.Operators.Near;

/// <summary>An entry is a block of targets on one element, with the pieces that cover the element for it.</summary>
/// <param name="Source">The element.</param>
/// <param name="FirstNode">The number of the element's first node.</param>
/// <param name="Size">The number of doubles in the entry's result.</param>
/// <param name="Chart">Where the element's chart is in the plan.</param>
internal readonly record struct PlannedEntry(SurfaceElement Source, int FirstNode, int Size, int Chart)
{
    /// <summary>Gets where its pieces start in the plan.</summary>
    public int Start { get; init; }

    /// <summary>Gets the number of its first piece among all of the plan.</summary>
    public int FirstPiece { get; init; }

    /// <summary>Gets where its result goes.</summary>
    public int Place { get; init; }
}

/// <summary>
/// Gives the lengths of the loops that integrate a piece: its lines, the points on each, and the patch's orders.
/// </summary>
internal readonly record struct PieceSize(int Lines, int Points, int OuterOrder, int InnerOrder)
{
    /// <summary>
    /// These are the instructions of a point, of each order at it, of a line, and of each weight that a line adds to.
    /// </summary>
    private const double PerPoint = 55, PerOrder = 2, PerLine = 230, PerWeight = 4;

    /// <summary>A pair of the far sum takes about this many.</summary>
    private const double PerPair = 12;

    /// <summary>Gets the cost for each target, in pairs of the far sum.</summary>
    public double Cost =>
        Lines * (Points * (PerPoint + PerOrder * InnerOrder) + PerLine + PerWeight * OuterOrder * InnerOrder) * (1 / PerPair);

    /// <summary>Gets a number by which pieces with the same loops sort together, the innermost loop first.</summary>
    public int Key
    {
        get
        {
            const int MaxPoints = 63, MaxLines = 15;
            int ofRules = Math.Min(Points, MaxPoints) * (MaxLines + 1) + Math.Min(Lines, MaxLines);
            return ofRules * MaxOrder + InnerOrder - 1;
        }
    }
}

/// <summary>Gives access to the rows of a piece in a plan.</summary>
internal readonly ref struct PieceRows(Span<double> piece)
{
    private readonly Span<double> piece = piece;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int lane, in Trapezoid shape)
    {
        Span<double> own = piece.Slice(lane, W1 + 1);
        own[A0] = shape.A0;
        own[A1] = shape.A1;
        own[B0] = shape.B0;
        own[B1] = shape.B1;
        own[W0] = shape.W0;
        own[W1] = shape.W1;
    }
}

/// <summary>The part of a near quadrature's plan that one thread writes; see <see cref="NearPlanLayout"/>.</summary>
internal sealed class NearPlan : IDisposable
{
    /// <summary>
    /// A block of targets is given room for so many pieces at first. The pairs of the paper need five on average.
    /// </summary>
    private const int PiecesPerBlock = 7;

    /// <summary>Where the rows of each mirror image of the current entry's targets start.</summary>
    private readonly List<int> targets = [];

    private readonly ScratchList<PlannedEntry> entries = new();
    private readonly ScratchList<PieceSize> sizes = new();
    private readonly ScratchList<double> values = new();
    private PlannedEntry ofPatch;

    /// <summary>The charts, targets and pieces.</summary>
    public ReadOnlySpan<double> Values => values.Items;

    public ReadOnlySpan<PlannedEntry> Entries => entries.Items;

    /// <summary>Gets the triangles that are yet to be added to the current entry.</summary>
    public Fans Fans { get; } = new();

    /// <summary>Empties the plan, and makes room for so many blocks of targets.</summary>
    public void Clear(int blocks)
    {
        values.Clear();
        entries.Clear();
        sizes.Clear();
        sizes.Reserve(blocks * PiecesPerBlock);
        values.Reserve(blocks * (NearTarget.Length + PiecesPerBlock * PieceLength));
    }

    /// <summary>Adds the chart that the next entries are on; see <see cref="PlannedEntry"/>.</summary>
    public void StartPatch(SurfaceElement source, int firstNode, int size)
    {
        ofPatch = new(source, firstNode, size, Chart: values.Count);
        source.Patch.WriteChart(values.Extend(Block.Size * Block.CountFor(Chart.Length)));
    }

    /// <summary>Adds a mirror image of the block of targets that the next entry adds up.</summary>
    public void AddTargets(int image, in TargetBlock block, LayerForm form)
    {
        CollectionsMarshal.SetCount(targets, image + 1);
        targets[image] = values.Count;
        block.WriteRows(values.Extend(NearTarget.Length), form);
    }

    /// <summary>Starts an entry, whose result goes to a place.</summary>
    public void StartEntry(int place) =>
        entries.Add(ofPatch with { Start = values.Count, FirstPiece = sizes.Count, Place = place });

    /// <summary>Starts a piece of that entry for an image of its targets, with the same trapezoid in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PieceRows StartPiece(int image, Parameter outer, in Trapezoid shape)
    {
        int back = values.Count - targets[image];
        Span<double> piece = values.Extend(PieceLength);
        piece[BackToTargets] = back;
        piece[OuterStride] = outer == Parameter.U ? Chart.StrideU : Chart.StrideV;
        Fill(piece[A0..], shape.A0);
        Fill(piece[A1..], shape.A1);
        Fill(piece[B0..], shape.B0);
        Fill(piece[B1..], shape.B1);
        Fill(piece[W0..], shape.W0);
        Fill(piece[W1..], shape.W1);
        return new(piece);
    }

    /// <summary>Gives that piece the rules that its lanes share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EndPiece(Rule outer, Rule inner)
    {
        Span<double> piece = values.Items[^PieceLength..];
        piece[OuterRule] = outer.Start;
        piece[OuterRuleEnd] = outer.End;
        piece[InnerRule] = inner.Start;
        piece[InnerRuleEnd] = inner.End;
        (int u, int v) = ofPatch.Source.Orders;
        bool isOuterU = piece[OuterStride] == Chart.StrideU;
        sizes.Add(new PieceSize(outer.Count, inner.Count, OuterOrder: isOuterU ? u : v, InnerOrder: isOuterU ? v : u));
    }

    /// <summary>Returns the sizes of the pieces of the entry with a number.</summary>
    public ReadOnlySpan<PieceSize> PiecesOf(int entry)
    {
        int end = entry + 1 < entries.Count ? Entries[entry + 1].FirstPiece : sizes.Count;
        return sizes.Items[Entries[entry].FirstPiece..end];
    }

    public void Dispose()
    {
        values.Release();
        sizes.Release();
        entries.Release();
        Fans.Release();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Fill(Span<double> row, double value)
    {
        Vector256.Create(value).CopyTo(row);
        Vector256.Create(value).CopyTo(row[Vector256<double>.Count..]);
    }
}
