using GpuBim.Kernels.Launching;

namespace GpuBim.Operators.Sums;

/// <summary>The fast multipole method has two kinds of expansion, each valid on one side of a ball.</summary>
internal enum ExpansionKind
{
    /// <summary>A multipole expansion gives the field of the sources in a ball, far from the ball.</summary>
    Multipole,

    /// <summary>A local expansion gives the field of sources far from a ball, inside the ball.</summary>
    Local,
}

/// <summary>Decides when a cluster may use an expansion of a given degree: the admissibility condition of the method.</summary>
internal sealed class ExpansionRule(SumKind sum, int degree)
{
    /// <summary>
    /// This is an allowance for the relative rounding error of the potentials at the check points, after the fit has magnified
    /// it. It is a choice of some ten thousand units of rounding, not a derived bound.
    /// </summary>
    private const double FitRounding = 2e-12;

    /// <summary>This allows a few units of rounding in a coordinate, relative to the size of the scene.</summary>
    private const double PositionRounding = 1e-15;

    /// <summary>
    /// An expansion must save more points than this, since it also has to be formed. Two blocks are a choice, not a measured
    /// optimum.
    /// </summary>
    private const int MinSavedPoints = 2 * Block.Size;

    public int Degree => degree;

    /// <summary>Each expansion has this many equivalent points, and as many check points.</summary>
    public int Points { get; } = ProxySphere.PointsFor(degree);

    /// <summary>Tells whether a cluster's expansion is accurate for points at least this far from its centre.</summary>
    public static bool IsWellSeparated(Cluster cluster, double distance) =>
        cluster.Radius <= ProxySphere.SeparationRatio * distance;

    /// <summary>
    /// Tells whether the kernel takes a derivative at the points inside an expansion's ball: at the sources of a multipole
    /// expansion, or at the targets of a local one.
    /// </summary>
    public static bool IsDifferentiated(LayerForm form, ExpansionKind kind) =>
        form == (kind == ExpansionKind.Multipole ? LayerForm.DoubleLayer : LayerForm.Adjoint);

    /// <summary>Returns the smallest radius of a ball at which the rounding of its equivalent points does not show.</summary>
    /// <param name="sceneRadius">The largest distance of any point from the origin.</param>
    public double MinRadius(double sceneRadius) => PositionRounding / sum.Accuracy * sceneRadius;

    /// <summary>Tells whether an expansion is cheaper than the cluster's own points and keeps its digits at a distance.</summary>
    public bool IsWorthExpanding(Cluster cluster, ExpansionKind kind, double distance)
    {
        if (cluster.Points <= Points + MinSavedPoints)
        {
            return false;
        }

        // A derivative is in effect a difference of potentials across the ball, which loses the digits of distance / radius.
        return !IsDifferentiated(sum.Form, kind) || FitRounding * distance <= sum.Accuracy * cluster.Radius;
    }
}
