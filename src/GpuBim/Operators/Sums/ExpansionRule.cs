using GpuBim.Kernels.Launching;

namespace GpuBim.Operators.Sums;

/// <summary>When a cluster may act, or be acted on, through an expansion.</summary>
internal sealed class ExpansionRule(SumKind kind, int degree)
{
    /// <summary>The rounding of the potentials at the check points, as the fit magnifies it.</summary>
    private const double Noise = 2e-12;

    public int Degree => degree;

    public int Points { get; } = ProxySphere.PointsFor(degree);

    /// <summary>Whether the expansion of a ball is accurate at points that are no nearer to its centre than this.</summary>
    public static bool Converges(Cluster ball, double distance) => ball.Radius <= ProxySphere.Ratio * distance;

    /// <summary>
    /// The least radius of a ball in a scene of some reach, for the rounding of its proxies' positions not to show.
    /// </summary>
    public double LeastRadius(double reach) => 1e-15 / kind.Accuracy * reach;

    /// <summary>
    /// Whether an expansion is cheaper than the points themselves, and keeps its digits at a distance. On the side that has the
    /// normals it takes differences of a potential across the ball, which cancel if the ball is too small.
    /// </summary>
    public bool Helps(Cluster ball, bool isOutgoing, double distance) =>
        ball.Points > Points + 2 * Block.Size
        && (!HasNormals(kind.Form, isOutgoing) || Noise * distance <= kind.Accuracy * ball.Radius);

    /// <summary>Whether the points of an expansion's own cluster enter the kernel with their normals.</summary>
    public static bool HasNormals(LayerForm form, bool isOutgoing) =>
        form == (isOutgoing ? LayerForm.DoubleLayer : LayerForm.Adjoint);
}
