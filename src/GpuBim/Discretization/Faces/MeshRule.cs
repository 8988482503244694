namespace GpuBim.Discretization.Faces;

/// <summary>How fine the first mesh of faces is, for a tolerance and the order that it starts at.</summary>
internal sealed class MeshRule(double tolerance, int order)
{
    /// <summary>
    /// The least turn of the normal that counts as an edge. Left ungraded, a turn θ costs about θ⁴ of what a right angle does.
    /// </summary>
    public double LeastTurn { get; } = Math.Clamp(4 * Math.Pow(tolerance, 0.25), 0.02, 0.7);

    /// <summary>
    /// A cubic <see cref="Grading"/> converges faster in the end. A quadratic one leaves more degrees for the smooth part of σ,
    /// and keeps the nodes on the two sides of an edge further apart, which conditions the equation better.
    /// </summary>
    public int Power => order < 4 || tolerance > 3e-6 ? 2 : 3;

    /// <summary>The most that a patch may bend; a bend θ costs about (θ/5)²ᵖ.</summary>
    public double MostBend { get; } = 5.2 * Math.Pow(tolerance, 0.5 / order);

    /// <summary>The relative error that an unresolved side may leave in a probe's field: a tenth of what is promised.</summary>
    public double ProbeError => tolerance * ErrorEstimate.ForceAllowance / 10;

    /// <summary>
    /// How far from an edge its patch may reach. The law of the edge changes at the body's half-thickness and at a gap, but a
    /// strip that is narrow for the tolerance holds too little energy for that to matter.
    /// </summary>
    public double EdgeReach(Shape shape, double gap = double.PositiveInfinity) =>
        Math.Max(8 * Math.Min(shape.InnerRadius, gap), 300 * tolerance * shape.OuterRadius);
}
