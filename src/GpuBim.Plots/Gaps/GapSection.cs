using GpuBim.Plots.Bodies;

namespace GpuBim.Plots.Gaps;

/// <summary>A plane section through a narrow gap, which holds the gap's normal. Heights count from the lower surface.</summary>
internal sealed class GapSection
{
    /// <summary>The gap is taken to end where it has opened to this many times its least width.</summary>
    public const double Opening = 10;

    /// <summary>That end is sought in steps of this ratio.</summary>
    private const double Step = 1.02;

    /// <summary>A facet that is steeper than this cosine is a side wall, which does not face the gap.</summary>
    private const double MinCosine = 0.05;

    private readonly Outline? lower;
    private readonly Outline upper;

    private GapSection(Scene scene, IReadOnlyList<Facet> facets, NarrowGap gap, Vector3D origin, Vector3D along)
    {
        Outline Side(int body, Vector3D facing, double level)
        {
            bool isThin = scene.Bodies[body].Shape.IsThin;
            bool Faces(Facet facet) => (isThin ? Math.Abs(facet.Normal.Dot(facing)) : facet.Normal.Dot(facing)) > MinCosine;
            return new(facets.Where(facet => facet.Body == body && Faces(facet)), origin, along, gap.Normal, level);
        }

        Gap = gap;
        lower = gap.Lower is int below ? Side(below, gap.Normal, level: 0) : null;
        upper = Side(gap.Upper, -gap.Normal, gap.Width);
        Origin = origin;
        Along = along;
        Start = FarthestOpen(direction: -1);
        End = FarthestOpen(direction: 1);
    }

    public NarrowGap Gap { get; }

    /// <summary>The point of the scene from which positions count.</summary>
    public Vector3D Origin { get; }

    /// <summary>The unit vector along which they count.</summary>
    public Vector3D Along { get; }

    /// <summary>The position at which the gap begins.</summary>
    public double Start { get; }

    /// <summary>The position at which it ends.</summary>
    public double End { get; }

    /// <summary>Cuts through the middle of a gap; null if the facets are too coarse to show it.</summary>
    public static GapSection? Through(NarrowGap gap, Scene scene, IReadOnlyList<Facet> facets)
    {
        Vector3D reference = Math.Abs(gap.Normal.Z) > 0.99 ? Vector3D.UnitX : Vector3D.UnitZ;
        Vector3D along = (reference - reference.Dot(gap.Normal) * gap.Normal).Unit();
        Vector3D aside = gap.Normal.Cross(along);

        // Sides of facets often run through the nearest point itself, where rounding would decide which of them are cut.
        double nudge = 1e-2 * gap.Width + 1e-10 * scene.Bodies[gap.Upper].Shape.OuterRadius;
        GapSection Cut(Vector3D point, Vector3D direction)
        {
            Vector3D shift = nudge * gap.Normal.Cross(direction);
            GapSection[] both =
                [new(scene, facets, gap, point + shift, direction), new(scene, facets, gap, point - shift, direction)];
            return both.MaxBy(section => section.End - section.Start)!;
        }

        // Between parallel faces the nearest point may be anywhere, even at a corner, so the cut moves to their middle.
        Vector3D middle = Cut(Cut(gap.Point, along).MiddleIfFlat(gap.Point), aside).MiddleIfFlat(gap.Point);
        GapSection section = Cut(middle, along);
        return section.End > section.Start ? section : null;
    }

    /// <summary>Returns the point of the lower surface at a position. The ground plane has no density.</summary>
    public SectionPoint? LowerAt(double position) => lower is null ? new(position, 0, double.NaN) : lower.At(position);

    public SectionPoint? UpperAt(double position) => upper.At(position);

    private double? WidthAt(double position) => UpperAt(position)?.Height - LowerAt(position)?.Height;

    private double FarthestOpen(int direction)
    {
        double reached = 0;
        for (double next = direction * Gap.Width / 10; WidthAt(next) < Opening * Gap.Width; next *= Step)
        {
            reached = next;
        }

        return reached;
    }

    /// <summary>Returns the middle of the section if the gap is as narrow there as anywhere, or else the given point.</summary>
    private Vector3D MiddleIfFlat(Vector3D otherwise)
    {
        double middle = (Start + End) / 2;
        bool IsNarrowest(double position) => WidthAt(position) < 1.001 * Gap.Width;
        return IsNarrowest(middle) && IsNarrowest((middle + End) / 2) ? Origin + middle * Along : otherwise;
    }
}
