using GpuBim.Geometry;
using GpuBim.Numerics;

namespace GpuBim.Discretization.Rings;

/// <summary>Tests whether a panel is short enough for a model of its charge.</summary>
internal static class PanelModels
{
    /// <summary>
    /// A model is resolved up to this tail on the <see cref="TailGrid"/>. It belongs to the Bernstein ellipse ρ = 4.3, which
    /// gains 1.3 digits with each node.
    /// </summary>
    private const double MaxTail = 1e-6;

    /// <summary>Tells whether a panel is too long for a function of its arc's parameter.</summary>
    public static bool IsRough(this Panel panel, Func<double, double> model) =>
        TailGrid.Tail(x => model(panel.Range.At(x))) > MaxTail;

    /// <summary>Tells whether a panel is too long for the inverse square of the speed, which peaks at a tip or a rim.</summary>
    public static bool HasTip(this Panel panel)
    {
        Arc arc = panel.Meridian.Arc;
        return panel.IsRough(s => 1 / (Math.Pow(1 + arc.Bend * s * s, 2) * arc.Tangent(s)).LengthSquared);
    }
}
