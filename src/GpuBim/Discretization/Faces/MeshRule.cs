namespace GpuBim.Discretization.Faces;

/// <summary>How fine the first mesh of faces is, for a tolerance and the order that it starts at.</summary>
internal sealed class MeshRule(double tolerance, int order)
{
    /// <summary>
    /// The least turn of the normal that counts as an edge. Left ungraded, a turn θ costs about θ⁴ of what a right angle does.
    /// </summary>
    public double LeastTurn { get; } = Math.Clamp(4 * Math.Pow(tolerance, 0.25), 0.02, 0.7);

    /// <summary>Below the fourth order, a cubic <see cref="Grading"/> would leave no degree for the smooth part of σ.</summary>
    public int Power => order < 4 ? 2 : 3;

    /// <summary>The most that a patch may bend; a bend θ costs about (θ/5)²ᵖ.</summary>
    public double MostBend { get; } = 5.2 * Math.Pow(tolerance, 0.5 / order);

    /// <summary>
    /// How far from an edge its patch may reach. The law of the edge changes at the body's thickness, but a strip that is narrow
    /// for the tolerance holds too little energy for that to matter.
    /// </summary>
    public double EdgeReach(Shape shape) => Math.Max(8 * shape.InnerRadius, 300 * tolerance * shape.OuterRadius);
}
